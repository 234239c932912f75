import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Redacted from "effect/Redacted"
import { LlmError } from "../../../domain/llm/LlmError.ts"
import { type Advice, explainRefusal, type Refusal } from "../../../domain/llm/Refusal.ts"
import { promptSize } from "../../../domain/llm/Window.ts"
import { redactor } from "../../../domain/sandbox/Credentials.ts"
import { parseJson } from "../../../domain/text/Json.ts"
import type { JsonObject } from "../../../domain/tools/ToolCall.ts"
import { describeFailure } from "../../network/Fetch.ts"
import type { Attempt } from "../Provider.ts"
import type { Sdk } from "./Sdk.ts"

/** A token that expires. */
export interface Bearer {
  readonly token: Effect.Effect<Redacted.Redacted<string>, LlmError>
  /** A token in place of one that the endpoint has refused. */
  readonly renew: (refused: Redacted.Redacted<string>) => Effect.Effect<Redacted.Redacted<string>, LlmError>
}

/** Where requests go and what they carry. */
export interface Route {
  /** As messages name it. */
  readonly endpoint: string
  readonly url: string
  readonly query: JsonObject
  readonly headers: Readonly<Record<string, string>>
  readonly bearer?: Bearer | undefined
  readonly advice: Advice
}

/** An SDK on a route. */
export interface Client {
  readonly endpoint: string
  /** Posts a request, and hands over each event of the streamed answer, or else its one JSON body. */
  readonly post: (
    body: JsonObject,
    attempt: Attempt,
    onEvent: (event: unknown) => void,
  ) => Effect.Effect<void, LlmError>
  /** Fails with what a refusal means. */
  readonly refused: (refusal: Refusal, attempt: Attempt) => Effect.Effect<never, LlmError>
}

/** A response that tells when its bytes arrive, keep-alive comments included. */
const observed = (response: Response, onActivity: () => void): Response => {
  const tap = new TransformStream<Uint8Array, Uint8Array>({
    start: onActivity,
    transform: (bytes, controller) => {
      onActivity()
      controller.enqueue(bytes)
    },
  })

  return new Response(response.body?.pipeThrough(tap), { headers: response.headers })
}

/** The events of an answer. Servers ignore `stream` and mislabel their bodies, so the text decides. */
const eventsOf = async (response: Response, sdk: Sdk): Promise<AsyncIterable<unknown> | ReadonlyArray<unknown>> => {
  if (response.headers.get("content-type")?.includes("event-stream")) return sdk.events(response)

  const text = await response.text()

  return /^\s*(data|event|):/.test(text)
    ? sdk.events(new Response(text))
    : [Option.getOrElse(parseJson(text), () => text)]
}

/** Any text as the value of a header, with the bytes that cannot be in one percent-encoded. */
const headerValue = (text: string): string =>
  text
    .toWellFormed()
    .replace(/[^!-$&-~]+/g, encodeURIComponent)
    .slice(0, 256)

const failure = (endpoint: string, error: unknown): LlmError => {
  // The parser's message quotes a piece of the text, and half a key would slip past the censor.
  const cause = error instanceof SyntaxError ? "its stream holds broken JSON" : describeFailure(error, endpoint)

  return new LlmError({ reason: "Unreachable", message: `The request to ${endpoint} failed: ${cause}.` })
}

/** A token is not among the secrets that a run knows from its start, so it is hidden here. */
const hide = (token: Redacted.Redacted<string> | undefined, error: LlmError): LlmError => {
  if (token === undefined) return error

  const message = redactor(new Map([["token", Redacted.value(token)]]))(error.message)

  return new LlmError({ reason: error.reason, retryAfter: error.retryAfter, message })
}

/** Makes a client. The SDK is loaded by the first request. */
export const make = (load: () => Promise<Sdk>, route: Route): Client => {
  const { endpoint, url, query, bearer, advice } = route
  let loading: Promise<Sdk> | undefined

  const loaded = Effect.promise(() => {
    loading ??= load()

    return loading
  })

  const refused: Client["refused"] = (refusal, { prompt }) =>
    Effect.flatMap(Clock.currentTimeMillis, (now) =>
      explainRefusal(refusal, { endpoint, now, advice, promptTokens: promptSize(prompt, (text) => text.length / 5) }),
    )

  const post: Client["post"] = (body, attempt, onEvent) =>
    Effect.gen(function* () {
      const sdk = yield* loaded

      const exchange = async (token: Redacted.Redacted<string> | undefined, signal: AbortSignal): Promise<void> => {
        const headers = {
          "X-Session-ID": headerValue(attempt.session),
          ...(token && { Authorization: `Bearer ${Redacted.value(token)}` }),
          ...route.headers,
        }
        const response = observed(await sdk.post(url, { body, query, headers, signal }), attempt.onActivity)

        for await (const event of await eventsOf(response, sdk)) onEvent(event)
      }

      const postWith = (token?: Redacted.Redacted<string>, renew?: Bearer["renew"]): Effect.Effect<void, LlmError> =>
        Effect.tryPromise({ try: (signal) => exchange(token, signal), catch: (cause) => ({ cause }) }).pipe(
          Effect.catchAll(({ cause }) => {
            const refusal = sdk.refusalOf(cause)
            if (refusal?.status === 401 && token && renew) return Effect.flatMap(renew(token), (next) => postWith(next))

            return refusal === undefined ? failure(endpoint, cause) : refused(refusal, attempt)
          }),
          Effect.mapError((error) => hide(token, error)),
        )

      yield* postWith(bearer && (yield* bearer.token), bearer?.renew)
    })

  return { endpoint, post, refused }
}
