import { describe, expect, it } from "vitest"
import { debug, pyenvPythons, pytestPythons, sum } from "../../support/PythonBench.ts"
import { slow } from "../../support/Thorough.ts"

const project = {
  ...sum,
  "test_sum.py":
    "import unittest, lib\nclass T(unittest.TestCase):\n    def test(self):\n        print('seen'); lib.total(9)\n",
  "sub/run.py":
    "import os, sys, lib\nassert os.environ['FOO'] and sys.warnoptions and sys.argv[1:] == ['a b']\nlib.total(9)\n",
  "runtests.py": "#!/usr/bin/env python3\nimport lib\nlib.total(9)\n",
  "run_tests.sh": "set -e\npython -c 'import absent' 2>/dev/null || true\npython --version\npytest -q\n",
  "app/__init__.py": "import lib\nlib.total(9)\n",
  "app/__main__.py": "",
}

describe.concurrent("entrypoints", () => {
  it.each([
    "cd sub && FOO=1 PYTHONPATH=.. python -uW error run.py 'a b' 2>&1 | tail",
    "pytest -q",
    "env A=1 python3 -X dev -mpytest -q | tail",
    "python -m unittest",
    "python -m pdb -c continue main.py",
    "python -m coverage run --source . -m pytest",
    "python -c 'import lib; lib.total(9)'",
    "chmod +x runtests.py && ./runtests.py",
    "bash run_tests.sh",
    "python -m app",
    "python -c 'input()' & python -c 'print(1)' && python main.py | python -c 'print(input())'",
  ])("stops at a breakpoint under %s", async (entrypoint) => {
    expect((await debug(project, ["b lib.py:5", "c", "p t"], { entrypoint }))[2]).toBe("36")
  })

  it("takes another entrypoint, and keeps it", async () => {
    const other = { command: "b lib.py:5", entrypoint: "python -c 'import lib; lib.total(4)'" }

    expect((await debug(sum, ["n", other, "restart", "c", "p t"]))[4]).toBe("6")
  })

  it("says what to pass when no Python starts", async () => {
    const [seen] = await debug(sum, ["b lib.py:5"], { entrypoint: "echo only shell" })

    expect(seen).toMatch(/only shell.*No breakpoint was set.*`entrypoint`/s)
  })

  it("treats a script outside the workspace as the project's", async () => {
    const write = { bash: "printf 'x = 1\\ny = 2\\nx / 0\\n' > ../repro.py" }
    const seen = await debug({}, [write, "n", "b 3;; c", "c", "p y"], { entrypoint: "python ../repro.py" })

    expect(seen[1]).toContain("-> 2| y = 2")
    expect(seen[2]).toContain("B-> 3| x / 0")
    expect(seen[4]).toBe("2")
  })

  it("steps from a test runner's start to the project", async () => {
    const [seen] = await debug(project, ["s"], { entrypoint: "python -m unittest test_sum" })

    expect(seen).toContain("Paused at test_sum.py:1")
  })

  it.each(["python", ...pytestPythons])("turns off pytest's capture and plugins, with %s", async (python) => {
    const plugins = python === "python" ? "" : "-n 2 --cov=."
    const files = {
      ...project,
      "pytest.ini": `[pytest]\naddopts = ${plugins}\n`,
      "test_trace.py": "def test_it():\n    mark = 7\n    import pdb; pdb.set_trace()\n    assert mark == 8\n",
    }
    const entrypoint = `${plugins && "PYTEST_DISABLE_PLUGIN_AUTOLOAD= "}${python} -m pytest -q --pdb`
    const seen = await debug(files, ["b lib.py:5", "c", "w", "c", "p mark", "c", "c"], { entrypoint })

    expect(seen[1]).toMatch(/seen\n.*Paused at lib\.py:5/s)
    expect(seen[2]).toMatch(/^ {2}\.\.\. \d+ frames in libraries\n {2}test_sum\.py:4/)
    expect(seen[4]).toBe("7")
    expect(seen[5]).toContain("test_trace.py:4 in test_it (after an error)")
    expect(seen[6]).toContain("exited with code 1")
  })
})

describe.concurrent("each Python", () => {
  it.skipIf(pyenvPythons.length === 0)("is looked for in pyenv", () => expect(pyenvPythons[0]?.version).toMatch(/^3/))

  const names = ["json", "cmd", "code", "pdb", "signal", "test", "token", "typing", "threading", "inspect", "dis"]
  const files = {
    ...Object.fromEntries(names.map((name) => [`${name}.py`, "mine = 1\n"])),
    "lib.py": `${sum["lib.py"]}def numbers():\n    yield 1\n`,
    "main.py": `import lib, ${names.join(", ")}
own = ${names.map((name) => `${name}.mine`).join(" + ")}
result = lib.total(9)
list(lib.numbers())
import sys; sys.breakpointhook()
1 / 0
`,
  }

  it.each([{ version: "on the PATH", python: "python" }, ...pyenvPythons])("$version", async ({ python }) => {
    const moves = [
      "b total;; b numbers;; c",
      "n = 4;; up;; p own",
      "d;; display n;; a;; ll;; l",
      "r",
      "c",
      "c",
      "c",
      "p result",
    ]
    const seen = await debug(files, moves, { entrypoint: `PYTHONPATH=. ${python} main.py` })

    expect(seen[0]).toContain("Paused at lib.py:2 in total (breakpoint 1)")
    expect(seen[1]).toMatch(new RegExp(`\\n${names.length}$`))
    expect(seen[2]).toMatch(/display n: 4\nn = 4\n {4}1\| def total/)
    expect(seen[3]).toContain("returning 6")
    expect(seen[4]).toContain("lib.py:7 in numbers (breakpoint 2)")
    expect(seen[5]).toContain("main.py:6 in <module> (after breakpoint())")
    expect(seen[6]).toMatch(/^Traceback[^\n]*\n {2}File "main\.py".*ZeroDivisionError.*Post-mortem/s)
    expect(seen[7]).toBe("6")
    expect(seen.join()).not.toContain("***")
  })

  slow.each(pyenvPythons)("$version pauses an endless test", async ({ python }) => {
    const test =
      "import unittest\nclass T(unittest.TestCase):\n    def test(self, mark=77):\n        while True: pass\n"
    const seen = await debug({ "test_a.py": test }, ["c", "p mark"], {
      entrypoint: `${python} -m unittest`,
      seconds: 4,
    })

    expect(seen[0]).toContain("test_a.py:4 in test (interrupted)")
    expect(seen[1]).toBe("77")
  })
})
