import * as Duration from "effect/Duration"
import * as Predicate from "effect/Predicate"
import { LlmError } from "./LlmError.ts"

/** An endpoint's answer that is no reply, whichever provider it is of. */
export interface Refusal {
  /** Absent where the error came inside a response that had begun well. */
  readonly status: number | undefined
  /** Parsed if it is JSON. */
  readonly body: unknown
  /** By lower-case name. */
  readonly headers: Readonly<Record<string, string>>
}

/** What to check when an endpoint does not let us in, or does not know the address. */
export interface Advice {
  readonly access: string
  readonly address: string
}

/** The advice for an endpoint that takes a key. */
export const usualAdvice: Advice = {
  access: "Check api_key in llm.yaml, and that it may use this model.",
  address: "Check model and endpoint in llm.yaml; most end in /v1.",
}

/** The request that was refused. */
export interface Circumstances {
  readonly endpoint: string
  readonly now: number
  /** A rough count, on the low side. */
  readonly promptTokens: number
  readonly advice?: Advice
}

const anyOf = (...patterns: ReadonlyArray<RegExp>): RegExp =>
  new RegExp(patterns.map((one) => one.source).join("|"), "i")

const overflow = anyOf(
  /context[ _](length|window|size|limit)|maximum (context|model|prompt) length|max_model_len/,
  /(prompt|input|messages?) (is |are )?too (long|large)|request[ _]too[ _]large|string_above_max_length/,
  /input token count.{0,40}exceeds|input tokens exceed|reduce the length|`inputs` tokens \+/,
)
const emptyQuota = anyOf(
  /insufficient[ _](quota|balance|credits?|funds)|billing_(hard_limit|not_active)|credit balance is too low/,
  /"quotaId":"\w*PerDay|quota exceeded for metric: \S+ limit: 0\b|budget_exceeded/,
  /billing_error|spend_limit_reached|reached your specified (workspace )?API usage limits/,
)

/** OpenAI gives an id or a description that is too long the same code as a message. No trim helps those. */
const longField = /[._](id|name|description)\W+string too long/

/** llama-cpp-python answers 500 to a request that does not fit its schema. */
const malformed = /\d+ validation errors?\b.*\Wbody\W/

/** A server without tool calling. llama.cpp answers this with 500, and OpenRouter with 404. */
const noTools = anyOf(
  /(not support|unsupported( param\w*)?:?|no endpoints found that support) \W?(tool|function.call)/,
  /\b(tools?|function)( param\w*| call\w*| use| choice)?\W? (requires --|(is |are )?(not (\w+ )?|un)(supported|enabled))/,
)
const wrongKeyOrModel = /invalid_api_key|api[ _]key[ _](is )?(not valid|invalid)|model_not_found|not a valid model/i

/** The provider's own words, from wherever it puts them. */
const wordsOf = (body: unknown): string => {
  if (typeof body === "string") return body
  if (Array.isArray(body) && body.length === 1) return wordsOf(body[0])

  const inner = Predicate.isRecord(body) ? (body.message ?? body.error ?? body.detail) : undefined
  if (inner === undefined || inner === null) return JSON.stringify(body) ?? ""

  // A router says only that its provider failed, and passes that one's words on beside.
  const passedOn = Predicate.isRecord(body) && Predicate.isRecord(body.metadata) ? body.metadata.raw : undefined

  return `${wordsOf(inner)} ${wordsOf(passedOn)}`.trim()
}

const invalid = anyOf(
  /invalid_request|invalid_prompt|BadRequest/,
  /"code":"(content_filter|\w+_policy(_violation)?|data_residency_mismatch)"/,
)

/** The status that an error inside a stream stands for. */
const impliedStatus = (text: string): number => {
  const code = /"(?:code|status|status_code)":"?([45]\d\d)\b/.exec(text)?.[1]
  if (code !== undefined) return Number(code)
  if (/rate[ _]?limit|too[ _]many[ _]requests/i.test(text)) return 429
  if (/authentication_error|permission_error/.test(text)) return 401
  if (/not_found_error/.test(text)) return 404

  return invalid.test(text) ? 400 : 500
}

