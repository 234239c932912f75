import * as Arr from "effect/Array"
import { shorten } from "../../text/Clip.ts"
import type { TextFile } from "../../text/TextFile.ts"
import { atLine } from "./Listing.ts"
import type { Diagnostic } from "./Protocol.ts"

/** An error or a warning, in words. */
export interface Problem {
  readonly isError: boolean
  readonly message: string
  /** The text of its line. */
  readonly code: string
  /** Its `path:line: text`. */
  readonly place: string
}

/** A file's errors and warnings, from its top down. Advice is left out. */
export const problemsIn = (path: string, file: TextFile, found: ReadonlyArray<Diagnostic>): ReadonlyArray<Problem> =>
  found
    .filter(({ severity }) => severity <= 2)
    .toSorted(
      ({ range: one }, { range: other }) =>
        one.start.line - other.start.line || one.start.character - other.start.character,
    )
    .map(({ range, message, severity }) => {
      // What is missing at a file's end is reported on the line after its last.
      const line = Math.max(0, Math.min(range.start.line, file.lines.length - 1))

      return {
        isError: severity === 1,
        message: message.split("\n")[0] ?? "",
        code: file.lines[line]?.trim() ?? "",
        place: atLine(path, file, line),
      }
    })

/** An entry for each line that has problems: the line, and below it what is wrong. */
export const describeProblems = (problems: ReadonlyArray<Problem>, mostOnLine: number): ReadonlyArray<string> =>
  Object.entries(Arr.groupBy(problems, ({ place }) => place)).map(([place, here]) => {
    const messages = here.map(({ isError, message }) => `  ${isError ? "error" : "warning"}: ${shorten(message, 300)}`)

    return [place, ...Arr.dedupe(messages).slice(0, mostOnLine)].join("\n")
  })

/** Takes out of both lists the pairs that have the same key. */
const unpaired = (
  before: ReadonlyArray<Problem>,
  after: ReadonlyArray<Problem>,
  keyOf: (problem: Problem) => string,
) => {
  const waiting = new Map(Object.entries(Arr.groupBy(before, (problem) => `:${keyOf(problem)}`)))
  const left = after.filter((problem) => waiting.get(`:${keyOf(problem)}`)?.shift() === undefined)

  return [[...waiting.values()].flat(), left] as const
}

/** The errors that a file did not have before. One that moved, or whose line was reworded, is not new. */
export const newErrors = (before: ReadonlyArray<Problem>, after: ReadonlyArray<Problem>): ReadonlyArray<Problem> => {
  const errors = after.filter(({ isError }) => isError)
  const [gone, come] = unpaired(before, errors, ({ message, code }) => `${message}\n${code}`)

  return unpaired(gone, come, ({ message }) => message)[1]
}
