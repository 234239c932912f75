import { join } from "node:path"
import * as Effect from "effect/Effect"
import { expect, it, vi } from "vitest"
import type { Model } from "../../../../src/runtime/config/model/LoadModel.ts"
import { conversation, opening } from "../../../support/Conversations.ts"
import { type ChatRequest, chunk, events, refuse } from "../../../support/ModelServer.ts"
import { hubToken, startHub } from "../../../support/models/HubServer.ts"
import { ask, home, logged, run, served, useScratchHome, write } from "../../../support/models/ModelHome.ts"

useScratchHome()

/** A tokenizer with a token for each character, and one for `<|end|>`. */
const definition = JSON.stringify({
  ...{ normalizer: null, pre_tokenizer: null, post_processor: null, decoder: null },
  added_tokens: [{ id: 1, content: "<|end|>", special: true, normalized: false }],
  model: { type: "BPE", vocab: { "?": 0 }, merges: [], unk_token: "?" },
})

/** Each message costs its text, 50 dashes and the end token. */
const template = `{% for m in messages %}{{ m.content }}${"-".repeat(50)}{{ eos_token }}{% endfor %}{% if think %}hmm{% endif %}`
const config = (chat_template?: unknown) => JSON.stringify({ eos_token: { content: "<|end|>" }, chat_template })
const rendered = (texts: ReadonlyArray<string>) => texts.reduce((sum, text) => sum + text.length + 51, 0)
const openingSize = rendered(opening.map(({ text }) => text))

const withoutUsage = () => events([chunk({ content: "Yes." }, "stop"), "[DONE]"])

const count = (model: Model, text = "hello world") =>
  run(Effect.flatMap(model.open({ taskId: "task" }), (llm) => llm.tokenCounter).pipe(Effect.scoped)).then((one) =>
    one(text),
  )

const inFolder = (files: Record<string, string>, folder = "tokens") => {
  for (const [name, text] of Object.entries({ "tokenizer.json": definition, ...files }))
    write(`${folder}/${name}`, text)

  return join(home, folder)
}

it("a vllm entry's tokenizer comes from the Hub at its first use, and then from the cache", async () => {
  const hub = await startHub({ "private/model": { "sub/tokenizer.json": definition } })
  vi.stubEnv("HF_ENDPOINT", hub.url)
  const tokenizer_kwargs = { revision: "refs/pr/1", subfolder: "sub", token: hubToken }
  const entry = { model: "private/model", tags: ["vllm"], tokenizer_kwargs }

  const { model } = await served(entry)
  await run(ask(model))
  expect(hub.requests).toEqual([])
  expect(model.info.tokenizer).toEqual({ name: "private/model", revision: "refs/pr/1", subfolder: "sub" })

  expect(await Promise.all([count(model), count(model, "a<|end|>")])).toEqual([11, 2])
  expect(hub.requests.map(({ method }) => method)).toEqual(["HEAD", "GET", "HEAD"])

  hub.close()
  const offline = await served({ ...entry, tokenizer_kwargs: { ...tokenizer_kwargs, local_files_only: true } })
  expect(await count(offline.model)).toBe(11)
  expect(logged).toEqual([])
})

it.each(["~/.config/debug_gym/tokens", "tokens", "./tokens/tokenizer.json"])(
  "reads the folder %s",
  async (tokenizer) => {
    inFolder({}, ".config/debug_gym/tokens")

    expect(await count((await served({ tokenizer })).model)).toBe(11)
  },
)

it("an OpenAI model's name picks its encoding", async () => {
  const counts = []
  for (const tokenizer of ["gpt-4", "gpt-4o", "o1-mini"])
    counts.push(await count((await served({ tokenizer })).model, "नमस्ते"))

  expect(counts).toEqual([6, 4, 4])
  expect(logged).toEqual([])
})

it.each([
  ["owner/absent", /HF_TOKEN/],
  ["owner/old", /no file tokenizer.json/],
  ["owner/page", /no JSON object/],
  ["owner/odd", /not understood/],
  ["./absent", /There is no file .*absent.tokenizer.json/],
])("the tokenizer %s gets one warning, and the default counts", async (tokenizer, cause) => {
  const hub = await startHub({
    "owner/old": {},
    "owner/page": { "tokenizer.json": "<html>" },
    "owner/odd": { "tokenizer.json": "{}" },
  })
  vi.stubEnv("HF_ENDPOINT", hub.url)
  const { model } = await served({ tokenizer })

  expect([await count(model), await count(model)]).toEqual([2, 2])
  expect(logged).toEqual([expect.stringMatching(cause)])
})

it.each([
  ["the config", { "tokenizer_config.json": config(template) }, {}],
  ["a list", { "tokenizer_config.json": config([{ name: "default", template }]) }, {}],
  ["its own file", { "tokenizer_config.json": config("old"), "chat_template.jinja": template }, {}],
  ["the entry", { "tokenizer_config.json": config("old") }, { chat_template: template }],
])("counts a prompt with the chat template in %s", async (_, files, tokenizer_kwargs) => {
  const thinking = { tags: ["vllm"], enable_thinking: true, thinking_param_name: "think" }
  const entry = { ...thinking, tokenizer: inFolder(files), tokenizer_kwargs, apply_chat_template: true }
  const { model } = await served(entry, {}, withoutUsage)

  expect((await run(ask(model))).usage.input).toBe(openingSize + "hmm".length)
  expect(logged).toEqual([])
})

it.each([
  [undefined, /has no chat template/],
  ["{% if %}", /template fails/],
  ["{{ raise_exception('No system role') }}", /No system role/],
])("the template %j gets one warning", async (broken, cause) => {
  const tokenizer = inFolder({ "tokenizer_config.json": config(broken) })
  const { model } = await served({ tokenizer, apply_chat_template: true }, {}, withoutUsage)
  await run(Effect.zip(ask(model), ask(model)))

  expect(logged).toEqual([expect.stringMatching(cause)])
})

it("with the template, a history is trimmed before the server has to refuse it", async () => {
  const tokenizer = inFolder({ "tokenizer_config.json": config(template) })
  const small = (request: ChatRequest) =>
    rendered(request.messages.map(({ content }) => content ?? "")) > 4000
      ? refuse(400, "Too long.", "context_length_exceeded")
      : withoutUsage()

  const tries = async (apply_chat_template: boolean) => {
    const { server, model } = await served({ tokenizer, apply_chat_template, context_limit: 4 }, {}, small)
    await run(ask(model, "task", conversation(Array(200).fill("ok"))))

    return server.requests.length
  }

  expect(await tries(true)).toBe(1)
  expect(await tries(false)).toBeGreaterThan(1)
})
