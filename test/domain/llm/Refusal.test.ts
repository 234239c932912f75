import * as Duration from "effect/Duration"
import { expect, it } from "vitest"
import { explainRefusal } from "../../../src/domain/llm/Refusal.ts"

const now = Date.parse("2026-01-01T00:00:00Z")
const explain = (status: number | undefined, body: unknown, headers = {}, promptTokens = 1000) =>
  explainRefusal({ status, body, headers }, { endpoint: "http://model", now, promptTokens })

const error = (message: string, more = {}) => ({ error: { message, ...more } })
const perMinute = error("You exceeded your current quota. input_token_count, limit: 250000. Please retry in 9s.")

it.each([
  [408, "", "Unreachable"],
  [409, "", "Unreachable"],
  [502, "<html>Bad gateway</html>", "Unreachable"],
  [529, error("Overloaded"), "Unreachable"],
  [429, error("Slow down"), "RateLimited"],
  [429, error("Too many tokens a minute. Reduce the length of the prompt or try later."), "RateLimited"],
  [429, perMinute, "RateLimited"],
  [429, error("No.", { code: "insufficient_quota" }), "Denied"],
  [429, error("You exceeded your current quota"), "Denied"],
  [429, error("Retry in 9s", { details: [{ quotaId: "RequestsPerDayPerProject" }] }), "Denied"],
  [429, error("Request too large for gpt on tokens per min"), "ContextOverflow"],
  [429, error("No.", { details: { error_code: "enforced_spend_limit_reached" } }), "Denied"],
  [400, error("You have reached your specified API usage limits."), "Denied"],
  [400, error("input length and `max_tokens` exceed context limit: 190000 + 16000 > 200000"), "ContextOverflow"],
  [undefined, error("No.", { type: "billing_error" }), "Denied"],
  [undefined, error("model: none", { type: "not_found_error" }), "Denied"],
  [undefined, { message: "Flagged", code: "invalid_prompt" }, "Rejected"],
  [undefined, { message: "Flagged", code: "bio_policy" }, "Rejected"],
  [undefined, { message: "Flagged", code: "misalignment_policy_violation" }, "Rejected"],
  [undefined, { message: "Too Many Requests", code: "too_many_requests" }, "RateLimited"],
  [400, error("Invalid 'input[3].output': string too long.", { code: "string_above_max_length" }), "ContextOverflow"],
  [401, error("Wrong key"), "Denied"],
  [402, error("Pay"), "Denied"],
  [403, "", "Denied"],
  [404, { detail: "Not Found" }, "Denied"],
  [400, [error("API key not valid.")], "Denied"],
  [400, error("No.", { code: "context_length_exceeded" }), "ContextOverflow"],
  [400, { object: "error", message: "The prompt is longer than the maximum model length" }, "ContextOverflow"],
  [500, error("the request exceeds the available context size"), "ContextOverflow"],
  [413, "<html></html>", "ContextOverflow"],
  [400, error("Unsupported value: temperature"), "Rejected"],
  [undefined, { message: "Provider returned error", code: 429 }, "RateLimited"],
  [undefined, { message: "Bad value", type: "invalid_request_error" }, "Rejected"],
  [undefined, "The engine died", "Unreachable"],
])("%s with %j is %s", (status, body, reason) => {
  expect(explain(status, body).reason).toBe(reason)
})

it.each([
  [400, "true", "Unreachable"],
  [500, "false", "Rejected"],
  [401, "true", "Denied"],
])("%s with x-should-retry: %s is %s", (status, says, reason) => {
  expect(explain(status, error("No."), { "x-should-retry": says }).reason).toBe(reason)
})

it("takes a prompt that alone is over a minute's tokens for an overflow", () => {
  expect(explain(429, perMinute, {}, 300_000).reason).toBe("ContextOverflow")
})

it.each([
  [{ "retry-after": "2" }, "", 2000],
  [{ "retry-after": "0.5" }, "", 500],
  [{ "retry-after": "2", "retry-after-ms": "1250" }, "", 1250],
  [{ "retry-after": "Thu, 01 Jan 2026 00:00:30 GMT" }, "", 30_000],
  [{ "retry-after": "Thu, 01 Jan 2026 05:00:30 GMT", date: "Thu, 01 Jan 2026 05:00:20 GMT" }, "", 10_000],
  [{ "retry-after": "Wed, 31 Dec 2025 00:00:00 GMT" }, "", 0],
  [{}, "Please try again in 1.5s.", 1500],
  [{ "retry-after": "soon" }, "", undefined],
])("%j and %j ask for %s ms", (headers, message, wait) => {
  const { retryAfter } = explain(429, error(message), headers)

  expect(retryAfter && Duration.toMillis(retryAfter)).toBe(wait)
})

it("gives the provider's words and the next step", () => {
  const routed = error("Provider returned error", { metadata: { raw: "No such\nmodel" } })

  expect(explain(404, routed).message).toBe(
    "http://model answered 404: Provider returned error No such model. Check model and endpoint in llm.yaml; most end in /v1.",
  )
})
