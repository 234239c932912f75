import * as Arr from "effect/Array"
import * as Either from "effect/Either"
import * as Pattern from "effect/RegExp"
import type { SpanEdit } from "../../text/Spans.ts"
import type { TextFile } from "../../text/TextFile.ts"
import { count } from "../../text/Wording.ts"
import { ToolError } from "../ToolError.ts"
import { atLine } from "./Listing.ts"
import type { DocumentSymbol, Point, TextEdit } from "./Protocol.ts"

const mostSuggestions = 5

const refuse = (message: string) => Either.left(new ToolError({ message }))

const pythonKeywords = (
  "False None True and as assert async await break class continue def del elif else except finally for from global " +
  "if import in is lambda nonlocal not or pass raise return try while with yield"
).split(" ")

/** Whether a text can be a name. Only for Python is that known exactly. */
export const isName = (language: string, text: string): boolean =>
  language === "python"
    ? /^[\p{XID_Start}_]\p{XID_Continue}*$/u.test(text) && !pythonKeywords.includes(text)
    : /^[\p{ID_Start}_$#][\p{ID_Continue}$]*$/u.test(text)

/** The name that a symbol such as `Cart.total` ends in. */
export const lastName = (symbol: string): string => symbol.slice(symbol.lastIndexOf(".") + 1)

/** Where a symbol's last name stands on a line as a whole word. Attributes come last, and quoted text after them. */
const columnsOf = (text: string, symbol: string): ReadonlyArray<number> => {
  const escaped = Pattern.escape(symbol)
  const matches = text.matchAll(new RegExp(`(?<!\\p{ID_Continue})${escaped}(?!\\p{ID_Continue})`, "gu"))
  const rank = (index: number) => [".", "'", '"'].indexOf(text.charAt(index - 1))

  return Array.from(matches, ({ index }) => index)
    .toSorted((one, other) => rank(one) - rank(other))
    .map((index) => index + symbol.length - lastName(symbol).length)
}

const pointsOn = (file: TextFile, line: number, symbol: string): ReadonlyArray<Point> => {
  const text = file.lines[line] ?? ""
  const whole = columnsOf(text, symbol)

  return (whole.length > 0 ? whole : columnsOf(text, lastName(symbol))).map((character) => ({ line, character }))
}

const allPoints = (file: TextFile, symbol: string) => file.lines.flatMap((_, line) => pointsOn(file, line, symbol))

const absent = (path: string, symbol: string) =>
  refuse(`${symbol} is nowhere in ${path}. Give the name as it is written there.`)

/** The places that a symbol on a line, counted from 1, could mean, the likeliest first. */
export const onLine = (
  { path, file }: { readonly path: string; readonly file: TextFile },
  line: number,
  symbol: string,
): Either.Either<ReadonlyArray<Point>, ToolError> => {
  const points = pointsOn(file, line - 1, symbol)
  if (points.length > 0) return Either.right(points)

  const nearest = Arr.dedupe(allPoints(file, symbol).map((point) => point.line))
    .toSorted((one, other) => Math.abs(one + 1 - line) - Math.abs(other + 1 - line))
    .slice(0, mostSuggestions)
  if (nearest.length === 0) return absent(path, symbol)

  const cause =
    line > file.lines.length ? `${path} has ${count(file.lines.length, "line")}` : `${symbol} is not on line ${line}`

  return refuse(
    [`${cause}. The nearest lines with ${symbol}:`, ...nearest.map((at) => atLine(path, file, at))].join("\n"),
  )
}

const definitionsOf = (symbols: ReadonlyArray<DocumentSymbol>, symbol: string, outer = ""): ReadonlyArray<Point> =>
  symbols.flatMap(({ name, selectionRange, children }) => [
    ...(`${outer}.${name}`.endsWith(`.${symbol}`) ? [selectionRange.start] : []),
    ...definitionsOf(children ?? [], symbol, `${outer}.${name}`),
  ])

/** The same without a line: the file's one definition of the symbol, or else its first uses. */
export const inFile = (
  { path, file }: { readonly path: string; readonly file: TextFile },
  symbols: ReadonlyArray<DocumentSymbol>,
  symbol: string,
): Either.Either<ReadonlyArray<Point>, ToolError> => {
  const lines = Arr.dedupe(definitionsOf(symbols, symbol).map(({ line }) => line))
  if (lines.length > 1) {
    const shown = lines.slice(0, mostSuggestions * 2).map((line) => atLine(path, file, line))

    return refuse([`${symbol} is defined ${lines.length} times. Give the line of one:`, ...shown].join("\n"))
  }

  const points = [...lines.flatMap((line) => pointsOn(file, line, symbol)), ...allPoints(file, symbol)]

  return points.length > 0 ? Either.right(points.slice(0, mostSuggestions * 2)) : absent(path, symbol)
}

/** A server's edit, counted as the editing tools count. */
export const spanEdit = (file: TextFile, { range, newText }: TextEdit): SpanEdit => {
  const position = ({ line, character }: Point) => ({
    line: line + 1,
    character: Array.from((file.lines[line] ?? "").slice(0, character)).length + 1,
  })

  return { start: position(range.start), end: position(range.end), text: newText }
}
