import * as Schema from "effect/Schema"
import { JsonObject, type ToolSpec } from "../tools/ToolCall.ts"
import { AssistantMessage, type Message } from "./Message.ts"

/** The model in use. */
export const ModelInfo = Schema.Struct({
  name: Schema.String,
  /** What its endpoint calls it. */
  id: Schema.optional(Schema.String),
  /** In tokens, and absent when unknown. */
  contextLimit: Schema.optional(Schema.Number),
  /** The generation parameters in force, without secrets. */
  parameters: Schema.optional(JsonObject),
  /** Dollars for a million tokens. */
  price: Schema.optional(
    Schema.Struct({
      input: Schema.Number,
      cachedInput: Schema.Number,
      cacheWrite: Schema.optional(Schema.Number),
      output: Schema.Number,
    }),
  ),
  /** An encoding of OpenAI's, an absolute path or a repository on the Hub. Absent for `o200k_base`. */
  tokenizer: Schema.optional(
    Schema.Struct({
      name: Schema.String,
      revision: Schema.optional(Schema.String),
      subfolder: Schema.optional(Schema.String),
    }),
  ),
})
export type ModelInfo = typeof ModelInfo.Type

/** A whole conversation. The Llm trims it to fit the model's window and these limits on its history. */
export interface Request {
  readonly messages: ReadonlyArray<Message>
  readonly tools: ReadonlyArray<ToolSpec>
  /** Tools that the messages describe in words. No API is sent them. */
  readonly describedTools?: ReadonlyArray<ToolSpec> | undefined
  readonly maxHistoryTurns?: number | undefined
  readonly maxHistoryTokens?: number | undefined
}

/** Tokens of a reply. `input` includes `cachedInput` and `cacheWrite`, and `output` includes `reasoning`. */
export const Usage = Schema.Struct({
  input: Schema.Number,
  cachedInput: Schema.Number,
  cacheWrite: Schema.optional(Schema.Number),
  output: Schema.Number,
  reasoning: Schema.Number,
})
export type Usage = typeof Usage.Type

/** The usage of a reply that no model wrote. */
export const noUsage: Usage = { input: 0, cachedInput: 0, output: 0, reasoning: 0 }

/**
 * What of a request the model did not see. A turn is an assistant message and all that follows it up to the next;
 * the messages before the first turn are always kept.
 */
export const Trim = Schema.Struct({
  droppedTurns: Schema.Int,
  /** Texts in the kept turns were clipped to this many characters, because even one turn did not fit. */
  clippedTo: Schema.optional(Schema.Int),
  /** The user's messages before the first turn were clipped to this many, because they alone did not fit. */
  openingClippedTo: Schema.optional(Schema.Int),
})
export type Trim = typeof Trim.Type

/** A model's answer to a request. */
export const Reply = Schema.Struct({
  message: AssistantMessage,
  usage: Usage,
  trim: Schema.optional(Trim),
  /** Seconds that went on waiting for the endpoint to take the request. */
  waited: Schema.optional(Schema.Number),
})
export type Reply = typeof Reply.Type
