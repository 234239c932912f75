import * as Effect from "effect/Effect"
import * as Redacted from "effect/Redacted"
import { beforeEach, describe, expect, it, vi } from "vitest"
import { apiKey, chunk, events, refuse, say, silence } from "../../../support/ModelServer.ts"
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

it("finds llm.yaml by the config, else the variable, else in the home folder", async () => {
  const file = (name: string, context_limit: number) =>
    write(name, { mine: { model: "m", endpoint: "http://127.0.0.1/v1", context_limit } })
  const info = async (more = {}) => (await run(load({ name: "mine", ...more }))).info

  file(usual, 1)
  expect(await info()).toEqual({ name: "mine", id: "m", parameters: {}, contextLimit: 1000 })

  vi.stubEnv("LLM_CONFIG_FILE_PATH", file("by-variable.yaml", 32.768))
  expect((await info()).contextLimit).toBe(32_768)

  file("beside.yaml", 3)
  expect((await info({ llm_config_file_path: "beside.yaml" })).contextLimit).toBe(3000)
})

describe("requests", () => {
  it("have the config's parameters over the entry's, less those ignored or null", async () => {
    const generate_kwargs = {
      ...{ temperature: 1, top_p: 0.5, seed: "7", max_tokens: 50, timeout: 60 },
      ...{ extra_body: { top_k: 20 }, extra_headers: { "X-Api-Key": "gateway-secret" }, extra_query: { v: 2 } },
    }
    const { server, model } = await served(
      { generate_kwargs, ignore_kwargs: ["top_p", "stop", "stream_options"] },
      { temperature: 0, max_tokens: null, stop: ["x"] },
    )
    await run(ask(model))
    const { messages: _messages, tools: _tools, ...parameters } = server.requests[0]

    expect(parameters).toEqual({ model: "scripted-model", stream: true, temperature: 0, seed: 7, top_k: 20 })
    expect(server.paths).toEqual(["/v1/chat/completions?v=2"])
    expect(server.headers[0]).toMatchObject({ authorization: `Bearer ${apiKey}`, "x-api-key": "gateway-secret" })
    expect(model.secrets.map(Redacted.value)).toEqual([apiKey, "gateway-secret"])
    expect(logged).toEqual([])
  })

  it("are described in the model's info, without secrets", async () => {
    const generate_kwargs = { seed: 1, stop: [`x${apiKey}`], extra_body: { api_key: "short" }, top_p: null }
    const { model } = await served({ generate_kwargs, price: { input: 2, output: 8 } }, { seed: 2 })

    expect(model.info).toEqual({
      ...{ name: "mine", id: "scripted-model", contextLimit: 128_000 },
      parameters: { seed: 2, stop: ["x[redacted:api_key]"], api_key: "[redacted:api_key]" },
      price: { input: 2, cachedInput: 2, output: 8 },
    })
  })

  it("go to the endpoints in turn, with the task's id", async () => {
    const servers = [await serve(), await serve(), await serve()]
    const { model } = await served({ endpoints: servers.map(({ url }) => url) })
    for (const task of ["a/b:c", "é 100%", "x\r\ny: z", "\ud83d"]) await run(ask(model, task))

    expect(servers.map(({ headers }) => headers.map((one) => one["x-session-id"]))).toEqual([
      ["a/b:c", "%EF%BF%BD"],
      ["%C3%A9%20100%25"],
      ["x%0D%0Ay:%20z"],
    ])
  })

  it("are tried again after a failure, a cut stream and silence", async () => {
    const script = [
      refuse(429, "Slow down", undefined, { "retry-after-ms": "5" }),
      events([chunk({})], "cut"),
      silence,
      say("Yes"),
    ]
    const { server, model } = await served({}, { timeout: 1 }, script)

    expect((await run(ask(model))).message.text).toBe("Yes")
    expect(server.requests).toHaveLength(4)
    expect(logged).toEqual(["Slow down", "failed", "timed out"].map((words) => expect.stringContaining(words)))
  })

  it("fail without the key that the provider echoes", async () => {
    const { model } = await served({}, {}, [refuse(401, `Incorrect API key: ${apiKey}`)])
    const error = await run(Effect.flip(ask(model)))

    expect(error.message).toContain("Incorrect API key")
    expect(JSON.stringify([error, error.message, error.stack, error.cause, model])).not.toContain(apiKey)
  })
})

