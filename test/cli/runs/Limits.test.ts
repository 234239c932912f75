import { expect, it } from "vitest"
import { openLab, play, writeTree } from "../../support/Lab.ts"
import { call, chunk, events, refuse, silence } from "../../support/ModelServer.ts"
import { messageOf } from "../../support/models/Dialects.ts"
import { onTerminal } from "../../support/Screen.ts"

const files = { "main.py": "import lib\nassert lib.n == 2\n", "lib.py": "n = 1\n" }
const fix = call("edit", { path: "lib.py", start: 1, new_code: "n = 2" })

/** A reply that costs a dollar at this price: 40 cents of fresh input, 10 of cached, and 50 of output. */
const price = { input: 1000, cached_input: 100, output: 5000 }
const paid = (name: string) =>
  events([
    chunk({ tool_calls: [{ index: 0, id: "", function: { name, arguments: "{}" } }] }, "tool_calls"),
    {
      choices: [],
      usage: { prompt_tokens: 1400, completion_tokens: 100, prompt_tokens_details: { cached_tokens: 1000 } },
    },
    "[DONE]",
  ])

it.each([
  ["max_cost", 2, () => paid("listdir"), { steps: 2, cost: 2 }],
  ["max_tokens_total", 3001, () => paid("listdir"), { steps: 3, cost: 3 }],
  ["max_seconds", 3, [fix, silence], { steps: 1, status: "resolved" }],
])("agent.%s ends an episode, which is graded and replays", async (key, limit, script, expected) => {
  const lab = await play({ files, script, entry: { price }, config: { agent: { [key]: limit } } })

  expect(lab.result()).toMatchObject({ stop_reason: key, max_score: 1, ...expected })
  expect((await lab.dg("replay", lab.file(""), "--offline")).code).toBe(0)
})

it("the run's max_cost stops it, holds over a resume, and can be raised", async () => {
  const script = ({ messages }) => paid(messages.length > 2 ? "submit" : "listdir")
  const lab = await openLab({ script, entry: { price }, config: { attempts: 3, max_cost: 3 } })

  for (let time = 0; time < 2; time++)
    expect((await lab.run()).stdout).toMatch(/1 did not run.*max_cost.*Cost: \$3\.00/s)
  expect(lab.result("repo@2")).toMatchObject({ stop_reason: "max_cost", steps: 1, score: 0 })

  expect((await lab.run("-p", "max_cost=10")).stdout).toContain("Cost: $6.00")
  expect([lab.result("repo@2").stop_reason, lab.model.requests.length]).toEqual(["submitted", 6])
})

it.each([
  [{ cache_write: 1250 }, 1.5],
  [{}, 1.4],
])("a write to Anthropic's cache has its own price: %j", async (more, cost) => {
  const counts = { input_tokens: 400, cache_read_input_tokens: 1000, cache_creation_input_tokens: 400 }
  const submit = { type: "tool_use", id: "a", name: "submit", input: {} }
  const lab = await play({
    script: [messageOf([submit], "tool_use", counts)],
    entry: { tags: ["anthropic"], price: { ...price, output: 500_000 / 3, ...more } },
  })

  expect(lab.result()).toMatchObject({ input_tokens: 1800, cost })
})

it("a filter that stops reply after reply is an error, and no verdict on the model", async () => {
  const filtered = { ...call("submit", ""), finishReason: "content_filter" }
  const lab = await openLab({ script: [filtered, filtered, call("listdir"), filtered, filtered, filtered] })

  expect((await lab.run()).code).toBe(1)
  expect(lab.result()).toMatchObject({ status: "error", error: expect.stringContaining("3 replies in a row") })
  expect(lab.model.requests).toHaveLength(6)
})

it("a cost without a price is unknown, and cannot be limited", async () => {
  const lab = await openLab()

  for (const key of ["max_cost", "agent.max_cost"])
    expect(await lab.run("-p", `${key}=1`)).toMatchObject({ code: 2, stderr: expect.stringContaining("needs a price") })

  expect([(await lab.run()).stdout, lab.result().cost]).toEqual([expect.stringContaining("Cost: unknown"), null])
})

it("one episode's refusal or --timeout touches no other", async () => {
  const answers = [
    () => refuse(400, "No."),
    (turns) => (turns === 2 ? fix : silence()),
    (turns) => (turns === 2 ? fix : call("submit")),
  ]
  const script = ({ seed, messages }) => answers[seed](messages.length)
  const lab = await openLab({
    files,
    script,
    config: { attempts: 3, llm: { name: "scripted", seed: 0 }, tools: ["edit", "submit"] },
  })
  lab.env.DEBUG_GYM_WORKERS = "3"

  expect((await lab.run("-t", "10")).code).toBe(1)
  expect(["repo", "repo@2", "repo@3"].map((name) => lab.result(name).stop_reason)).toEqual([
    "error",
    "timeout",
    "submitted",
  ])
})

it("a parameter that every request is refused for stops the run", async () => {
  const lab = await openLab({ script: () => refuse(400, "Unsupported value."), config: { attempts: 20 } })

  expect((await lab.run()).stdout).toContain("3 ended in error. 17 did not run")
})

it("a terminal shows each running episode's step and tool, and is left with the summary", async () => {
  const lab = await openLab({
    script: [call("bash", { command: "until [ -e $HOME/go ]; do sleep 0.1; done" })],
    entry: { price },
    config: { attempts: 2 },
  })
  const screen = onTerminal(lab, "run", "config.yaml", "--keep-completed-tasks", "--max-display", "5")

  await screen.type("", "step 1   bash")
  await screen.type("", "0/2  0 resolved  0 unresolved  0 error  1 running")
  await screen.type("", "Cost: $")
  writeTree(lab.root, { go: "" })
  await screen.type("", "[1/2] unresolved repo")
  await screen.type("", "Resolved 0 of 2 episodes")

  expect(await screen.exitCode).toBe(0)
})

it("an interrupted episode's cost counts towards the run's, and episodes start in order", async () => {
  const lab = await openLab({
    script: [paid("listdir"), silence, paid("submit")],
    entry: { price },
    config: { attempts: 3, max_cost: 2 },
  })
  const { child, ended } = lab.start("run", "config.yaml")
  await expect.poll(() => lab.model.requests.length, { timeout: 60_000 }).toBe(2)
  child.kill("SIGINT")
  await ended

  expect((await lab.run("-n", "3", "-p", "max_cost=1")).stdout).toContain("3 did not run")
  expect((await lab.run()).stdout).toMatch(/2 did not run.*Cost: \$2\.00/s)
  expect(lab.result()).toMatchObject({ stop_reason: "submitted", steps: 2 })
})

it("a rate limit's wait is not the agent's time", async () => {
  const script = [refuse(429, "Slow down.", "rate_limit_exceeded", { "retry-after": "5" }), call("listdir")]
  const lab = await play({ script, config: { agent: { max_seconds: 4.5 }, tools: ["listdir", "submit"] } })

  expect(lab.result()).toMatchObject({ stop_reason: "submitted", steps: 2 })
})
