import { execFileSync } from "node:child_process"
import * as fs from "node:fs"
import { setTimeout } from "node:timers/promises"
import { expect, it } from "vitest"
import { openLab } from "../../support/Lab.ts"
import { call, chunk, events, refuse } from "../../support/ModelServer.ts"
import { isThorough } from "../../support/Thorough.ts"

/** A quick run has fewer episodes, and fewer kills, since each must come before the run's end. */
const [episodes, kills] = isThorough ? [100, 6] : [12, 1]
const folders = Array.from({ length: episodes }, (_, seed) => (seed === 0 ? "repo" : `repo@${seed + 1}`))

const options = {
  files: { "check.sh": '[ "$(cat answer)" = "0" ]\n' },
  entrypoint: "sh check.sh",
  config: { attempts: episodes, llm: { name: "scripted", seed: 0 }, tools: ["bash", "submit"] },
}

const stepOf = ({ messages }) => messages.filter(({ role }) => role === "assistant").length

/** Each episode has moves of its own, and its verdict hangs on its shell's state, its files and its history. */
const model = (marker: string) => (request) =>
  [
    call("bash", { command: `N=${request.seed}; echo $N >>log; (exec -a ${marker} sleep 900) >/dev/null 2>&1 &` }),
    call("bash", { command: "echo $((N * $(wc -l <log)))" }),
    call("bash", { command: `echo $((${Number(request.messages.at(-1).content)} % 3)) >answer` }),
    call("submit"),
  ][stepOf(request)]

const outcomes = (lab) =>
  folders.map((folder) => {
    const { seconds, input_tokens, ...result } = lab.result(folder)

    return { ...result, patch: fs.readFileSync(lab.file("debug_gym.patch", folder), "utf8") }
  })

const recordedReplies = (lab, seed: number) =>
  fs.readFileSync(lab.file("trajectory.jsonl", folders[seed]), "utf8").match(/^\{"type":"reply".*\n/gm)?.length ?? 0

/** Numbers from 0 up to 1, the same ones each time. */
const seeded = (state: number) => () => {
  state = (state * 48271) % 2147483647

  return state / 2147483647
}

it(`${episodes} episodes on 16 workers come out the same through kill -9, 429s, 500s and cut streams`, {
  timeout: 600_000,
}, async () => {
  const marker = `dg-fault-${process.pid}`
  const flags = ["run", "config.yaml", "-n", "16"]

  const calm = await openLab({ ...options, script: model(marker) })
  expect((await calm.dg(...flags)).code).toBe(0)

  const [random, repeated] = [seeded(20), []]
  const faults = [
    refuse(429, "Slow down.", "rate_limit_exceeded", { "retry-after-ms": "50" }),
    refuse(500, "Oops."),
    events([chunk({ content: "I was about to" })], "cut"),
  ]
  let onRequest = () => {}

  const stormy = await openLab({
    ...options,
    script: (request) => {
      if (stepOf(request) < recordedReplies(stormy, request.seed)) repeated.push([request.seed, stepOf(request)])
      onRequest()

      return faults[Math.floor(random() * 24)] ?? model(marker)(request)
    },
  })

  for (let killed = 0; killed < kills; killed++) {
    const { child, ended } = stormy.start(...flags)
    let left = 1 + Math.floor((random() * episodes) / 2)

    await new Promise((resolve) => {
      onRequest = () => --left === 0 && resolve(undefined)
      ended.then(resolve)
    })
    await setTimeout(random() * 100)
    child.kill("SIGKILL")

    expect((await ended).code).toBeNull()
  }

  expect((await stormy.dg(...flags)).code).toBe(0)
  expect(repeated).toEqual([])
  expect(outcomes(stormy)).toEqual(outcomes(calm))
  expect(outcomes(calm).filter(({ status }) => status === "resolved")).toHaveLength(Math.ceil(episodes / 3))

  const processes = () => execFileSync("ps", ["axww", "-o", "command="], { encoding: "utf8" }).split("\n")
  await expect
    .poll(() => processes().filter((line) => line.includes(marker) || line.includes(stormy.root)), { timeout: 30_000 })
    .toEqual([])
  expect(fs.readdirSync(stormy.temporary)).toEqual([])
})
