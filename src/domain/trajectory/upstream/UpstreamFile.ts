import * as Schema from "effect/Schema"
import { loose } from "../../text/Json.ts"
import { JsonObject } from "../../tools/ToolCall.ts"

const Anything = Schema.optional(Schema.Unknown)

const Pair = Schema.Struct({
  prompt: Anything,
  response: Anything,
  reasoning_response: Anything,
  token_usage: loose(Schema.Struct({ prompt: loose(Schema.Number), response: loose(Schema.Number) })),
})

/** One call of the log, or its start. */
export const Entry = Schema.Struct({
  content: Anything,
  reasoning: Anything,
  /** Release 1.0 has a text here. */
  action: loose(Schema.Union(JsonObject, Schema.String)),
  obs: Anything,
  prompt_response_pairs: loose(Schema.Array(Pair)),
  system_message: Anything,
  problem_message: Anything,
})
export type Entry = typeof Entry.Type

/** What is read of debug-gym's `trajectory.json`. */
export const Upstream = Schema.Struct({
  problem: Schema.String,
  config: Anything,
  tools: loose(Schema.Array(Schema.Unknown)),
  success: Schema.NullOr(Schema.Boolean),
  agent_type: loose(Schema.String),
  /** Only our own export has these. */
  attempt: loose(Schema.Int),
  stop_reason: loose(Schema.String),
  error: loose(Schema.String),
  log: Schema.Array(Entry),
})
export type Upstream = typeof Upstream.Type
