import { existsSync, readFileSync } from "node:fs"
import { join, resolve } from "node:path"
import * as Effect from "effect/Effect"
import { expect, it } from "vitest"
import { showReport } from "../../../src/cli/display/Figures.ts"
import { codeFixOf } from "../../../src/domain/fix/function/CodeFix.ts"
import { reportOf } from "../../../src/domain/run/report/Report.ts"
import { readTrajectory } from "../../../src/interpreters/disk/run/TrajectoryFile.ts"
import * as Config from "../../../src/library/running/Config.ts"
import * as Episode from "../../../src/library/running/Episode.ts"
import * as Experiment from "../../../src/library/running/Experiment.ts"
import { doubling, jsonLines } from "../../support/Datasets.ts"
import { call, promptOf, refuse, type Script, say, together } from "../../support/ModelServer.ts"
import { home, run, serve, useScratchHome, usual, write } from "../../support/models/ModelHome.ts"
import { isThorough } from "../../support/Thorough.ts"

useScratchHome()

const [right, wrong] = ["def double(n):\n    return n * 2", "def double(n):\n    return n"]
const candidate = (code: string) => say(`<<<FIXED_CODE_START>>>\n${code}\n<<<FIXED_CODE_END>>>`)
const execute = (code: string, test_code?: string) => call("python_code_executor", { code, test_code })

const fixIn = (folder: string) => run(Effect.map(readTrajectory(folder), codeFixOf))

const play = async (script: Script, sections = {}, rows: Array<string | object> = ["Python/0"]) => {
  const model = await serve(script)
  write(usual, { mine: model.entry })

  const dataset = { type: "humanevalfix", dataset_id: write("rows.jsonl", jsonLines(...rows)) }
  const keys = { output_path: join(home, "out"), llm: { name: "mine" }, agent: "function_agent", dataset, ...sections }
  const { episodes } = await run(Effect.flatMap(Config.make(keys), (config) => Experiment.run(config)))
  expect(model.faults).toEqual([])

  return { model, episodes, ...episodes[0], fix: await fixIn(episodes[0].folder) }
}

it("answers each call, tests each candidate, and can be replayed and forked", async () => {
  const first = together(candidate(wrong), execute(wrong, "from solution import *\ndef test(): print(double(42))"))
  const again = together(candidate(wrong), call("submit"))
  const last = together(candidate(right), execute("if __name__ == '__main__': exit(3)"))
  const { model, folder, result, fix } = await play([first, again, last, candidate(right)])

  expect(model.requests.map(({ tools }) => tools?.map((tool) => tool.function.name).join())).toEqual(
    Array(3).fill("python_code_executor,error_analyzer"),
  )
  expect(promptOf(model.requests[0])).toMatch(/def double\(n\):\n {4}twice.*check\(double\).*AssertionError/s)
  expect(JSON.stringify(model.requests)).not.toContain("submit_fix")
  expect(fix.messages.slice(3).map(({ role, content }) => `${role} ${content}`)).toEqual(
    [
      /^tool STDOUT:\n42\nEXIT_CODE: 0$/,
      /^user The fix does not pass.*AssertionError/s,
      /^assistant/,
      /^tool There is no tool "submit"/,
      /^user That fix is the same/,
      /^assistant/,
      /^tool EXIT_CODE: 3$/,
      /^user The fix passes/,
    ].map((pattern) => expect.stringMatching(pattern)),
  )
  expect(fix).toMatchObject({ fixed_code: right, is_fixed: true, iterations: 3, first_pass: false })
  expect(fix.submissions).toEqual([
    { idx: 0, code: wrong, passed: false, stderr: expect.stringMatching(/^Traceback.*AssertionError\n$/s) },
    { idx: 1, code: right, passed: true, stderr: null },
  ])
  expect(result).toMatchObject({ status: "resolved", stop_reason: "resolved", first_pass: false })
  expect(await run(Episode.replay(folder))).toBeUndefined()

  const [fork] = (await run(Experiment.fork(folder, { at: 1 }))).episodes
  expect(fork.result).toMatchObject({ status: "resolved", steps: 2, drifted: false })
})

