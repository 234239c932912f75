import * as Clock from "effect/Clock"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Random from "effect/Random"
import * as Redacted from "effect/Redacted"
import * as Ref from "effect/Ref"
import { LlmError } from "../../domain/llm/LlmError.ts"
import type { Prompt } from "../../domain/llm/Window.ts"
import { redactor } from "../../domain/sandbox/Credentials.ts"
import { clip } from "../../domain/text/Clip.ts"
import type { JsonObject } from "../../domain/tools/ToolCall.ts"
import { Waiting } from "../../services/episode/Waiting.ts"
import type { Attempt, Completion, Provider } from "./Provider.ts"
import { isTransient, retrySchedule } from "./Retry.ts"

/** A provider with retries and a timeout, shared by all episodes. Its errors hold no secret. */
export interface Endpoint {
  readonly ask: (prompt: Prompt, session: string, parameters?: JsonObject) => Effect.Effect<Completion, LlmError>
}

/** What an endpoint hides, and how patient it is. */
export interface Options {
  readonly secrets: ReadonlyArray<Redacted.Redacted<string>>
  /** How long a try may go without a byte from the endpoint. */
  readonly silence: Duration.Duration
}

/** One try, which is given up once nothing has arrived for a while. A reply that keeps coming may take any time. */
const sendUntilSilent = (provider: Provider, request: Omit<Attempt, "onActivity">, silence: Duration.Duration) =>
  Effect.clockWith((clock) => {
    let lastHeard = clock.unsafeCurrentTimeMillis()
    const onActivity = (): void => {
      lastHeard = clock.unsafeCurrentTimeMillis()
    }

    const watch = Effect.gen(function* () {
      const remaining = (): number => lastHeard + Duration.toMillis(silence) - clock.unsafeCurrentTimeMillis()
      while (remaining() > 0) yield* Effect.sleep(remaining())

      const message = `${provider.endpoint} timed out: it sent nothing for ${Duration.format(silence)}.`

      return yield* new LlmError({ reason: "Unreachable", message })
    })

    return Effect.raceFirst(provider.send({ ...request, onActivity }), watch)
  })

/** An error that is safe to show and store. Providers echo keys, and proxies answer with whole web pages. */
const censor = ({ reason, message, retryAfter }: LlmError, secrets: Options["secrets"]): LlmError => {
  const hidden = secrets.reduce((text, secret) => redactor(new Map([["key", Redacted.value(secret)]]))(text), message)

  return new LlmError({ reason, retryAfter, message: clip(hidden, 1000).replace(/\p{Cc}/gu, " ") })
}

const givenUp = ({ reason, message, retryAfter }: LlmError): LlmError => {
  const asked = retryAfter === undefined ? "" : ` It asks for a wait of ${Duration.format(retryAfter)}.`
  const nextStep =
    reason === "RateLimited"
      ? "Run again later, or raise the account's rate limit."
      : "Check that the server can be reached, and that endpoint in llm.yaml is right."

  return new LlmError({ reason, retryAfter, message: `${message}${asked} Gave up waiting. ${nextStep}` })
}

/** A provider's endpoint that makes one try, for a check that somebody waits on. */
export const withoutRetries = (provider: Provider, { secrets, silence }: Options): Endpoint => ({
  ask: (prompt, session, parameters) =>
    Effect.mapError(sendUntilSilent(provider, { prompt, session, parameters }, silence), (error) =>
      censor(error, secrets),
    ),
})

/** Makes a provider's endpoint. What it learns from one episode holds for the others, and so does a rate limit. */
export const make = (provider: Provider, options: Options): Effect.Effect<Endpoint> =>
  Effect.map(Effect.all([Ref.make(false), Ref.make(0)]), ([proven, closedUntil]) => {
    const close = (until: number) => Ref.update(closedUntil, (known) => Math.max(known, until))

    const opening: Effect.Effect<void> = Effect.gen(function* () {
      const wait = (yield* closedUntil) - (yield* Clock.currentTimeMillis)

      if (wait <= 0) return

      // Those who waited together must not all return in the same instant.
      const spread = wait + (yield* Random.nextRange(0, Math.min(wait / 4, 1000)))
      yield* Effect.map(Waiting, (tell) => tell(spread / 1000))
      yield* Effect.andThen(Effect.sleep(spread), opening)
    })

    return {
      ask: (prompt, session, parameters) =>
        opening.pipe(
          Effect.andThen(withoutRetries(provider, options).ask(prompt, session, parameters)),
          Effect.retry(retrySchedule(Ref.get(proven), close)),
          Effect.catchIf(isTransient, givenUp),
          Effect.zipLeft(Ref.set(proven, true)),
        ),
    }
  })
