import * as Option from "effect/Option"
import * as Schema from "effect/Schema"
import { loose, parseJson } from "../../text/Json.ts"
import { count, paragraphs } from "../../text/Wording.ts"

const Text = loose(Schema.String)

/** The fields of every kind of part, so that a kind from a later protocol is named and not refused. */
const Part = Schema.Struct({
  type: Schema.String,
  text: Text,
  data: Text,
  mimeType: Text,
  uri: Text,
  name: Text,
  description: Text,
  resource: loose(Schema.Struct({ uri: Text, mimeType: Text, text: Text, blob: Text })),
})

/** What a server answers to a call. */
export const Answer = Schema.Struct({
  content: Schema.optionalWith(Schema.Array(Part), { nullable: true, default: () => [] }),
  structuredContent: loose(Schema.Unknown),
  isError: loose(Schema.Boolean),
})
export type Answer = typeof Answer.Type

const notShown = (what: string, type: string | undefined, base64: string | undefined): string => {
  const size = base64 && count(Math.floor((base64.replace(/[^\w+/-]/g, "").length * 3) / 4), "byte")

  return `[${[what, type, size].filter(Boolean).join(", ")}: not shown]`
}

const showPart = ({ type, text, data, mimeType, uri, name, description, resource }: typeof Part.Type): string => {
  if (text !== undefined) return text
  if (type === "resource_link") return `[link to ${[uri, name, description].filter(Boolean).join(", ")}]`
  if (resource === undefined) return notShown(type, mimeType, data)

  const what = `resource ${resource.uri ?? "without a name"}`

  return resource.text === undefined ? notShown(what, resource.mimeType, resource.blob) : `[${what}]\n${resource.text}`
}

/** Whether a text says all that a structured result does. Python's servers wrap a plain value as `{result: …}`. */
const repeats = (text: string, structured: string): boolean =>
  [text, ...Option.toArray(parseJson(text))].some((value) =>
    [value, { result: value }].some((form) => JSON.stringify(form) === structured),
  )

/** An answer as the text that a model reads. What is no text is described. */
export const showAnswer = ({ content, structuredContent }: Answer): string => {
  const parts = content.map(showPart)
  const structured: string | undefined = JSON.stringify(structuredContent)
  const isNews = structured !== undefined && !parts.some((text) => repeats(text, structured))

  return paragraphs(...parts, isNews && structured).replaceAll("\0", "␀") || "The tool gave no output."
}
