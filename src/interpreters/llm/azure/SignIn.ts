import type { AccessToken, TokenCredential } from "@azure/identity"
import * as Clock from "effect/Clock"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import * as Redacted from "effect/Redacted"
import * as SynchronizedRef from "effect/SynchronizedRef"
import { LlmError } from "../../../domain/llm/LlmError.ts"
import { messageOf } from "../../../domain/text/Wording.ts"
import type { Bearer } from "../wire/Client.ts"

/** `az` hands out the same token until five minutes before it expires, so an earlier renewal would gain nothing. */
const margin = Duration.toMillis("3 minutes")

/**
 * Azure's default chain, with `az login` first unless variables name an identity. A virtual machine often has a
 * managed identity without the right to use the model, and that would otherwise win.
 */
const loadCredential = async (): Promise<TokenCredential> => {
  const { AzureCliCredential, ChainedTokenCredential, DefaultAzureCredential } = await import("@azure/identity")
  const usual = new DefaultAzureCredential()

  return process.env.AZURE_CLIENT_ID || process.env.AZURE_TOKEN_CREDENTIALS
    ? usual
    : new ChainedTokenCredential(new AzureCliCredential(), usual)
}

/** A chain reports a paragraph for each of its links, of which the first is the one that the user most likely meant. */
const firstCause = (error: unknown): string => {
  const inner = Predicate.hasProperty(error, "errors") && Array.isArray(error.errors) ? error.errors[0] : undefined
  if (inner !== undefined) return firstCause(inner)

  const [sentence = ""] = messageOf(error)
    .trim()
    .split(/\.\s|\n/)

  return sentence.replace(/\.$/, "").slice(0, 300)
}

/** Tokens for a scope, shared by all episodes and renewed before they expire. The first request signs in. */
export const make = (scope: string, load: () => Promise<TokenCredential> = loadCredential): Effect.Effect<Bearer> =>
  Effect.map(SynchronizedRef.make<AccessToken | undefined>(undefined), (held) => {
    let credential: TokenCredential | undefined

    // A sign-in that has worked before may work again, and the run should not be lost meanwhile.
    const failure = (cause: string, hasWorked: boolean): LlmError =>
      new LlmError({
        reason: hasWorked ? "Unreachable" : "Denied",
        message: `Could not sign in to Azure for ${scope} (${cause}): run "az login", or give api_key in llm.yaml.`,
      })

    const signIn = (hasWorked: boolean): Effect.Effect<AccessToken, LlmError> =>
      Effect.tryPromise({
        try: async (abortSignal) => {
          credential ??= await load()

          return credential.getToken(scope, { abortSignal })
        },
        catch: (error) => failure(firstCause(error), hasWorked),
      }).pipe(Effect.filterOrFail(Predicate.isNotNull, () => failure("no token was issued", hasWorked)))

    const choose = (known: AccessToken | undefined, refused: string | undefined) =>
      Effect.gen(function* () {
        if (known === undefined || known.token === refused) return yield* signIn(known !== undefined)

        const remaining = known.expiresOnTimestamp - (yield* Clock.currentTimeMillis)
        if (remaining > margin) return known

        return yield* remaining > 0 ? Effect.orElseSucceed(signIn(true), () => known) : signIn(true)
      })

    const tokenOtherThan = (refused: string | undefined) =>
      SynchronizedRef.modifyEffect(held, (known) =>
        Effect.map(choose(known, refused), (chosen) => [Redacted.make(chosen.token), chosen] as const),
      )

    return { token: tokenOtherThan(undefined), renew: (refused) => tokenOtherThan(Redacted.value(refused)) }
  })
