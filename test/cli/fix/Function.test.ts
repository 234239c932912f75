import { execFile } from "node:child_process"
import { readFileSync } from "node:fs"
import { promisify } from "node:util"
import * as Effect from "effect/Effect"
import { expect, it, onTestFinished, vi } from "vitest"
import { fixCode } from "../../../src/index.ts"
import { openLab, writeTree } from "../../support/Lab.ts"
import { refuse, say } from "../../support/ModelServer.ts"
import { slow } from "../../support/Thorough.ts"

const [wrong, right] = ["def half(n):\n    return n // 2\n", "def half(n):\n    return n / 2"]
const tests = "assert half(5) == 2.5\n"
const candidate = (code: string) => say(`<<<FIXED_CODE_START>>>\n${code}\n<<<FIXED_CODE_END>>>`)

it("takes its settings from .env, and prints the fixed code alone", async () => {
  const lab = await openLab({
    files: { "half.py": wrong, "check.py": `from half import half\n${tests}` },
    script: [candidate(right)],
  })
  const { endpoint, api_key } = lab.model.entry
  writeTree(lab.root, {
    ".env": `\uFEFFexport OPENAI_API_BASE="${endpoint}"\r\nOPENAI_API_KEY=${api_key} # ours\r\nMODEL_NAME='small'\r\n`,
  })
  lab.env.OPENAI_API_KEY = "sk-the-users-own-key-0000"

  const { code, stdout, stderr } = await lab.dg("fix", "--code", "repo/half.py", "--tests", "repo/check.py")

  expect([code, stdout, lab.model.faults], stderr).toEqual([0, `${right}\n`, []])
  expect(lab.model.requests).toMatchObject([{ model: "small", temperature: 0.1 }])
})

it("fixCode gives the result, and fails where there is no verdict", async () => {
  const lab = await openLab({
    script: [candidate("raise SystemExit"), candidate(right), refuse(404, "No such thing.")],
  })
  vi.stubEnv("HOME", lab.root)
  vi.stubEnv("XDG_STATE_HOME", lab.root)
  onTestFinished(() => void vi.unstubAllEnvs())

  const { endpoint, api_key: apiKey } = lab.model.entry
  const fixing = fixCode({ code: wrong, tests, model: "small", endpoint, apiKey })

  expect(await Effect.runPromise(fixing)).toMatchObject({ is_fixed: true, first_pass: false, iterations: 2 })
  expect(await Effect.runPromise(Effect.flip(fixing))).toMatchObject({
    _tag: "FixError",
    message: expect.stringContaining("No such thing"),
  })
})

slow("the docs' program runs", async () => {
  const lab = await openLab({ script: [candidate(right)] })
  const program = /```ts\n([^`]+)```/.exec(readFileSync("docs/fix.md", "utf8"))[1]
  const env = { ...lab.env, MODEL_NAME: "scripted" }
  const { stdout } = await promisify(execFile)(process.execPath, ["--input-type=module", "--eval", program], { env })

  expect(stdout).toContain(`true ${right}`)
})
