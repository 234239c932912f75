import * as fs from "node:fs"
import { join } from "node:path"
import { describe, expect, it } from "vitest"
import { parse } from "yaml"
import { basics, pathWith } from "../support/BarePath.ts"
import { openLab, play, writeTree } from "../support/Lab.ts"
import { apiKey, call, promptOf, refuse } from "../support/ModelServer.ts"
import { isThorough } from "../support/Thorough.ts"

const bash = (command: string) => call("bash", { command })
describe("dg run", () => {
  it("resolves the starter tasks with their gold patches, and skips them the next time", async () => {
    const [tasks, dataset] = isThorough ? [10, { type: "starter" }] : [2, { type: "starter", limit: 2 }]
    const lab = await openLab({ config: { dataset, agent: { type: "solution_agent" } } })

    expect(await lab.run()).toMatchObject({
      code: 0,
      stdout: `Resolved ${tasks} of ${tasks} tasks.\nOutput: out/run\n`,
    })
    expect((await lab.run()).stderr).toContain(`${tasks} episodes done earlier, 0 to go`)
    expect(fs.readdirSync(lab.temporary)).toEqual([])
  })

  it("keeps a starter task's gold patch out of the sandbox", async () => {
    const config = { dataset: { type: "starter", problems: "spreadsheet" } }
    const lab = await play({ config, script: [bash("grep -rl '^+++ b/' .. ; ls")] })

    expect(lab.seen[0]).toMatch(/^([a-z_]+\.py\n)+$/)
  })

  it("calls a task broken when its gold patch is not needed or does not apply", async () => {
    const lab = await openLab({
      config: {
        dataset: { type: "starter", dataset_id: "mine" },
        agent: { type: "solution_agent" },
        tools: ["submit"],
      },
    })
    const task = (name: string, value: number) => ({
      [`${name}/task.md`]: "Mend it.",
      [`${name}/solution.patch`]: "--- a/absent.py\n+++ b/absent.py\n@@ -1 +1 @@\n-a\n+b\n",
      [`${name}/repo/test_a.py`]: `import unittest\nclass T(unittest.TestCase):\n    def test(self): assert ${value}\n`,
    })
    writeTree(join(lab.root, "mine"), { ...task("passes", 1), ...task("stale", 0) })

    expect((await lab.run()).code).toBe(1)
    expect(lab.result("passes").error).toContain("pass without the gold patch")
    expect(lab.result("stale").error).toContain("does not apply")
  })

  it("runs mini_nightmare from a folder, without its hints", async () => {
    const lab = await openLab({
      config: { dataset: { type: "mini_nightmare", dataset_id: "data" } },
      script: [bash("ls; echo 'n = 2' >one_code.py")],
    })
    const test = "from one_code import n\ndef test(): assert n == 2\n"
    writeTree(join(lab.root, "data"), {
      "mini_nightmare.md": "hints",
      "one/test.py": test,
      "one/one_code.py": "n = 1\n",
    })

    expect((await lab.run("--list")).stdout).toBe("one\n")
    expect((await lab.run()).stdout).toContain("Resolved 1 of 1")
    expect(lab.seen[0]).toBe("one_code.py\ntest.py\n")
  })

  it("prints a config with its defaults, without checking paths or showing secrets", async () => {
    const lab = await openLab()
    const { code, stdout } = await lab.run(
      "--dry-run",
      "-p",
      "task_data.path=nowhere",
      "llm.name=nobody",
      "terminal.env_vars.DB_PASSWORD=pw1",
    )

    expect(code).toBe(0)
    expect(parse(stdout)).toMatchObject({
      agent: { max_steps: 100 },
      llm: { name: "nobody" },
      terminal: { command_timeout: 300 },
    })
    expect(stdout).not.toContain("pw1")
    expect(fs.existsSync(lab.output)).toBe(false)
  })

  it("stops a model whose calls are always cut off, and clips a first prompt that overflows", async () => {
    const tooLong = refuse(400, "This model's maximum context length was exceeded.", "context_length_exceeded")
    const cutOff = { ...call("bash", '{"comm'), finishReason: "length" }
    const files = { "main.py": "print('noise ' * 50_000)\nraise SystemExit(1)\n" }
    const lab = await play({ files, script: (request) => (promptOf(request).length > 20_000 ? tooLong : cutOff) })

    expect(promptOf(lab.model.requests.at(-1))).toMatch(/tests fail[\s\S]*exit code 1[\s\S]*output limit/)
    expect(lab.result()).toMatchObject({ stop_reason: "no_tool_calls", steps: 5 })
  })

  it("shows each step with -v, in plain text", async () => {
    const lab = await openLab({ script: [bash(String.raw`printf '\033[2Jsix-%s\a' 6`)] })
    const { stderr } = await lab.run("-v", "-p", "agent.system_prompt=x=1 and y=2", "agent.max_steps=1")

    expect(stderr).toContain("│ six-6\n")
    expect(stderr).not.toContain("\u001b")
    expect(promptOf(lab.model.requests[0])).toContain("x=1 and y=2")
  })
})