/** Milliseconds that the endpoint asks us to wait, by its headers or else in words. */
const askedWait = ({ headers }: Refusal, words: string, now: number): number | undefined => {
  const number = (text: string | undefined): number => (text?.trim() ? Number(text) : Number.NaN)
  const [, amount, unit] = /(?:retry|try again) (?:in|after) ([\d.]+) ?(ms|s|seconds?)\b/i.exec(words) ?? []
  const after = headers["retry-after"]

  return [
    number(headers["retry-after-ms"]),
    number(after) * 1000,
    Date.parse(after ?? "") - (Date.parse(headers.date ?? "") || now),
    number(amount) * (unit === "ms" ? 1 : 1000),
  ].find(Number.isFinite)
}

/** Whether a 429 is for a request that alone is over the tokens allowed in a minute. */
const neverAllowed = (text: string, promptTokens: number): boolean =>
  /request too large/i.test(text) || Number(/input_token_count, limit: (\d+)/.exec(text)?.[1]) < promptTokens

type Diagnosis = readonly [reason: LlmError["reason"], nextStep: string]

const diagnose = (status: number, text: string, asksToWait: boolean, circumstances: Circumstances): Diagnosis => {
  const { promptTokens, advice = usualAdvice } = circumstances
  const outOfQuota = emptyQuota.test(text) || (/exceeded your current quota/i.test(text) && !asksToWait)

  if (status === 402 || outOfQuota) return ["Denied", "Check the account's quota and billing."]
  if (status === 403 && /moderat|flagged|content.(filter|polic)/i.test(text)) return ["Rejected", ""]
  if (status === 401 || status === 403) return ["Denied", advice.access]
  if (status !== 429 && noTools.test(text))
    return ["Rejected", "Turn on the server's tool calling, or use simple_agent, which needs none."]
  if (status === 404 || status === 405) return ["Denied", advice.address]
  if (wrongKeyOrModel.test(text)) return ["Denied", "Check api_key and model in llm.yaml."]
  if (status === 429) return [neverAllowed(text, promptTokens) ? "ContextOverflow" : "RateLimited", ""]
  if (status === 413 || (overflow.test(text) && !longField.test(text))) return ["ContextOverflow", ""]
  if ((status === 408 || status === 409 || status >= 500) && !malformed.test(text)) return ["Unreachable", ""]

  return ["Rejected", "If a parameter is the cause, change it or list it under ignore_kwargs in llm.yaml."]
}

/** OpenAI and Anthropic may say outright whether another try can help, where the status suggests the opposite. */
const corrected = (diagnosis: Diagnosis, shouldRetry: string | undefined): Diagnosis => {
  if (diagnosis[0] === "Rejected" && shouldRetry === "true") return ["Unreachable", ""]
  if (diagnosis[0] === "Unreachable" && shouldRetry === "false") return ["Rejected", "It says not to try again."]

  return diagnosis
}

/** What a refusal means for the request. Those that may pass get their next step from whoever gives up on them. */
export const explainRefusal = (refusal: Refusal, circumstances: Circumstances): LlmError => {
  const { endpoint, now } = circumstances
  const words = wordsOf(refusal.body).replace(/\s+/g, " ").trim() || "no reason given"
  const text = `${words} ${JSON.stringify(refusal.body)}`
  const wait = askedWait(refusal, words, now)

  const diagnosis = diagnose(refusal.status ?? impliedStatus(text), text, wait !== undefined, circumstances)
  const [reason, nextStep] = corrected(diagnosis, refusal.headers["x-should-retry"])
  const answer = `${endpoint} answered ${refusal.status ?? "with an error"}: ${words.replace(/[^.!?]$/, "$&.")}`

  return new LlmError({
    reason,
    message: `${answer} ${nextStep}`.trim(),
    retryAfter: wait === undefined ? undefined : Duration.millis(wait),
  })
}
