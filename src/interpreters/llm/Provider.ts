import type * as Effect from "effect/Effect"
import type { LlmError } from "../../domain/llm/LlmError.ts"
import type { AssistantMessage } from "../../domain/llm/Message.ts"
import type { Usage } from "../../domain/llm/Reply.ts"
import type { Prompt } from "../../domain/llm/Window.ts"
import type { JsonObject } from "../../domain/tools/ToolCall.ts"

/** A model's message as its API gave it, so ids may be empty or repeated. */
export interface Completion {
  readonly message: AssistantMessage
  readonly usage: Usage | undefined
  /** The provider's content filter stopped it, and the message is empty. */
  readonly isFiltered?: boolean
}

/** One try at a prompt. */
export interface Attempt {
  readonly prompt: Prompt
  /** The task that it is for. Routers send the requests of one session to one replica. */
  readonly session: string
  /** Merged over the provider's own, except those that it is never to send. */
  readonly parameters?: JsonObject | undefined
  /** To be called whenever bytes arrive. */
  readonly onActivity: () => void
}

/** One API at one endpoint, shared by all episodes. It makes one try, which an interruption aborts. */
export interface Provider {
  /** The endpoint, as messages name it. */
  readonly endpoint: string
  readonly send: (attempt: Attempt) => Effect.Effect<Completion, LlmError>
}
