import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Predicate from "effect/Predicate"
import * as Record from "effect/Record"
import * as Ref from "effect/Ref"
import { LlmError } from "../../../domain/llm/LlmError.ts"
import type { Message } from "../../../domain/llm/Message.ts"
import type { JsonObject } from "../../../domain/tools/ToolCall.ts"
import type { Attempt, Completion, Provider } from "../Provider.ts"
import type { Amendment, Api, Question } from "./Api.ts"
import type { Client } from "./Client.ts"
import { digest, wellFormed } from "./History.ts"

/** The error in an event that came with the status of a success, if there is one. */
const errorIn = (event: unknown): unknown => {
  if (!Predicate.isRecord(event)) return undefined
  if (event.error || event.object === "error" || event.type === "error") return event

  return Predicate.isRecord(event.response) && event.response.error ? event.response.error : undefined
}

const readReply = <Draft>(
  api: Api<Draft>,
  client: Client,
  body: JsonObject,
  attempt: Attempt,
): Effect.Effect<Completion, LlmError> =>
  Effect.gen(function* () {
    const unreachable = (what: string) =>
      new LlmError({ reason: "Unreachable", message: `${client.endpoint} ${what}.` })
    const strays: Array<unknown> = []
    let draft = api.empty

    const onEvent = (event: unknown): void => {
      const grown = errorIn(event) === undefined ? api.add(draft, event) : Option.none()

      if (Option.isSome(grown)) draft = grown.value
      else if (api.complete(draft) === undefined) strays.push(event)
    }

    // Only the usage follows a reply's end, so a stream that is cut there still holds the whole reply.
    yield* client.post(body, attempt, onEvent).pipe(
      Effect.catchIf(
        () => api.complete(draft) !== undefined,
        () => Effect.void,
      ),
    )

    const error = strays.map(errorIn).find(Predicate.isNotUndefined)
    if (error !== undefined) return yield* client.refused({ status: undefined, body: error, headers: {} }, attempt)
    if (strays.length > 0) {
      return yield* unreachable(`answered with something that is no ${api.replyName}: ${JSON.stringify(strays[0])}`)
    }

    // llama-cpp-python ends a stream without a word where it would explain a refusal, such as of a long prompt.
    if (draft === api.empty && body.stream === true) {
      return yield* readReply(api, client, { ...body, stream: false, stream_options: undefined }, attempt)
    }

    const completion = api.complete(draft) ?? (yield* unreachable("broke off before its reply's end"))
    if (!api.isFiltered(draft)) return completion

    // A filter stops a reply anywhere, so a call in it may lack some of its arguments.
    yield* Effect.logWarning(`The content filter of ${client.endpoint} stopped a reply, which counts as an empty one.`)

    return { ...completion, isFiltered: true, message: { role: "assistant", text: "", calls: [] } }
  })

/** Signed and encrypted reasoning is valid only for the model, the account and the history that it was written for. */
const staleReasoning = [
  /signature\W+in\W+thinking|thinking\W* blocks?\b.*(modified|conversation|must contain)/i,
  /encrypted[ _]content.*(verified|decrypted)/i,
  /type \Wreasoning\W was provided without|without its required \Wreasoning/i,
]

/** Where the history's reasoning was refused, leaves it out. What the model writes from here on is carried again. */
const withoutReasoning = (words: string, { prompt }: Question): Amendment | undefined => {
  if (!staleReasoning.some((pattern) => pattern.test(words))) return undefined

  const isSealed = (message: Message): boolean => message.role === "assistant" && message.native !== undefined
  const stale = new Set(prompt.messages.filter(isSealed).map(digest))
  const bare = (message: Message): Message =>
    message.role === "assistant" && stale.has(digest(message)) ? { ...message, native: undefined } : message

  return {
    holdsFor: "session",
    apply: (question) => ({
      ...question,
      prompt: { ...question.prompt, messages: question.prompt.messages.map(bare) },
    }),
    warning: "The endpoint does not take back the model's earlier reasoning. Going on without it.",
  }
}

/** The parameters of one try. Those about tools are left out where there are none, since APIs refuse them. */
const parametersOf = (configured: JsonObject, { parameters, prompt }: Attempt): JsonObject => ({
  ...configured,
  ...parameters,
  ...Record.filter(configured, Predicate.isUndefined),
  ...(prompt.tools.length === 0 && { tool_choice: undefined, parallel_tool_calls: undefined }),
})

/** An amendment that was made, for one session or for all. */
interface Lesson {
  readonly amendment: Amendment
  readonly session: string | undefined
}

/** The provider that speaks an API through a client. Where a refusal says what to change, it asks again at once. */
export const make = <Draft>(api: Api<Draft>, client: Client, configured: JsonObject): Effect.Effect<Provider> =>
  Effect.map(Ref.make<ReadonlyArray<Lesson>>([]), (lessons) => {
    const bodyOf = ({ parameters, prompt }: Question): JsonObject => wellFormed(api.request(parameters, prompt))

    const learn = (amendment: Amendment, { session }: Attempt) =>
      Effect.gen(function* () {
        if (amendment.warning !== undefined) yield* Effect.logWarning(amendment.warning)
        if (amendment.holdsFor === "request") return

        const lesson = { amendment, session: amendment.holdsFor === "session" ? session : undefined }
        yield* Ref.update(lessons, (known) => [...known, lesson])
      })

    const ask = (question: Question, attempt: Attempt): Effect.Effect<Completion, LlmError> =>
      Effect.catchAll(readReply(api, client, bodyOf(question), attempt), (error) => {
        if (error.reason !== "Rejected") return Effect.fail(error)

        const amendment = api.amend(error.message) ?? withoutReasoning(error.message, question)
        if (amendment === undefined) return Effect.fail(error)

        const amended = amendment.apply(question)
        if (digest(bodyOf(amended)) === digest(bodyOf(question))) return Effect.fail(error)

        return Effect.zipRight(learn(amendment, attempt), ask(amended, attempt))
      })

    const send = (attempt: Attempt) =>
      Effect.flatMap(Ref.get(lessons), (known) => {
        const question = known
          .filter(({ session }) => session === undefined || session === attempt.session)
          .reduce((asked, { amendment }) => amendment.apply(asked), {
            parameters: api.parameters(parametersOf(configured, attempt)),
            prompt: attempt.prompt,
          })

        return ask(question, attempt)
      })

    return { endpoint: client.endpoint, send }
  })