describe("bad input", () => {
  it.each([
    [["-p", "tools=[bash, veiw]"], 'no tool "veiw". Did you mean "view"?'],
    [["-p", "tools=[{pdb: {autolist: no}}]"], "auto_list"],
    [["-p", "tools=[{bash: {timeout: 3}}]"], "has no options"],
    [["-p", "agent.type=frogy"], '"froggy"'],
    [["-p", "agent.type=solution_agent"], "has none"],
    [["-p", "task_data.path=nowhere"], "nowhere is not a folder"],
    [["-p", "agent.system_prompt=absent.jinja"], "absent.jinja"],
    [["-p", "llm.name=scriptd"], '"scripted"'],
    [["-p", "output_path=config.yaml"], "output_path"],
    [["-p", "terminal.working_dir=repo"], "is not empty"],
    [["-p", "tools=[]"], "is empty"],
    [["--dryrun"], '"--dry-run"'],
  ])("%j stops before any work", async (flags, expected) => {
    const lab = await openLab()
    const { code, stderr } = await lab.run(...flags)

    expect(stderr).toContain(expected)
    expect(stderr.trim().split("\n")).toHaveLength(1)
    expect({ code, requests: lab.model.requests, made: fs.existsSync(lab.output) }).toEqual({
      code: 2,
      requests: [],
      made: false,
    })
  })

  it.each([
    ["git", `${basics} python3`],
    ["Python", `${basics} git`],
  ])("names a missing %s before the model is asked", async (name, programs) => {
    const lab = await openLab()
    lab.env.PATH = pathWith(lab.root, programs)
    const { code, stderr } = await lab.run()

    expect(stderr).toMatch(new RegExp(`${name} was not found.*Install`))
    expect({ code, requests: lab.model.requests }).toEqual({ code: 1, requests: [] })
  })

  it("refuses a file of rules that it would not read to its end", async () => {
    const lab = await openLab({ files: { ".debugreadonly": "#\n".repeat(2 ** 21 + 1) } })

    expect(await lab.run()).toMatchObject({ code: 2, stderr: expect.stringMatching(/\.debugreadonly is larger than/) })
  })

  it("stops the run at a wrong key, keeps the patch, and tries again the next time", async () => {
    const script = [bash("echo x >work.txt"), refuse(401, `Incorrect API key ${apiKey}`)]
    const lab = await openLab({
      script,
      config: { dataset: { type: "starter", problems: ["invoicing", "tiny_lisp"] } },
    })
    const first = await lab.run()

    expect(first).toMatchObject({ code: 1, stdout: expect.stringContaining("1 did not run") })
    expect(lab.result("invoicing")).toMatchObject({
      status: "error",
      steps: 1,
      error: expect.stringContaining("Incorrect API key"),
    })
    expect(fs.readFileSync(lab.file("debug_gym.patch", "invoicing"), "utf8")).toContain("work.txt")
    expect(first.stderr).not.toContain(apiKey)

    expect((await lab.run()).code).toBe(0)
    expect(lab.result("invoicing")).toMatchObject({ status: "unresolved", steps: 2 })
  })
})

it("dg demo solves a task with live pdb and no model, and its record replays", async () => {
  const lab = await openLab()
  const { code, stdout, stderr } = await lab.dg("demo")

  expect(stderr).toMatch(/scripted[\s\S]*\{'price': \['tax'\]\}/)
  expect({ code, stdout }).toEqual({
    code: 0,
    stdout: expect.stringMatching(/Resolved 1 of 1[\s\S]*dg run --config starter/),
  })
  expect((await lab.dg("replay", `${/Output: (.*)/.exec(stdout)?.[1]}/spreadsheet`)).stdout).toContain("No drift")
})
