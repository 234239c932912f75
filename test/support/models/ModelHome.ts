import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { dirname, join } from "node:path"
import * as Effect from "effect/Effect"
import * as Logger from "effect/Logger"
import { beforeEach, onTestFinished, vi } from "vitest"
import type { Message } from "../../../src/domain/llm/Message.ts"
import { loadConfig } from "../../../src/runtime/config/LoadConfig.ts"
import { loadModel, type Model } from "../../../src/runtime/config/model/LoadModel.ts"
import { opening, tools } from "../Conversations.ts"
import { type Script, startModelServer } from "../ModelServer.ts"

export let home: string

/** The messages of the test's log. */
export const logged: Array<string> = []

/** Gives each test of a file a home folder of its own, and none of the user's model variables. */
export const useScratchHome = () =>
  beforeEach(() => {
    home = mkdtempSync(join(tmpdir(), "dg-model-"))
    logged.length = 0

    for (const name of Object.keys(process.env)) {
      if (/^(OPENAI|ANTHROPIC|AZURE|HF|LLM|XDG)_|_proxy$/i.test(name)) vi.stubEnv(name, undefined)
    }
    vi.stubEnv("HOME", home)
    vi.stubEnv("HF_ENDPOINT", "no address, so that no test reaches the real Hub")

    return () => {
      vi.unstubAllEnvs()
      rmSync(home, { recursive: true })
    }
  })

export const usual = ".config/debug_gym/llm.yaml"

export const write = (name: string, content: string | object) => {
  const path = join(home, name)
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(
    path,
    typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content, null, 1),
  )

  return path
}

const logger = Logger.replace(
  Logger.defaultLogger,
  Logger.make(({ message }) => logged.push(String(message))),
)

export const run = <A, E>(effect: Effect.Effect<A, E>) => Effect.runPromise(Effect.provide(effect, logger))

export const configWith = (llm: object | null = { name: "mine" }) =>
  loadConfig({ file: write("run.yaml", { llm, dataset: { type: "starter" } }), overrides: [] })

export const load = (llm?: object | null) => Effect.flatMap(configWith(llm), loadModel)

export const complaint = async (llm?: object | null) => (await run(Effect.flip(load(llm)))).message

export const ask = (model: Model, taskId = "task", messages: ReadonlyArray<Message> = opening) =>
  Effect.scoped(Effect.flatMap(model.open({ taskId }), (llm) => llm.complete({ messages, tools })))

export const serve = async (script?: Script) => {
  const server = await startModelServer(script)
  onTestFinished(server.close)

  return server
}

/** A server, and the model of an entry for it. */
export const served = async (entry = {}, llm = {}, script?: Script) => {
  const server = await serve(script)
  write(usual, { mine: { ...server.entry, ...entry }, unfilled: { api_key: "[YOUR_API_KEY]", tags: ["anthropic"] } })

  return { server, model: await run(load({ name: "mine", ...llm })) }
}
