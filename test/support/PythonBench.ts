import { spawnSync } from "node:child_process"
import { existsSync, readdirSync } from "node:fs"
import { delimiter, join } from "node:path"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Schema from "effect/Schema"
import { ToolEvent } from "../../src/domain/tools/ToolResult.ts"
import * as PdbDebugger from "../../src/interpreters/python/PdbDebugger.ts"
import * as Pdb from "../../src/programs/tools/Pdb.ts"
import { Shell } from "../../src/services/sandbox/Shell.ts"
import { Workspace } from "../../src/services/sandbox/Workspace.ts"
import { peerPython } from "./Peers.ts"
import { isThorough } from "./Thorough.ts"
import { type Files, workbench } from "./Workbench.ts"

const pyenvRoot = process.env.PYENV_ROOT ?? spawnSync("pyenv", ["root"], { encoding: "utf8" }).stdout?.trim() ?? ""
const versions = join(pyenvRoot, "versions")

const installed = (existsSync(versions) ? readdirSync(versions) : [])
  .filter((version) => /^3\.([6-9]|\d\d)\./.test(version))
  .toSorted((one, other) => one.localeCompare(other, "en", { numeric: true }))

/** The oldest and the newest Python from 3.6 on that pyenv has. In a thorough run, every one. */
export const pyenvPythons = installed
  .filter((_, index) => isThorough || index === 0 || index === installed.length - 1)
  .map((version) => ({ version, python: join(versions, version, "bin", "python") }))

/** Pythons that have pytest with xdist and cov: the peers', and those of DG_TEST_PYTEST_PYTHONS, a list like the PATH. */
export const pytestPythons = [peerPython, ...(process.env.DG_TEST_PYTEST_PYTHONS?.split(delimiter) ?? [])].filter(
  Boolean,
)

/** A call of the pdb tool, a command of the agent's shell, or a file written as the edit tool would. */
export type Move = string | { command: string; entrypoint: string } | { bash: string } | { write: string; text: string }

/** Plays moves against the real debugger, and gives what each answered. */
export const debug = (
  files: Files,
  moves: ReadonlyArray<Move>,
  { entrypoint = "python main.py", seconds = 60, options = {} } = {},
) => {
  const tool = Pdb.make(Schema.decodeSync(Pdb.Options)(options))

  const play = (move: Move) =>
    Effect.gen(function* () {
      if (typeof move === "string") return yield* yield* tool.accept({ command: move })
      if ("command" in move) return yield* yield* tool.accept(move)
      if ("bash" in move) return { text: (yield* (yield* Shell).run(move.bash, Duration.seconds(60))).output }

      yield* (yield* Workspace).write(move.write, new TextEncoder().encode(move.text))

      return (yield* tool.react?.(ToolEvent.Edited({ path: move.write })) ?? Effect.void) ?? { text: "" }
    }).pipe(Effect.catchTag("ToolError", ({ message }) => Effect.succeed({ text: message })))

  const layer = Layer.provideMerge(
    PdbDebugger.layer({ entrypoint, timeout: Duration.seconds(seconds) }),
    workbench(files),
  )

  return Effect.forEach(moves, (move) => Effect.map(play(move), ({ text }) => text)).pipe(
    Effect.provide(layer),
    Effect.runPromise,
  )
}

/** A small program that fails. Line 5 of lib.py sees t == 36. */
export const sum = {
  "main.py": "import lib\nassert lib.total(9) == -1\n",
  "lib.py": "def total(n):\n    t = 0\n    for i in range(n):\n        t += i\n    return t\n",
}
