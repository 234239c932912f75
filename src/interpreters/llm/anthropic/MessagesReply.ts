import * as Option from "effect/Option"
import * as Schema from "effect/Schema"
import { parseArguments } from "../../../domain/llm/Calls.ts"
import type { Usage } from "../../../domain/llm/Reply.ts"
import type { Completion } from "../Provider.ts"
import { Count, loose, present, Text } from "../wire/Fields.ts"
import * as Parts from "../wire/Parts.ts"

/** This API's name in trajectories. */
export const nativeName = "anthropic"

/** The fields that grow as a block is streamed. */
const Growing = Schema.Struct({ text: Text, thinking: Text, signature: Text, partial_json: Text })

const Block = Schema.Struct({
  ...Growing.fields,
  type: Schema.String,
  data: Text,
  id: Text,
  name: Text,
  input: Schema.optional(Schema.Unknown),
})
type Block = typeof Block.Type

const Counts = Schema.Struct({
  input_tokens: Count,
  cache_read_input_tokens: Count,
  cache_creation_input_tokens: Count,
  output_tokens: Count,
  output_tokens_details: loose(Schema.Struct({ thinking_tokens: Count })),
})
type Counts = typeof Counts.Type

/** A whole message, or any event of a stream. */
const Event = Schema.Struct({
  type: Schema.String,
  content: loose(Schema.Array(Block)),
  stop_reason: Text,
  usage: loose(Counts),
  message: loose(Schema.Struct({ usage: loose(Counts) })),
  index: Count,
  content_block: loose(Block),
  delta: loose(Schema.Struct({ ...Growing.fields, stop_reason: Text })),
})
type Event = typeof Event.Type

const decodeEvent = Schema.decodeUnknownOption(Event)

/** A message as far as it has arrived. Its blocks are in order, by their index. */
export interface Draft {
  readonly blocks: ReadonlyMap<number, Block>
  readonly counts: Counts
  readonly stopReason?: string | undefined
}

/** The draft before the first event. */
export const empty: Draft = { blocks: new Map(), counts: {} }

const grow = (block: Block, delta: typeof Growing.Type): Block => {
  const joined = (field: keyof typeof delta): string => (block[field] ?? "") + (delta[field] ?? "")

  return {
    ...block,
    text: joined("text"),
    thinking: joined("thinking"),
    signature: joined("signature"),
    partial_json: joined("partial_json"),
  }
}

const addBlocks = (blocks: Draft["blocks"], { content, index, content_block, delta }: Event): Draft["blocks"] => {
  if (content) return new Map(content.entries())
  if (typeof index !== "number") return blocks

  const block = content_block ?? blocks.get(index)

  return block === undefined ? blocks : new Map(blocks).set(index, grow(block, delta ?? {}))
}

/** Later counts are totals, but some servers fill those of the input with zeros. */
const addCounts = (known: Counts, later: Counts): Counts => ({
  input_tokens: later.input_tokens || known.input_tokens,
  cache_read_input_tokens: later.cache_read_input_tokens || known.cache_read_input_tokens,
  cache_creation_input_tokens: later.cache_creation_input_tokens || known.cache_creation_input_tokens,
  output_tokens: later.output_tokens ?? known.output_tokens,
  output_tokens_details: later.output_tokens_details ?? known.output_tokens_details,
})

/** The draft with one more event, or with a whole message. */
export const add = (draft: Draft, data: unknown): Option.Option<Draft> =>
  Option.map(decodeEvent(data), (event) => ({
    blocks: addBlocks(draft.blocks, event),
    counts: addCounts(draft.counts, event.usage ?? event.message?.usage ?? {}),
    stopReason: event.stop_reason ?? event.delta?.stop_reason ?? draft.stopReason,
  }))

const partsOf = (block: Block): ReadonlyArray<Parts.Part> => {
  const { type, thinking, signature, data } = block

  if (type === "text") return [{ kind: "text", text: block.text ?? "" }]
  if (type === "thinking") return [{ kind: "thought", fields: present({ type, thinking, signature }) }]
  if (type === "redacted_thinking") return [{ kind: "thought", fields: { type, data } }]
  if (type !== "tool_use") return []

  const input = parseArguments(block.partial_json || JSON.stringify(block.input ?? {}))

  return [{ kind: "call", call: { id: block.id ?? "", name: block.name ?? "", arguments: input } }]
}

/** The API's `input_tokens` are only those that were neither read from the cache nor written to it. */
const usageOf = (counts: Counts): Usage | undefined => {
  const cachedInput = counts.cache_read_input_tokens ?? 0
  const cacheWrite = counts.cache_creation_input_tokens ?? 0
  const input = (counts.input_tokens ?? 0) + cachedInput + cacheWrite
  const [output, reasoning] = [counts.output_tokens ?? 0, counts.output_tokens_details?.thinking_tokens ?? 0]

  return input > 0 ? { input, cachedInput, ...(cacheWrite > 0 && { cacheWrite }), output, reasoning } : undefined
}

/** A draft that has ended, as a message. */
export const complete = ({ blocks, counts, stopReason }: Draft): Completion | undefined => {
  if (stopReason === undefined) return undefined

  const content = [...blocks.values()]
  const reasoning = content.flatMap(({ thinking }) => thinking || []).join("\n\n")
  const cutOff = stopReason === "max_tokens" || stopReason === "model_context_window_exceeded"

  return {
    message: Parts.toMessage(nativeName, content.flatMap(partsOf), { reasoning, cutOff }),
    usage: usageOf(counts),
  }
}
