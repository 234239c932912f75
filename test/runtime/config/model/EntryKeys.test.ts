// biome-ignore-all lint/suspicious/noTemplateCurlyInString: llm.yaml names its variables so.
import * as Effect from "effect/Effect"
import * as Redacted from "effect/Redacted"
import { describe, expect, it, vi } from "vitest"
import { opening } from "../../../support/Conversations.ts"
import { refuse, say } from "../../../support/ModelServer.ts"
import {
  ask,
  complaint,
  load,
  logged,
  run,
  serve,
  served,
  useScratchHome,
  usual,
  write,
} from "../../../support/models/ModelHome.ts"

useScratchHome()

/** The first request of a model, in whichever API. */
const requestOf = async (entry: (origin: string) => object | undefined, name = "mine") => {
  const server = await serve(() => refuse(401, "Seen."))
  const mine = entry(new URL(server.url).origin)
  if (mine !== undefined) write(usual, { mine })

  await run(Effect.flip(ask(await run(load({ name })))))

  return { path: server.paths[0], headers: server.headers[0], body: server.requests[0] }
}

const exporting = (variables: Record<string, string>) => (origin: string) => {
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value.replace("ORIGIN", origin))

  return undefined
}

describe("the provider", () => {
  const azure = { tags: ["gpt-4o", "azure openai"], api_version: "2024-10-21", scope: "[YOUR_SCOPE]" }

  it.each([
    [{ tags: ["Anthropic", "H100"] }, "/chat/completions", { authorization: "Bearer key" }],
    [{ api: "responses" }, "/responses", { authorization: "Bearer key" }],
    [{ tags: ["anthropic"], tokenizer: "m" }, "/v1/messages", { "x-api-key": "key" }],
    [azure, "/openai/deployments/m/chat/completions?api-version=2024-10-21", { "api-key": "key" }],
  ])("of %j is at %s", async (entry, path, headers) => {
    expect(await requestOf((endpoint) => ({ model: "m", endpoint, api_key: "key", ...entry }))).toMatchObject({
      path,
      headers,
    })
    expect(logged).toEqual([])
  })

  it("never gets the user's Anthropic key at an entry's own endpoint", async () => {
    vi.stubEnv("ANTHROPIC_API_KEY", "ambient-key")
    const { headers } = await requestOf((endpoint) => ({ model: "m", endpoint, tags: ["anthropic"] }))

    expect(JSON.stringify(headers)).not.toContain("ambient")
  })

  it("of Azure with a scope needs no key", async () => {
    const { model } = await served({ ...azure, scope: "api://mine/.default", api_key: "[YOUR_API_KEY]" })

    expect([model.secrets, logged]).toEqual([[], []])
  })
})

describe("a name without an entry", () => {
  const both = {
    OPENAI_BASE_URL: "ORIGIN/v1",
    OPENAI_API_KEY: "o",
    ANTHROPIC_BASE_URL: "ORIGIN",
    ANTHROPIC_API_KEY: "a",
  }

  it.each([
    ["org/qwen3:8b", both, "/v1/chat/completions", { authorization: "Bearer o" }],
    ["llama", { OPENAI_API_BASE: "ORIGIN/api" }, "/api/chat/completions", {}],
    ["claude-x", both, "/v1/messages", { "x-api-key": "a" }],
    ["claude-x", { ...both, ANTHROPIC_API_KEY: "" }, "/v1/chat/completions", { authorization: "Bearer o" }],
    ["kimi", { ...both, OPENAI_BASE_URL: "" }, "/v1/messages", { "x-api-key": "a" }],
  ])("%s is a model's id with %j", async (model, variables, path, headers) => {
    expect(await requestOf(exporting(variables), model)).toMatchObject({ path, headers, body: { model } })
    expect(logged).toEqual([])
  })

  it("is taken for a slip where there is only a key, unless it is that provider's", async () => {
    vi.stubEnv("OPENAI_API_KEY", "key")
    write(usual, { mine: { model: "m" } })

    expect(await complaint({ name: "mien" })).toContain('Did you mean "mine"?')
    expect((await run(load({ name: "gpt-5" }))).info.id).toBe("gpt-5")
    expect(logged).toEqual([expect.stringContaining('has no entry "gpt-5"')])
  })

  it("gets a warning if the file was named and is not there", async () => {
    await requestOf(exporting({ ...both, LLM_CONFIG_FILE_PATH: "absent.yaml" }))

    expect(logged).toEqual([expect.stringMatching(/LLM_CONFIG_FILE_PATH names .*absent.yaml/)])
  })
})

