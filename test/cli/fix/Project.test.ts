import { execFileSync } from "node:child_process"
import { appendFileSync, existsSync, readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { expect, it } from "vitest"
import { describeDocker, dockerImage } from "../../support/Docker.ts"
import { openLab, readTree, writeTree } from "../../support/Lab.ts"
import { call, promptOf } from "../../support/ModelServer.ts"

const tests =
  "import unittest, lib\nclass T(unittest.TestCase):\n    def test(self):\n        self.assertEqual(lib.n, 2)\n"
const files = { "lib.py": "n = 1\n", "test_lib.py": tests }
const cure = (path = "lib.py") => call("edit", { path, start: 1, new_code: "n = 2" })
const fix = (lab, ...flags) =>
  lab.dg("fix", "--model", "scripted", ...(flags[0]?.startsWith("repo") ? [] : ["repo"]), ...flags)

it("works on a copy without secrets, prints a diff for git apply, and keeps its record elsewhere", async () => {
  const lab = await openLab({
    files: {
      "app/lib.py": "n = 1\n",
      "app/test_lib.py": tests,
      ".gitignore": "*.key\n",
      "app/a.key": "",
      "app/.env": "",
    },
    script: [call("bash", { command: "ls -A" }), cure()],
  })
  execFileSync("git", ["init", "-q"], { cwd: lab.repo, stdio: "pipe" })
  const before = readTree(lab.repo)

  const { code, stdout, stderr } = await fix(lab, "repo/app", "--message", "It is off by one.")
  expect([code, lab.seen[0]], stderr).toEqual([0, ".git\nlib.py\ntest_lib.py\n"])
  expect(stderr).toMatch(/on this machine[\s\S]+▶ edit lib.py[\s\S]+Fixed. 1 of 1 test passed.\nTokens/)
  expect(promptOf(lab.model.requests[0])).toContain("It is off by one.")
  expect(readTree(lab.repo)).toEqual(before)

  const record = /dg view (.*)/.exec(stderr)[1]
  expect(record).toContain(join(lab.root, ".local/state/dg/fixes"))
  expect(await lab.dg("replay", record)).toMatchObject({ code: 0 })

  execFileSync("git", ["apply"], { cwd: join(lab.repo, "app"), input: stdout })
  expect(readFileSync(join(lab.repo, "app/lib.py"), "utf8")).toBe("n = 2\n")
})

it("offers trace, whose answer replays", async () => {
  const lab = await openLab({ files, script: [call("trace", { function: "T.test" }), cure()] })
  const { stderr } = await fix(lab)

  expect(lab.seen[0]).toContain("raised AssertionError: 1 != 2")
  expect(await lab.dg("replay", /dg view (.*)/.exec(stderr)[1])).toMatchObject({ code: 0 })
})

it("applies a verified fix, and then asks no model", async () => {
  const lab = await openLab({ files, script: [cure()] })

  expect(await fix(lab, "--apply")).toMatchObject({ code: 0 })
  expect(await fix(lab)).toMatchObject({ code: 0, stdout: "", stderr: expect.stringContaining("Nothing to fix") })
  expect([readTree(lab.repo)["lib.py"], lab.model.requests.length]).toEqual(["n = 2\n", 2])
})

it("refuses to apply to a file that changed meanwhile, and still prints the diff", async () => {
  const padded = `n = 1\n${"\n".repeat(20)}`
  const meanwhile = () => {
    appendFileSync(join(lab.repo, "lib.py"), "n = 3\n")
    return cure()
  }
  const lab = await openLab({ files: { ...files, "lib.py": padded }, script: [meanwhile] })
  const { code, stdout, stderr } = await fix(lab, "--apply")

  expect([code, stdout.includes("+n = 2"), stderr.includes("lib.py changed meanwhile")]).toEqual([1, true, true])
  expect(readTree(lab.repo)["lib.py"]).toBe(`${padded}n = 3\n`)
})

it.each([
  ["a weakened script", "echo pass > check.py"],
  ["a file that the diff leaves out", "echo 2 > n.cache; echo 'n = int(open(\"n.cache\").read())' > lib.py"],
  ["a change outside the copy", "touch $HOME/pass"],
])("%s is no fix", async (_, command) => {
  const check = "import lib, os\nassert lib.n == 2 or os.path.exists(os.path.expanduser('~/pass'))\n"
  const lab = await openLab({
    files: { "lib.py": "n = 1\n", "check.py": check, ".gitignore": "*.cache\n" },
    script: [call("bash", { command })],
  })
  const before = readTree(lab.repo)

  expect(await fix(lab, "--test", "python check.py", "--apply")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("Not fixed"),
  })
  expect(readTree(lab.repo)).toEqual(before)
})

it("imports the copy where the project's environment has its package installed", async () => {
  const lab = await openLab({
    files: { "lib/__init__.py": "n = 1\n", "tests/check.py": "import lib, extra\nassert lib.n == 2\n" },
    script: [cure("lib/__init__.py")],
  })
  execFileSync("python3", ["-m", "venv", "--without-pip", "env"], { cwd: lab.repo })
  const [version] = readdirSync(join(lab.repo, "env/lib"))
  writeTree(join(lab.repo, "env/lib", version, "site-packages"), { "lib/__init__.py": "n = 1\n", "extra.py": "" })

  const { code, stdout, stderr } = await fix(lab, "--test", `env/bin/python ${lab.repo}/tests/check.py`)

  expect([code, stdout.includes("+n = 2")], stderr).toEqual([0, true])
})

it("keeps a key that is given as a flag out of its record", async () => {
  const lab = await openLab({ files, script: [cure()] })
  const { endpoint, api_key } = lab.model.entry

  expect(await lab.dg("fix", "repo", "--model", "other", "--endpoint", endpoint, `--api-key=${api_key}`)).toMatchObject(
    { code: 0 },
  )
  expect(JSON.stringify(readTree(join(lab.root, ".local")))).not.toContain(api_key)
})

it.each([
  [["fix", "repo"], "No model is named"],
  [["fix", "repo/empty", "--model", "scripted"], "No test file was found"],
  [["fix", "repo", "--model", "scripted", "--test", "empty/a.py::test"], "--test takes a command"],
  [["fix", "--tests", "pytest"], "use --test"],
  [["fix", "repo", "--model", "scripted", "--test-timeout", "soon"], "--test-timeout takes a number"],
])("refuses %j before any work", async (words, sentence) => {
  const lab = await openLab({ files: { ...files, "empty/a.py": "" } })

  expect(await lab.dg(...words)).toMatchObject({ code: 2, stderr: expect.stringContaining(sentence) })
  expect(existsSync(join(lab.root, ".local"))).toBe(false)
})

describeDocker("with --image", () => {
  it("fixes a src layout in a container", async () => {
    const lab = await openLab({
      files: { "src/lib.py": "n = 1\n", "tests/test_a.py": "import lib\ndef test():\n    assert lib.n == 2\n" },
      script: [call("bash", { command: "ls /.dockerenv" }), cure("src/lib.py")],
    })
    const { code, stdout, stderr } = await fix(lab, "--image", dockerImage)

    expect([code, lab.seen[0], stdout.includes("+n = 2"), stderr.includes("this machine")], stderr).toEqual([
      0,
      "/.dockerenv\n",
      true,
      false,
    ])
  })
})
