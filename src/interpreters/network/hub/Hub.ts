import { readFile } from "node:fs/promises"
import { homedir } from "node:os"
import { join } from "node:path"
import * as Effect from "effect/Effect"
import * as Redacted from "effect/Redacted"
import type * as Scope from "effect/Scope"
import { expandHome } from "../../disk/UserPaths.ts"
import { describeFailure, fetch } from "../Fetch.ts"
import { HubError } from "./HubError.ts"

/** The Hugging Face Hub, or a mirror of it. */
export interface Hub {
  readonly endpoint: string
  readonly token: Redacted.Redacted<string> | undefined
  /** The folder of its cached files. */
  readonly cache: string
  readonly offline: boolean
}

const variable = (name: string): string | undefined => process.env[name]?.trim() || undefined

const isOn = (name: string): boolean => /^(1|true|yes|on)$/i.test(variable(name) ?? "")

const folder = (name: string): string | undefined => expandHome(variable(name) ?? "") || undefined

/** The Hub as Hugging Face's own libraries find it, with the token that their `login` saved if no variable has one. */
export const fromEnvironment: Effect.Effect<Hub> = Effect.gen(function* () {
  const home = folder("HF_HOME") ?? join(folder("XDG_CACHE_HOME") ?? join(homedir(), ".cache"), "huggingface")
  const tokenPath = folder("HF_TOKEN_PATH") ?? join(home, "token")
  const saved = Effect.tryPromise(() => readFile(tokenPath, "utf8")).pipe(Effect.orElseSucceed(() => ""))
  const token = variable("HF_TOKEN") ?? (isOn("HF_HUB_DISABLE_IMPLICIT_TOKEN") ? "" : (yield* saved).trim())

  return {
    endpoint: (variable("HF_ENDPOINT") ?? "https://huggingface.co").replace(/\/+$/, ""),
    token: token === "" ? undefined : Redacted.make(token),
    cache: folder("HF_HUB_CACHE") ?? join(home, "hub"),
    offline: isOn("HF_HUB_OFFLINE"),
  }
})

const mostRedirects = 10

/** The error for a connection that failed. */
export const unreachable = ({ endpoint }: Hub, error: unknown): HubError => {
  const why = describeFailure(error, endpoint)

  return new HubError({
    reason: "Unreachable",
    message: `The connection to ${new URL(endpoint).origin} failed: ${why}. Check the network, and HF_ENDPOINT.`,
  })
}

/** What `fetch` would refuse with an error that quotes the secret. */
const problemOf = ({ endpoint, token }: Hub): string | undefined => {
  if (!/^https?:\/\/[^@]+$/i.test(endpoint) || !URL.canParse(endpoint)) {
    return "HF_ENDPOINT is not an http or https address without a password. Correct it, or unset it."
  }

  return token && !/^[!-~]+$/.test(Redacted.value(token))
    ? "HF_TOKEN holds a space or a character outside ASCII. Paste it again."
    : undefined
}

/** How a request is made. */
export interface Asking {
  readonly method: "GET" | "HEAD"
  readonly headers?: Readonly<Record<string, string>>
  /** Stop at a redirect to another host. The Hub's last answer describes a file that is stored elsewhere. */
  readonly staysOnHub?: boolean
}

/** The answer to a request for a path of the Hub, which is closed with the Scope. The token goes to the Hub alone. */
export const request = (
  hub: Hub,
  path: string,
  { method, headers, staysOnHub = false }: Asking,
): Effect.Effect<Response, HubError, Scope.Scope> =>
  Effect.gen(function* () {
    const problem = problemOf(hub)
    if (problem !== undefined) return yield* new HubError({ reason: "Refused", message: problem })

    const { signal } = yield* Effect.acquireRelease(
      Effect.sync(() => new AbortController()),
      (controller) => Effect.sync(() => controller.abort()),
    )
    const isHub = ({ origin }: URL) => origin === new URL(hub.endpoint).origin
    let address = new URL(`${hub.endpoint}/${path}`)

    for (let redirects = 0; redirects <= mostRedirects; redirects++) {
      const credentials = hub.token && isHub(address) && { authorization: `Bearer ${Redacted.value(hub.token)}` }
      const sent = { ...headers, ...credentials, "accept-encoding": "identity" }
      const response = yield* Effect.tryPromise({
        try: () => fetch(address, { method, headers: sent, redirect: "manual", signal }),
        catch: (error) => unreachable(hub, error),
      })

      const location = response.status >= 300 && response.status < 400 ? response.headers.get("location") : null
      if (location === null || !URL.canParse(location, address.href)) return response

      address = new URL(location, address)
      if (staysOnHub && !isHub(address)) return response
    }

    return yield* unreachable(hub, "too many redirects")
  }).pipe(Effect.timeoutFail({ duration: "15 seconds", onTimeout: () => unreachable(hub, "no answer in 15 s") }))
