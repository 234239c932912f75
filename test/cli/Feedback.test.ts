import { readFileSync } from "node:fs"
import { expect, it } from "vitest"
import { functionsChanged } from "../../src/domain/task/PatchPlaces.ts"
import { openLab, play, writeTree } from "../support/Lab.ts"
import { call } from "../support/ModelServer.ts"
import { slow } from "../support/Thorough.ts"

const lib = "class Shop:\n    def price(self):\n        return 1\n\n\ndef tax():\n    return 3\n"
const tests =
  "from lib import *\ndef test_price():\n    assert Shop().price() == 2\ndef test_tax():\n    assert tax() == 3\n"
const gold = "--- a/lib.py\n+++ b/lib.py\n@@ -3 +3 @@\n-        return 1\n+        return 2\n"
const entrypoint = "python -m pytest -q"

const script = [
  call("edit", { path: "lib.py", new_code: lib.replace("1", "2").replace("3", "4") }),
  call("bash", { command: "echo note > notes.txt" }),
  call("eval"),
  call("eval"),
]

const episode = async (feedback_type) => {
  const lab = await openLab({
    script,
    config: { plugins: ["./mine.js"], dataset: { type: "mine" }, env: { feedback_type } },
  })
  const task = { instructions: "Fix it.", files: { "lib.py": lib, "test_lib.py": tests }, entrypoint, goldPatch: gold }
  writeTree(lab.root, {
    "rows.jsonl": '{"id": "repo"}\n',
    "mine.js": `import * as Schema from "effect/Schema"
      import { Benchmark } from "debug-gym-ts"
      const row = Schema.Struct({ id: Schema.String })
      export default { benchmarks: { mine: Benchmark.make({ origin: { path: "rows.jsonl" }, row, id: "id", task: () => (${JSON.stringify(task)}) }) } }`,
  })
  const { code, stderr } = await lab.run()
  expect(code, stderr).toBe(0)

  return { ...lab, told: lab.seen.slice(2, 4).map((text) => /\nFeedback: (.*)$/.exec(text)?.[1]) }
}

it("eval tells all five kinds, and the result is marked as hinted", async () => {
  const lab = await episode("a")
  const [score, hints] = [
    "You have 1 of 2 points, and the code is not fixed yet.",
    "The known fix changes lib.py (in Shop.price). You changed notes.txt, which the known fix leaves alone.",
  ]

  expect(lab.told).toEqual([
    `${score} Newly passing: test_lib.py::test_price. Newly broken: test_lib.py::test_tax. ${hints}`,
    `${score} ${hints}`,
  ])
  expect(JSON.stringify(lab.model.requests[0])).not.toContain("known fix")
  expect(lab.result().hinted).toBe(true)
  expect((await lab.dg("report", lab.output)).stdout).toMatch(/Hinted +1 episode/)
})

slow("hindsight is no hint", async () => {
  const lab = await episode("hn")

  expect(lab.told).toEqual(["Newly broken: test_lib.py::test_tax.", undefined])
  expect(readFileSync(lab.file("result.json"), "utf8")).not.toContain("hinted")
})

it("a task without a gold patch refuses a hint, and gives the rest", async () => {
  const lab = await play({ script: [call("eval")], config: { env: { feedback_type: "a" } } })

  expect([lab.seen[0], lab.result().hinted]).toEqual([
    expect.stringMatching(/Feedback: You have 0 of 1[^\n]*yet\.$/),
    undefined,
  ])
  expect(await lab.run("-p", "env.feedback_type=fp", "uuid=other")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("gold patch"),
  })
})

it.each([
  ["an added line at a function's end", "@@ -3,0 +4 @@\n+        pass\n", ["Shop.price"]],
  ["a new method", "@@ -3,2 +3,4 @@\n         return 1\n+    def cost(self):\n+        pass\n \n", ["Shop.cost"]],
  ["a line at the top level", "@@ -4,2 +4,3 @@\n \n+RATE = 1\n \n", []],
  ["a signature and a body", "@@ -6,2 +6,2 @@\n-def tax():\n-    return 3\n+def tax(a):\n+    return a\n", ["tax"]],
])("finds the function of %s", (_, hunk, names) => {
  expect(functionsChanged(`--- a/lib.py\n+++ b/lib.py\n${hunk}`, "lib.py", lib.split("\n"))).toEqual(names)
})
