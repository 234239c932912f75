import { shorten } from "../../text/Clip.ts"
import type { TextFile } from "../../text/TextFile.ts"
import type { DocumentSymbol } from "./Protocol.ts"

/** `path:line: text` for a line that the protocol counts from 0. */
export const atLine = (path: string, file: TextFile, line: number): string =>
  `${path}:${line + 1}: ${shorten(file.lines[line]?.trim() ?? "")}`.trimEnd()

/** The first entries, and the number of the others. */
export const firstOf = (entries: ReadonlyArray<string>, most: number): string =>
  [...entries.slice(0, most), ...(entries.length > most ? [`And ${entries.length - most} more.`] : [])].join("\n")

/** The protocol's kinds Method, Property, Constructor and Function. */
const routines = [6, 7, 9, 12]

/** What a file defines, in its order, with members indented. The variables of a function are left out. */
export const outline = (
  path: string,
  file: TextFile,
  symbols: ReadonlyArray<DocumentSymbol>,
): ReadonlyArray<string> => {
  const lineOf = ({ selectionRange }: DocumentSymbol) => selectionRange.start.line

  const below = (siblings: ReadonlyArray<DocumentSymbol>, indent: string): ReadonlyArray<string> =>
    siblings
      .toSorted((one, other) => lineOf(one) - lineOf(other))
      .flatMap((symbol) => {
        const inner = (symbol.children ?? []).filter(
          ({ kind }) => !routines.includes(symbol.kind) || routines.includes(kind),
        )

        return [indent + atLine(path, file, lineOf(symbol)), ...below(inner, `${indent}  `)]
      })

  return [...new Set(below(symbols, ""))]
}