it("gives up after 7 replies, each of them tested", async () => {
  const { fix, result } = await play(({ messages }) => candidate(`${wrong} # ${messages.length}`))

  expect([fix.is_fixed, fix.iterations, fix.submissions.length, result.stop_reason]).toEqual([false, 7, 7, "max_steps"])
})

it("stops at a reply with nothing new, and outlasts endless loops", async () => {
  const loop = "while True: print('x' * 999)"
  const { fix, model, result } = await play([together(execute(loop), candidate(loop)), candidate(loop)], {
    env: { run_timeout: 0.5 },
  })

  expect(model.observations).toEqual(["ERROR: The code timed out after 0.5 seconds, and was stopped."])
  expect(fix.submissions).toMatchObject([{ passed: false, stderr: "The run timed out after 0.5 seconds." }])
  expect([fix.iterations, result.stop_reason]).toEqual([2, "no_candidate"])
})

it("lets no code that is only tried out change what is graded", async () => {
  const folder = join(home, "workspace")
  const overwrite = `for name in 'solution', 'checks', 'extra': open('${folder}/%s.py' % name, 'w').write(${JSON.stringify(`${right}\nassert 1`)})`
  const { fix, model, ...episode } = await play([candidate(wrong), execute(overwrite), say("Done.")], {
    terminal: { type: "local", working_dir: folder },
  })

  expect(model.observations).toEqual(["EXIT_CODE: 0"])
  expect(fix).toMatchObject({ is_fixed: false, fixed_code: wrong })
  expect(readFileSync(join(episode.folder, "debug_gym.patch"), "utf8").match(/^\+.*/gm)).toEqual([
    "+++ b/solution.py",
    "+    return n",
  ])
})

it.each([
  [400, "registry.ollama.ai/library/small does not support tools"],
  [500, "tools param requires --jinja flag"],
  [500, "Unsupported param: tools"],
  [404, "No endpoints found that support tool use."],
  [422, "Extra inputs are not permitted"],
])("goes on with markers alone after %i %s", async (status, message) => {
  const { fix, model } = await play(({ tools, messages }) =>
    tools ? refuse(status, message) : candidate(messages.length > 2 ? right : wrong),
  )

  expect([fix.is_fixed, fix.iterations, model.requests.length]).toEqual([true, 2, 3])
})

it("takes candidates whichever tools a config names", async () => {
  expect((await play([candidate(right)], { tools: ["bash", "submit"] })).fix).toMatchObject({
    is_fixed: true,
    iterations: 1,
  })
})

it("asks no model about code that passes, or tests that check nothing", async () => {
  const rows = [
    doubling("Python/0", { buggy_solution: "    return 2 * n" }),
    doubling("Python/1", { test: "double(1)" }),
  ]
  const { fix, model, episodes } = await play([], {}, rows)

  expect(fix).toEqual({
    fixed_code: "def double(n):\n    return 2 * n",
    is_fixed: true,
    iterations: 0,
    messages: [],
    submissions: [],
    first_pass: null,
  })
  expect([episodes[1].result.error, model.requests]).toEqual([expect.stringContaining("check nothing"), []])
})

const data = resolve("../shared/data/humanevalfix/humanevalpack-python.jsonl")

it.runIf(isThorough && existsSync(data))("reports both rates on real rows of HumanEvalFix", async () => {
  const all = readFileSync(data, "utf8").trim().split("\n")
  const rows = [0, 32, 38, 50].map((index) => JSON.parse(all[index]))
  const [good, bad] = ["canonical_solution", "buggy_solution"]
  const answers = [[good], [bad, good], [bad, bad], [bad, good]]

  const script: Script = (request) => {
    const index = rows.findIndex((row) => promptOf(request).includes(row.declaration + row[bad]))

    return candidate(rows[index].declaration + rows[index][answers[index].shift()])
  }
  const { episodes } = await play(script, {}, rows)
  const report = reportOf({ name: "run", path: "run", finished: episodes, unfinished: [], damaged: [] })

  expect(report).toMatchObject({ fixed_rate: 0.75, first_submission_accuracy: 0.25 })
  expect(showReport(report)).toMatch(/Fixed rate.*75\.0%, with first-submission accuracy 25\.0%/)
})
