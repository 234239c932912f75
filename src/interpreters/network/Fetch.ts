import type { Dispatcher } from "undici"
import { messageOf } from "../../domain/text/Wording.ts"

const variable = (name: string): string => (process.env[name.toLowerCase()] || process.env[name] || "").trim()

/** The proxy that a variable names, or "" for none. It is never quoted, as it may hold a password. */
const proxyIn = (name: string): string => {
  const value = variable(name)
  if (value === "") return ""

  const address = value.includes("://") ? value : `http://${value}`
  if (/^(https?|socks5?):/i.test(address) && URL.canParse(address)) return address

  throw new Error(`${name} is not the address of a proxy. Write it like http://proxy.example:3128, or unset it.`)
}

/** Without these, a request fails once it has waited 300 s for a byte. */
const unlimited = { headersTimeout: 0, bodyTimeout: 0 }

/** One pool of connections for each setting of the variables. */
const dispatchers = new Map<string, Dispatcher>()

/**
 * `fetch` by way of `HTTPS_PROXY` or `HTTP_PROXY`, but for the hosts in `NO_PROXY`. Once connected it waits without
 * limit, so the caller must abort a request that has gone silent.
 */
export const fetch = async (address: string | URL | Request, init?: RequestInit): Promise<Response> => {
  const { default: undici } = await import("undici")
  const proxies = { httpProxy: proxyIn("HTTP_PROXY"), httpsProxy: proxyIn("HTTPS_PROXY") }
  const key = JSON.stringify(proxies)

  const dispatcher =
    dispatchers.get(key) ??
    new undici.EnvHttpProxyAgent({
      ...proxies,
      // Most proxies open tunnels to port 443 alone.
      proxyTunnel: false,
      factory: (origin, options) => new undici.Pool(origin, { ...options, ...unlimited }),
    })
  dispatchers.set(key, dispatcher)

  // Node's Request is a stranger to this copy of undici, so it goes over in its parts.
  const { url, method, headers, redirect, body } = new Request(address, { ...init, signal: null })
  const signal = init?.signal ?? (address instanceof Request ? address.signal : null)
  const bytes = body && (await new Response(body).arrayBuffer())

  return undici.fetch(url, { method, headers: [...headers], redirect, signal, body: bytes, dispatcher })
}

/** The innermost cause, which says "connect ECONNREFUSED" where the outer ones say "fetch failed". */
const rootCause = (error: unknown): string => {
  const inner: unknown = error instanceof AggregateError ? error.errors[0] : error instanceof Error && error.cause
  if (inner) return rootCause(inner)

  return messageOf(error).replace(/\.$/, "")
}

/** Why a request to an address failed, without a full stop. A proxy is easily forgotten, so this names it. */
export const describeFailure = (error: unknown, address: string): string => {
  const cause = rootCause(error)
  const proxy = (/^https:/i.test(address) ? ["HTTPS_PROXY", "HTTP_PROXY"] : ["HTTP_PROXY"]).find(variable)

  return proxy === undefined || cause.includes("_PROXY") ? cause : `${cause} (${proxy} is set)`
}
