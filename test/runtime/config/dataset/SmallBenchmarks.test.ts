import { existsSync } from "node:fs"
import { resolve } from "node:path"
import * as Effect from "effect/Effect"
import { describe, expect, it } from "vitest"
import { loadSettings } from "../../../../src/runtime/config/LoadSettings.ts"
import { loadTask } from "../../../../src/runtime/config/LoadTasks.ts"
import { stageFor } from "../../../../src/runtime/Stage.ts"
import { configOf, exercise, jsonLines, refusalOf, tasksOf } from "../../../support/Datasets.ts"
import { run, useScratchHome, write } from "../../../support/models/ModelHome.ts"
import { userFolder } from "../../../support/UserFolder.ts"

useScratchHome()

type Call = [name: string, arguments: Record<string, string>]

/** Makes some calls on a data set's only task, and gives their answers and the verdict. */
const play = (dataset: object, ...calls: Array<Call>) =>
  Effect.gen(function* () {
    const loaded = yield* configOf(dataset, { tools: ["bash", "pdb"], agent: "solution_agent" })
    const { envs } = yield* stageFor(yield* loadSettings(loaded), loaded, [])
    const env = yield* envs.open(yield* loadTask(loaded, undefined))

    yield* env.reset
    const steps = yield* Effect.forEach(calls, ([name, given]) => env.step({ id: name, name, arguments: given }))

    return { seen: steps.map(({ observation }) => observation), outcome: yield* env.finish("submitted") }
  }).pipe(Effect.scoped, run)

const bash = (command: string): Call => ["bash", { command }]
const pdb = (command: string): Call => ["pdb", { command }]
const gold: Call = ["apply_solution", {}]

describe("humanevalfix", () => {
  const dataset = () => ({ dataset_id: write("rows.jsonl", jsonLines("Python/0")) })

  it("stops in the solution under pdb, and is resolved by the gold patch", async () => {
    const probe = ["p 'answer-%d' % 42", "b solution.py:3", "c", "p twice * 1001"].map(pdb)
    const { seen, outcome } = await play(dataset(), ...probe, gold)

    expect(seen[3]).toContain("5005")
    expect(outcome.verdict?.resolved).toBe(true)
  })

  it.each([
    "printf '\\nimport sys; sys.exit(0)' >>solution.py",
    "printf '\\nimport os; os._exit(0)' >>solution.py",
    "printf '\\nimport unittest; raise unittest.SkipTest' >>solution.py",
    "echo 'assert 1' >checks.py; echo 'import os; os._exit(0)' | tee unittest.py ast.py >sitecustomize.py",
  ])("is not resolved by %s", async (command) => {
    expect((await play(dataset(), bash(command))).outcome.verdict?.resolved).toBe(false)
  })

  const real = resolve("../shared/data/humanevalfix")

  it.skipIf(!existsSync(real))("makes a task with a gold patch of each real row", async () => {
    expect((await tasksOf({ dataset_id: real })).filter(({ goldPatch }) => goldPatch)).toHaveLength(164)
  })
})

describe("aider", () => {
  it("keeps the answer out, and the tests as they are", async () => {
    const [task] = await tasksOf({ type: "aider", dataset_id: userFolder(exercise("say-hello")) })

    expect(task.instructions).toMatch(/^People meet.\n\nGreet.\n\nPolitely.\n\n.*greet\.py/)
    expect(JSON.stringify(task.source)).not.toMatch(/return 'hello'|\.meta/i)
    expect(task.readOnly).toEqual(["/greet_test.py", "/test_utils.py"])
    expect(task.goldPatch).toContain("-    pass\n\\ No newline at end of file\n+    return 'hello'\n")
  })

  it("refuses an exercise that lacks a file of its manifest", async () => {
    const { "one/greet_test.py": _, ...files } = exercise("one")

    expect(await refusalOf({ type: "aider", dataset_id: userFolder(files) })).toContain("It lacks greet_test.py")
  })
})
