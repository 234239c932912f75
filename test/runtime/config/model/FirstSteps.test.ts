import { readFileSync, statSync } from "node:fs"
import { join } from "node:path"
import * as Effect from "effect/Effect"
import { describe, expect, it, vi } from "vitest"
import { parse } from "yaml"
import { checkModel } from "../../../../src/runtime/config/model/ModelCheck.ts"
import { writeTemplate } from "../../../../src/runtime/config/model/ModelTemplate.ts"
import { apiKey, call, refuse, say, silence } from "../../../support/ModelServer.ts"
import {
  configWith,
  home,
  load,
  logged,
  run,
  served,
  useScratchHome,
  usual,
  write,
} from "../../../support/models/ModelHome.ts"

useScratchHome()

describe("dg init", () => {
  it("writes a private file whose every entry is sound", async () => {
    const path = join(home, usual)
    for (const name of ["OPENAI", "ANTHROPIC", "AZURE_OPENAI"]) vi.stubEnv(`${name}_API_KEY`, "key")
    vi.stubEnv("AZURE_OPENAI_ENDPOINT", "http://127.0.0.1")

    expect(await run(writeTemplate(path))).toBe(true)
    expect(statSync(path).mode & 0o777).toBe(0o600)

    const names = Object.keys(parse(readFileSync(path, "utf8")))
    for (const name of names) await run(load({ name }))

    expect([names.length, logged]).toEqual([5, []])
  })

  it("overwrites nothing, and explains a path that cannot be written", async () => {
    const path = write(usual, "mine")

    expect([await run(writeTemplate(path)), readFileSync(path, "utf8")]).toEqual([false, "mine"])
    for (const wrong of [home, join(path, "llm.yaml")]) {
      expect((await run(Effect.flip(writeTemplate(wrong)))).message).toContain("Set LLM_CONFIG_FILE_PATH")
    }
  })
})

describe("dg doctor", () => {
  const check = (needsTools = true) =>
    Effect.flatMap(configWith(), (loaded) => checkModel(loaded, { needsTools })).pipe(
      Effect.match({ onSuccess: (fact) => `ok ${fact}`, onFailure: ({ message }) => `failed ${message}` }),
      run,
    )

  it.each([
    [/^ok .*tool calling works/, [call("echo", { text: "ready" })]],
    [/^failed .*without a call.*simple_agent, which needs none/, [say("Ready.")]],
    [/^failed .*no JSON object/, [call("echo", "{")]],
    [/^failed .*raise max_tokens/, [{ text: "I", finishReason: "length" }]],
    [/^failed .*--enable-auto-tool-choice.*simple_agent/, [refuse(400, "Needs --enable-auto-tool-choice"), say("Yes")]],
    [/^failed .*--jinja.*simple_agent/, [refuse(500, "tools param requires --jinja flag"), say("Yes")]],
    [/^failed (?!.*simple_agent).*temperature/, Array(2).fill(refuse(400, "No temperature"))],
    [/^failed .*Wrong key \[redacted/, [refuse(401, `Wrong key ${apiKey}`)]],
    [/^failed .*Busy.*server is up/, [refuse(503, "Busy")]],
    [/^failed .*Slow down.*would wait/, [refuse(429, "Slow down")]],
  ])("says %s, with no retry", async (expected, script) => {
    const { server } = await served({}, {}, script)

    expect(await check()).toMatch(expected)
    expect(server.requests).toHaveLength(script.length)
  })

  it("gives up on silence", async () => {
    await served({ generate_kwargs: { timeout: 0.2 } }, {}, silence)

    expect(await check()).toMatch(/^failed .*timed out/)
  })

  it("passes a model without tool calling for simple_agent, and tries its tokenizer", async () => {
    await served({ tokenizer: "./absent" }, {}, [say("Ready.")])

    expect(await check(false)).toMatch(/^ok .*simple_agent needs none/)
    expect(logged).toEqual([expect.stringContaining("cannot be had")])
  })
})
