import { execFile } from "node:child_process"
import { readFileSync } from "node:fs"
import { promisify } from "node:util"
import { describe, expect, it } from "vitest"
import { debug, pyenvPythons } from "../../support/PythonBench.ts"
import { isThorough } from "../../support/Thorough.ts"

const folder = "test/fixtures/stock-pdb"
const files = Object.fromEntries(
  ["main.py", "scenes.py", "helpers.py"].map((name) => [name, readFileSync(`${folder}/${name}`)]),
)

const seeds = Number(process.env.DG_TEST_PDB_SEEDS ?? 1)
const commandsEach = isThorough ? 300 : 100

const games = [{ version: "on the PATH", python: "python" }, ...pyenvPythons].flatMap((python, index) =>
  Array.from({ length: seeds }, (_, round) => ({ ...python, seed: 100 * round + index })),
)

/** Random commands, each with the stop at which it left Python's own pdb, or "" if it only changed a breakpoint. */
const playStock = async (python: string, seed: number): Promise<ReadonlyArray<[string, string]>> =>
  JSON.parse((await promisify(execFile)(python, ["-B", `${folder}/play.py`, `${seed}`, `${commandsEach}`])).stdout)

const stopIn = (answer: string) => answer.replace(/^.*Paused at (\S+ in [\w<>]+).*\n(\d+)$/s, "$1 after $2")

describe.concurrent("random commands stop where Python's own pdb stops", () => {
  it.each(games)("Python $version, seed $seed", async ({ python, seed }) => {
    const stock = await playStock(python, seed)
    const moves = stock.map(([command, stop]) => (stop ? `${command};; p len(log)` : command))

    const answers = await debug(files, moves, { entrypoint: `${python} main.py` })
    const ours = stock.map(([command, stop], index) => [command, stop && stopIn(answers[index] ?? "")])

    // All that follows the first difference would differ too.
    const first = stock.findIndex(([, stop], index) => stop !== ours[index]?.[1])
    const lately = (stops: typeof ours | typeof stock) => stops.slice(Math.max(0, first - 12), first + 1).map(String)
    expect(lately(ours), `at command ${first} of seed ${seed}`).toEqual(lately(stock))
    expect(new Set(stock.map(([, stop]) => stop.split(" ")[0])).size).toBeGreaterThan(commandsEach / 10)
  })
})
