import * as fs from "node:fs"
import { join } from "node:path"
import { expect, it, vi } from "vitest"
import { openLab, play, readTree } from "../../support/Lab.ts"
import { call, refuse, silence } from "../../support/ModelServer.ts"

const files = { "main.py": "import lib\nassert lib.n == 2\n", "lib.py": "n = 1\n" }
const bash = (command: string) => call("bash", { command })
const fix = call("edit", { path: "lib.py", start: 1, new_code: "n = 2" })
const asked = (lab, count: number) =>
  vi.waitFor(() => expect(lab.model.requests).toHaveLength(count), { timeout: 60_000 })

it("goes on after SIGTERM by the printed command, with its shell, debugger and secrets", async () => {
  const terminal = { env_vars: { MY_TOKEN: "very-secret-1" } }
  const script = [
    bash("A=kept; echo very-secret-1 >copy"),
    call("pdb", { command: "b main.py:2;; c" }),
    silence,
    bash('echo $A; [ "$(cat copy)" = "$MY_TOKEN" ] && echo same'),
    call("pdb", { command: "p lib.n + 4000" }),
  ]
  const lab = await openLab({ files, script, config: { uuid: null, terminal } })
  const first = lab.start("run", "config.yaml", "-n2", "--force-all", "-p", "agent.max_steps=9")
  await asked(lab, 3)
  first.child.kill("SIGTERM")

  const { code, stderr } = await first.ended
  const words = /^ {2}dg (.*)$/m.exec(stderr)?.[1].split(" ")
  expect([code, words]).toEqual([130, ["run", "--resume", expect.stringMatching(/^out\//), "-n", "2"]])

  expect((await lab.dg(...words)).code).toBe(0)
  expect(lab.seen.slice(2, 4)).toEqual(["kept\nsame\n", expect.stringContaining("4001")])
  expect(lab.model.requests).toHaveLength(6)
  expect(lab.model.requests[3]).toEqual(lab.model.requests[2])

  fs.rmSync(join(lab.root, "config.yaml"))
  expect(await lab.dg(...words)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("-p terminal.env_vars.MY_TOKEN="),
  })
  expect(await lab.dg("run", "--resume", "repo")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("holds no run"),
  })
})

it("goes on from before a damaged line, keeps the damaged file, and makes a lost result again", async () => {
  const lab = await play({ files, script: [fix, bash("true")] })
  const [path, result] = [lab.file("trajectory.jsonl"), lab.result()]

  fs.writeFileSync(lab.file("result.json"), "")
  await lab.run()
  expect([lab.result(), lab.model.requests.length]).toEqual([result, 3])

  fs.rmSync(lab.file("result.json"))
  fs.writeFileSync(path, fs.readFileSync(path, "utf8").split("\n").with(4, "\0\0").join("\n"))
  expect((await lab.run()).stderr).toContain("damaged after line 4")
  expect(lab.result()).toMatchObject({ status: "resolved", steps: 2 })
  expect(fs.readFileSync(`${path}.1.bak`, "utf8")).toContain("\0\0")
})

it("refuses a change by its key, but not while nothing is recorded, and sets records aside when forced", async () => {
  const lab = await openLab({ files, script: [refuse(404, "No such model")] })
  expect((await lab.run("-p", "llm.temperature=1")).code).toBe(1)
  expect((await lab.run()).code).toBe(0)

  for (const [change, key] of [
    ["llm.temperature=0.5", '"llm.temperature" was added'],
    ["agent.system_prompt=Hi", '"agent.system_prompt" has changed'],
    ["agent.type=simple_agent", '"agent.type" was "froggy" and is now "simple_agent"'],
  ])
    expect(await lab.run("--force-failed", "-p", change)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(key),
    })

  await lab.run("--force-failed")
  await lab.run("--force-all", "-p", "tools=[submit]")
  expect(fs.readdirSync(lab.file("")).filter((name) => name.startsWith("result"))).toEqual(
    ["", ".1.bak", ".2.bak", ".3.bak"].map((suffix) => `result.json${suffix}`),
  )

  fs.appendFileSync(join(lab.output, "experiment_info.jsonl"), '{"format": 99}\n')
  expect(await lab.run("--force-all")).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/format 99.*Upgrade dg/),
  })
})

it("two processes share a run, and never an episode", async () => {
  let release = () => {}
  const released = new Promise((resolve) => {
    release = resolve
  })
  const script = () => released.then(() => call("submit"))
  const lab = await openLab({ script, config: { attempts: 3, llm: { name: "scripted", seed: 7 } } })

  const both = [1, 2].map(() => lab.start("run", "config.yaml", "-n", "2").ended)
  await asked(lab, 3)
  release()

  for (const { code, stdout } of await Promise.all(both))
    expect([code, stdout]).toEqual([0, expect.stringContaining("0 of 3 episodes")])
  expect(lab.model.requests.map(({ seed }) => seed).toSorted()).toEqual([7, 8, 9])
  expect(lab.result("repo@3").attempt).toBe(3)
})

it("a write that fails stops the run in one sentence, and the run goes on afterwards", async () => {
  const lab = await openLab({ files, script: [fix, ...Array(4).fill(bash("seq 8000"))] })
  const full = await lab.startAfter("ulimit -f 100", "run", "config.yaml").ended

  expect(full).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/Could not write \S+trajectory.jsonl.*--resume out\/run/s),
  })
  expect((await lab.run()).code).toBe(0)
  expect([lab.result().status, lab.model.requests.length]).toEqual(["resolved", 6])
  expect((await lab.dg("replay", lab.file(""), "--offline")).code).toBe(0)
})

it("never counts a record of other settings, of another task, or of a newer format", async () => {
  const lab = await play({ config: { attempts: 2 } })
  const refusal = (text: string) => ({ code: 2, stderr: expect.stringContaining(text) })

  expect(await lab.run("-p", "task_data.entrypoint=true")).toMatchObject(refusal('"task.entrypoint" was'))
  expect((await lab.run("--force-all", "-p", "attempts=1", "llm.top_p=0.5")).code).toBe(0)
  expect(await lab.run("-p", "llm.top_p=0.5")).toMatchObject(refusal('repo@2 cannot be used, since "llm.top_p"'))

  const path = lab.file("trajectory.jsonl", "repo@2")
  fs.rmSync(lab.file("result.json", "repo@2"))
  fs.writeFileSync(path, fs.readFileSync(path, "utf8").replace('"format":1', '"format":2'))
  expect(await lab.run("-p", "llm.top_p=0.5")).toMatchObject(refusal("has format 2"))
})

it("every worker cleans up before a failed write ends the run", async () => {
  const lab = await openLab({ script: () => bash("seq 8000"), config: { attempts: 9 } })

  expect((await lab.startAfter("ulimit -f 100", "run", "config.yaml", "-n", "3").ended).code).toBe(1)
  expect(Object.keys(readTree(lab.output)).filter((path) => path.includes(".lease"))).toEqual([])
  expect(fs.readdirSync(lab.temporary)).toEqual([])
})
