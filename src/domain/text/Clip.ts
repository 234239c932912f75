const isLowSurrogate = (text: string, index: number): boolean => (text.charCodeAt(index) & 0xfc00) === 0xdc00

/** How far a cut may move to land on the end of a line. */
const lineSlack = 200

/** The longest start of a text within `length`, never ending inside a character. */
export const head = (text: string, length: number): string =>
  text.slice(0, isLowSurrogate(text, length) ? length - 1 : length)

/** The longest end of a text within `length`, never starting inside a character. */
export const tail = (text: string, length: number): string => {
  const start = Math.max(0, text.length - length)

  return text.slice(isLowSurrogate(text, start) ? start + 1 : start)
}

/** A line's start, marked if there was more. */
export const shorten = (text: string, length = 200): string =>
  text.length > length ? `${head(text, length)} [...]` : text

/** Joins the two ends of a text around a note on what is missing between them. */
export const aroundCut = (start: string, end: string, missing: string): string =>
  `${start}${start.endsWith("\n") ? "" : "\n"}[... ${missing} cut ...]\n${end}`

/** A text within `limit` characters, if that leaves room for the note. A cut keeps its head and tail. */
export const clip = (text: string, limit: number): string => {
  if (text.length <= limit) return text

  const half = Math.max(0, Math.floor((limit - aroundCut("", "", `${text.length} characters`).length) / 2))
  const [first, last] = [head(text, half), tail(text, half)]
  const [firstBreak, lastBreak] = [first.lastIndexOf("\n"), last.indexOf("\n")]

  const slack = Math.min(lineSlack, half / 2)
  const start = firstBreak >= first.length - slack ? first.slice(0, firstBreak + 1) : first
  const end = lastBreak < slack ? last.slice(lastBreak + 1) : last

  return aroundCut(start, end, `${text.length - start.length - end.length} characters`)
}