describe("OpenAI's variables", () => {
  beforeEach(() => {
    for (const name of ["API_KEY", "ADMIN_KEY", "ORG_ID", "PROJECT_ID"]) vi.stubEnv(`OPENAI_${name}`, `ambient-${name}`)
    vi.stubEnv("OPENAI_CUSTOM_HEADERS", "X-Token: ambient")
  })

  it.each([apiKey, undefined, ""])("never reach an entry's own endpoint, whose key is %j", async (api_key) => {
    const { server, model } = await served({ api_key })
    await run(ask(model))

    expect(JSON.stringify(server.headers)).not.toContain("ambient")
    expect(server.headers[0].authorization).toBe(api_key ? `Bearer ${api_key}` : undefined)
  })

  it("fill in for an entry without an endpoint", async () => {
    const server = await serve()
    vi.stubEnv("OPENAI_BASE_URL", server.url)
    write(usual, { mine: { model: "m" } })
    const model = await run(load())
    await run(ask(model))

    expect(server.headers[0]).toMatchObject({
      authorization: "Bearer ambient-API_KEY",
      "openai-project": "ambient-PROJECT_ID",
    })
    expect(model.secrets.map(Redacted.value)).toEqual(["ambient-API_KEY"])
  })
})

describe("a mistake is explained:", () => {
  it("no llm section", async () => {
    expect(await complaint(null)).toMatch(/run\.yaml.*names no model.*-p llm\.name=/)
  })

  it("no file, with an example that needs only its key", async () => {
    const [sentence, example] = (await complaint({ name: "qwen: 8b" })).split("\n\n")
    expect(sentence).toContain(`There is no llm.yaml at ${write(usual, example)}.`)
    expect(await complaint({ name: "qwen: 8b" })).toMatch(/line 4: .*still the placeholder \[YOUR_API_KEY\]/)
  })

  it.each([
    ["", /no named entries/],
    ["model: m\napi_key: hush-hush", /no named entries/],
    ["mien: {model: m}", /run\.yaml, line 3: .*has no entry "mine"\. Did you mean "mien"\?/],
    ["mine: {model: m}", /no endpoint and no api_key/],
    ["mine: {model: m, tags: [anthropic]}", /set ANTHROPIC_API_KEY/],
    ["mine: {model: m, tags: [vllm]}", /has no endpoint\. Add one/],
    ["mine: {model: m, tags: [azure openai], endpoint: http://127.0.0.1}", /no api_key and no scope/],
    ["mine:", /"mine" is empty/],
  ])("the file %j", async (text, expected) => {
    write(usual, text)

    expect(await complaint()).toMatch(expected)
  })

  it.each([
    ["api_key: [YOUR_API_KEY]", /"mine.api_key" is still the placeholder/],
    ['endpoints: ["[YOUR_ENDPOINT]"]', /"mine.endpoints" is still the placeholder/],
    ['api_key: "hush-hush\u200b"', /cannot go in a header/],
    ['api_key: "hush\\nhush"', /cannot go in a header/],
    ["endpoint: localhost:8000", /not an http or https address/],
    ["endpoint: http://me:hush@localhost/v1", /user name or password/],
    ["endpoints: [http://localhost/v1?key=hush]", /extra_query/],
    ["endpoint: http://localhost/v1/chat/completions", /Remove that part/],
    ["context_limit: 128000", /thousands of tokens/],
    ["context_limt: 128", /Did you mean "context_limit"/],
    ["scope: [YOUR_SCOPE]", /still the placeholder \[YOUR_SCOPE\]/],
    ["tags: [copilot claude]", /cannot sign in to Copilot/],
    ["api: completions", /Change it to "chat" or "responses"/],
    ["price: {input: -1, output: 2}", /"mine.price.input" is -1. Change it to a number of dollars/],
    ["price: {input: 1}", /"mine.price.output" is missing/],
    ["tokenizer_kwargs: {local_files_only: 3}", /true or false/],
    [`endpoints: [\${FIRST}, \${SECOND}]`, /a variable needs quotes/],
    ["generate_kwargs: {temperature: '0,5'}", /Change it to a number/],
    ["model: again", /duplicate of line 2/],
    ["\tapi_key: hush", /tab/],
    ["generate_kwargs: {max_tokens: many}", /"mine.generate_kwargs.max_tokens" is/],
    ["generate_kwargs: {extra_headers: {X Y: hush}}", /cannot name a header/],
  ])("%s", async (line, expected) => {
    write(usual, `mine:\n  model: m\n  ${line}\n`)
    const message = await complaint()

    expect(message).toContain("llm.yaml, line 3: ")
    expect(message).toMatch(expected)
    expect(message).not.toContain("hush")
  })

  it("an entry's key in the run's config", async () => {
    await served()

    expect(await complaint({ name: "mine", context_limit: 8 })).toMatch(
      /run\.yaml, line 4: "context_limit" is no parameter/,
    )
  })
})
