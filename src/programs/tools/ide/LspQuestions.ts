import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Order from "effect/Order"
import { shorten } from "../../../domain/text/Clip.ts"
import { paragraphs } from "../../../domain/text/Wording.ts"
import { atLine, firstOf, outline } from "../../../domain/tools/lsp/Listing.ts"
import { inFile, onLine } from "../../../domain/tools/lsp/Places.ts"
import { describeProblems, problemsIn } from "../../../domain/tools/lsp/Problems.ts"
import type { Point } from "../../../domain/tools/lsp/Protocol.ts"
import { ToolError } from "../../../domain/tools/ToolError.ts"
import type { Document, Found, Session } from "../../../services/debugging/LanguageServer.ts"

/** A symbol as a model names it. Its line counts from 1. */
export interface Target {
  readonly document: Document
  readonly symbol: string
  readonly line: number | undefined
}

const mostPlaces = 100
const mostSymbols = 300
const longestHover = 2000

/** The first answer that any of a target's places gives. A name may stand in a string or a comment too. */
export const firstAnswer = <A extends { readonly length: number }, E>(
  session: Session,
  { document, symbol, line }: Target,
  ask: (point: Point) => Effect.Effect<A, E>,
) =>
  Effect.gen(function* () {
    const points = yield* line === undefined
      ? inFile(document, yield* session.symbols(document), symbol)
      : onLine(document, line, symbol)

    for (const point of points) {
      const answer = yield* ask(point)
      if (answer.length > 0) return { answer, point }
    }

    return undefined
  })

const unknown = ({ symbol }: Target) =>
  `The language server knows nothing of ${symbol} there. It may be undefined, or of an unknown type. Try grep.`

const describePlaces = (places: ReadonlyArray<Found>): string => {
  const visible = places.flatMap(({ source, point }) => (source.kind === "withheld" ? [] : [{ ...source, ...point }]))
  const lines = Arr.sortWith(
    visible,
    ({ path, line }) => [path, line] as const,
    Order.tuple(Order.string, Order.number),
  )

  return paragraphs(
    firstOf([...new Set(lines.map(({ path, file, line }) => atLine(path, file, line)))], mostPlaces),
    visible.length < places.length && "Places in files that are hidden from the file tools are not shown.",
  )
}

/** Lists a symbol's definitions or its references. */
export const places = (kind: "definition" | "references", target: Target) => (session: Session) =>
  Effect.map(
    firstAnswer(session, target, (point) => session[kind](target.document, point)),
    (found) => (found === undefined ? unknown(target) : describePlaces(found.answer)),
  )

/** Gives a symbol's type and documentation. */
export const hover = (target: Target) => (session: Session) =>
  Effect.gen(function* () {
    const { document, symbol } = target
    const found = yield* firstAnswer(session, target, (point) => session.hover(document, point))
    if (found === undefined) return unknown(target)

    const definitions = yield* session.definition(document, found.point)
    if (definitions.some(({ source }) => source.kind === "withheld")) {
      return yield* new ToolError({ message: `${symbol} is defined in a file that is hidden from the file tools.` })
    }

    return paragraphs(atLine(document.path, document.file, found.point.line), shorten(found.answer, longestHover))
  })

/** Outlines a file. */
export const symbols = (document: Document) => (session: Session) =>
  Effect.map(
    session.symbols(document),
    (found) =>
      firstOf(outline(document.path, document.file, found), mostSymbols) || `${document.path} defines nothing.`,
  )

/** An entry for each line of these files that has an error or a warning. */
export const problems = (documents: ReadonlyArray<Document>) => (session: Session) =>
  Effect.map(session.diagnostics(documents), (found) =>
    Arr.zipWith(documents, found, ({ path, file }, own) => describeProblems(problemsIn(path, file, own), 5)).flat(),
  )