describe("variables in values", () => {
  const text = (url: string) =>
    [
      "mine:",
      "  model: ${VERSION}",
      `  endpoint: ${url.replace("127.0.0.1", "${HOST}")}`,
      "  api_key: ${PLAIN}",
      "  context_limit: ${LIMIT:-8}",
      "  generate_kwargs:",
      "    max_tokens: ${MAX_TOKENS}",
      "    user: café ${TEAM_SECRET} $${HOST} $HOST",
      "other: {model: '${UNSET}'}",
    ].join("\n")
  const variables = {
    VERSION: "3.10",
    HOST: "127.0.0.1",
    PLAIN: "a$&#: ${b}",
    MAX_TOKENS: "50",
    TEAM_SECRET: "hush-hush",
  }

  it.each([
    ["UTF-8", (clean: string) => Buffer.from(clean)],
    ["UTF-16 and CRLF", (clean: string) => Buffer.from(`\ufeff${clean.replaceAll("\n", "\r\n")}`, "utf16le")],
    ["Windows-1252", (clean: string) => Buffer.from(clean, "latin1")],
  ])("are filled in, in a file saved as %s", async (_, save) => {
    const server = await serve()
    exporting(variables)("")
    write(usual, save(text(server.url)))
    const model = await run(load())
    await run(ask(model))

    expect(server.requests[0]).toMatchObject({ model: "3.10", max_tokens: 50, user: "café hush-hush ${HOST} $HOST" })
    expect(server.headers[0].authorization).toBe(`Bearer ${variables.PLAIN}`)
    expect(model.secrets.map(Redacted.value)).toEqual([variables.PLAIN, "hush-hush"])
    expect(model.info.contextLimit).toBe(8000)
    expect(JSON.stringify(model.info)).not.toContain("hush")
  })

  it("are named when unset, and not quoted when secret", async () => {
    write(usual, "mine:\n  model: m\n  context_limit: ${MY_SECRET}")
    expect(await complaint()).toMatch(/line 3: "mine.context_limit" needs the variable MY_SECRET/)

    vi.stubEnv("MY_SECRET", "hush-hush")
    expect(await complaint()).toMatch(/line 3: .*redacted:MY_SECRET.*a number/)
  })
})

it.each([
  [{ enable_thinking: false }, { enable_thinking: false }],
  [{ enable_thinking: true, thinking_param_name: "thinking" }, { thinking: true }],
  [
    {
      enable_thinking: true,
      generate_kwargs: { extra_body: { chat_template_kwargs: { enable_thinking: false, a: 1 } } },
    },
    { enable_thinking: false, a: 1 },
  ],
  [{}, undefined],
])("vLLM's template is told of %j", async (entry, expected) => {
  const { body } = await requestOf((endpoint) => ({ model: "m", endpoint, tags: ["vllm"], ...entry }))

  expect(body.chat_template_kwargs).toEqual(expected)
  expect(logged).toEqual([])
})

it("a model without a system prompt gets it from the user, and its reasoning is parted from its answer", async () => {
  const entry = { system_prompt_support: false, reasoning_end_token: "</think>" }
  const { server, model } = await served(entry, {}, [say("Hmm.\n</think>\n\nYes.")])

  expect((await run(ask(model))).message).toMatchObject({ reasoning: "Hmm.", text: "Yes." })
  expect(server.requests[0].messages).toEqual([{ role: "user", content: opening.map(({ text }) => text).join("\n\n") }])
})

it.each([
  [{ api_version: "1", scope: "s", enable_thinking: true }, ["api_version", "scope", "enable_thinking"]],
  [{ tags: ["azure openai"], api_version: "1", scope: "s" }, ["scope"]],
  [{ tags: ["anthropic"], api: "responses", reasoning_end_token: "x" }, ["api", "reasoning_end_token"]],
  [
    { tokenizer: "gpt-4o", apply_chat_template: true, tokenizer_kwargs: { revision: "v1" } },
    ["apply_chat_template", "tokenizer_kwargs.revision"],
  ],
  [
    {
      tags: ["vllm"],
      thinking_param_name: "t",
      tokenizer_kwargs: { trust_remote_code: true, revision: "v1", legacy: false },
    },
    ["thinking_param_name", "tokenizer_kwargs.legacy", "tokenizer_kwargs.trust_remote_code"],
  ],
  [{ trust_remote_code: true, endpoints: ["http://127.0.0.1/v1"], scope: null }, ["endpoint", "trust_remote_code"]],
])("in %j, each of %j gets one warning", async (entry, keys) => {
  await served(entry)

  expect(logged.map((line) => /line \d+: "mine\.(\S+)" has no effect/.exec(line)?.[1]).toSorted()).toEqual(
    keys.toSorted(),
  )
})
