import * as Arr from "effect/Array"
import * as Either from "effect/Either"
import * as Hash from "effect/Hash"
import * as Schema from "effect/Schema"
import { suggest } from "../../config/Suggestion.ts"
import type { McpServer } from "../../config/sections/McpServers.ts"
import { loose } from "../../text/Json.ts"
import { JsonObject, ToolSpec } from "../ToolCall.ts"
import { parametersOf } from "./Parameters.ts"

/** A tool as a server lists it. */
export const ListedTool = Schema.Struct({
  name: Schema.NonEmptyString,
  title: loose(Schema.String),
  description: loose(Schema.String),
  inputSchema: loose(JsonObject),
  execution: loose(JsonObject),
})
export type ListedTool = typeof ListedTool.Type

/** A server's tool: its name there, and what the model is told. */
export const Offer = Schema.Struct({ name: Schema.String, spec: ToolSpec })
export type Offer = typeof Offer.Type

/** The model APIs take no longer name, and only letters, digits, `_` and `-`. */
const longestName = 64

const plain = (name: string): string => name.replace(/[^\w-]/gu, "_")

/** A name that every API takes. One that must be cut, or that would become another's, ends in a mark of its own. */
const acceptable = (name: string, all: ReadonlyArray<string>): string => {
  const isAmbiguous = plain(name) !== name && all.some((other) => other !== name && plain(other) === plain(name))
  if (!isAmbiguous && plain(name).length <= longestName) return plain(name)

  const mark = `_${(Hash.string(name) >>> 0).toString(36)}`

  return plain(name).slice(0, longestName - mark.length) + mark
}

/** The tools that a section chooses from its server's list, or else what is wrong with its `tools`. */
export const offersOf = (
  all: ReadonlyArray<ListedTool>,
  { tools: wanted = [], tool_prefix: prefix = "" }: Pick<McpServer, "tools" | "tool_prefix">,
): Either.Either<ReadonlyArray<Offer>, string> => {
  // A server must refuse a plain call of such a tool.
  const listed = all.filter(({ execution }) => execution?.taskSupport !== "required")
  const names = Arr.dedupe(listed.map(({ name }) => name))
  const unknown = wanted.find((name) => !names.includes(name))
  if (unknown !== undefined) return Either.left(`has no tool "${unknown}". ${suggest(unknown, names)}`)

  const chosen = Arr.dedupeWith(listed, (one, other) => one.name === other.name).filter(
    ({ name }) => wanted.length === 0 || wanted.includes(name),
  )
  const prefixed = chosen.map(({ name }) => prefix + name)

  return Either.right(
    chosen.map(({ name, title, description, inputSchema }) => ({
      name,
      spec: {
        name: acceptable(prefix + name, prefixed),
        description: description || title || `The tool ${name}.`,
        parameters: parametersOf(inputSchema ?? {}),
      },
    })),
  )
}
