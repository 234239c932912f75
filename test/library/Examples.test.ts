import { execFile } from "node:child_process"
import { copyFileSync, readFileSync } from "node:fs"
import { join, resolve } from "node:path"
import { promisify } from "node:util"
import { expect, it } from "vitest"
import { openLab, play } from "../support/Lab.ts"
import { call, promptOf, say } from "../support/ModelServer.ts"
import { slow } from "../support/Thorough.ts"

const example = (name: string) => resolve("examples", name)
const node = async (lab, ...words) =>
  (await promisify(execFile)(process.execPath, words, { cwd: lab.root, env: lab.env })).stdout

const { moves } = JSON.parse(readFileSync("tasks/demo.json", "utf8"))
const cure = call("edit", moves.find(({ tool }) => tool === "edit").arguments)
const spreadsheet = { type: "starter", problems: "spreadsheet" }

it("the step loop stops at its breakpoint, and grades the unchanged code", async () => {
  const output = await node(await openLab(), example("step-loop.js"))

  expect(output).toMatch(/Paused at sheet.py:26[\s\S]+4 of 6 tests pass/)
})

slow("the custom tool works from a folder in which nothing is installed, and replays", async () => {
  const lab = await openLab({
    files: { "main.py": "class A:\n    def b(self): ...\nraise SystemExit(1)\n", "empty.py": "" },
    script: [call("outline", { path: "main.py" }), call("outline", { path: "empty.py" }), call("outline")],
    config: { plugins: ["./mine.mjs"], tools: ["outline", "submit"] },
  })
  copyFileSync(example("custom-tool.js"), join(lab.root, "mine.mjs"))

  expect(await lab.run()).toMatchObject({ code: 0 })
  expect(lab.seen).toEqual([
    "1: class A:\n2:     def b(self): ...",
    "empty.py defines nothing. Try another file.",
    expect.stringContaining('"path" is missing'),
  ])
  expect(await lab.dg("replay", lab.file("trajectory.jsonl"))).toMatchObject({ code: 0 })
})

it("the composed agent hands only its report from the finder to the fixer", async () => {
  const lab = await play({
    script: [call("pdb", { command: "p 6 * 7000" }), say("Line 29 comes too late."), cure],
    config: { plugins: [example("find-then-fix.js")], agent: { type: "find_then_fix" }, dataset: spreadsheet },
  })
  const [, finding, fixing] = lab.model.requests

  expect(finding.tools.map((tool) => tool.function.name)).toEqual(["view", "pdb", "grep"])
  expect([finding, fixing].map((request) => promptOf(request).includes("42000"))).toEqual([true, false])
  expect(promptOf(fixing)).toContain("Line 29 comes too late.")
  expect(lab.result("spreadsheet")).toMatchObject({ status: "resolved", agent: "find_then_fix", steps: 4 })
})

slow("best of n pays once for the opening, and picks the fork that fixed it", async () => {
  let forks = 0
  const lab = await openLab({
    script: ({ messages }) => {
      const step = messages.filter(({ role }) => role === "assistant").length
      if (step < 2) return call("listdir")

      return step === 2 && ++forks === 2 ? cure : call("submit")
    },
  })
  const [, patch] = /^resolved: (.*)$/m.exec(await node(lab, example("best-of-n.js"), "scripted"))

  expect(readFileSync(patch, "utf8")).toContain("+++ b/sheet.py")
  expect(lab.model.requests).toHaveLength(2 + 3 + 1)
})

slow("the plugin's benchmark runs on its terminal", async () => {
  const lab = await play({
    script: [
      call("bash", { command: "python -c 'import os; print(os.nice(0))'; echo 'half = lambda n: n / 2' > lib.py" }),
    ],
    config: {
      plugins: [example("benchmark-and-terminal.js")],
      dataset: { type: "one_liners", problems: "half" },
      terminal: { type: "nice", options: { level: 19 } },
    },
  })

  expect(lab.seen[0].trim()).toBe("19")
  expect(lab.result("half").status).toBe("resolved")
})
