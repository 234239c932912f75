import { resolve } from "node:path"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Schema from "effect/Schema"
import { expect, it, vi } from "vitest"
import { defineBenchmark, inPublishedImages } from "../../../../src/domain/benchmarks/Benchmark.ts"
import { checkForm } from "../../../../src/runtime/config/CheckForm.ts"
import { datasets } from "../../../../src/runtime/registry/Datasets.ts"
import { catalogue, configOf, doubling, idsOf, jsonLines, refusalOf, tasksOf } from "../../../support/Datasets.ts"
import { logged, run, useScratchHome, write } from "../../../support/models/ModelHome.ts"

useScratchHome()

const withRows = (...rows: Array<string | object>) => ({ dataset_id: write("rows.jsonl", jsonLines(...rows)) })
const four = () => withRows("P/1", "P/2", "P/10", "Q/1")

/** Registers a benchmark whose rows are those of the fixtures, and gives a section that names it. */
const registered = (path = "zstd.parquet") => {
  const benchmark = defineBenchmark({
    origin: { hub: "own/rows", split: "test" },
    id: { columns: ["id"] },
    subsets: { odd: write("odd.txt", "t/3\nt/1\nt/9\n"), other: write("other.txt", "u/1\n") },
    leftOut: write("broken.txt", "t/0\n"),
    terminal: inPublishedImages,
    row: Schema.Struct({ tests: Schema.Array(Schema.String), note: Schema.optional(Schema.String) }),
    task: ({ tests, note = "odd" }, id) =>
      Either.right({
        kind: "repository",
        id,
        instructions: note,
        image: "rows",
        entrypoint: tests.join(" "),
        grading: { rule: "none" },
        readOnly: [],
      }),
  })
  const others = new Map(datasets)
  vi.spyOn(datasets, "get").mockImplementation((name) => (name === "rows" ? benchmark : others.get(name)))

  return { type: "rows", dataset_id: resolve("test/fixtures/datasets", path) }
}

it("chooses by ids, globs and files, each task once, and then takes the first few", async () => {
  write("ids.txt", Buffer.from("\ufeffQ/1\r\nP/2\r\n", "utf16le"))

  expect(await idsOf({ ...four(), problems: ["P/10", "ids.txt", "P/*"] })).toEqual(["P/10", "Q/1", "P/2", "P/1"])
  expect(await idsOf({ ...four(), problems: "*/1*", limit: 2 })).toEqual(["P/1", "P/10"])
})

it("says what is wrong with a choice", async () => {
  const refusal = (problems: string) => refusalOf({ ...four(), problems })

  expect(await refusal("p/10")).toMatch(/run.yaml, line \d+: There is no task "p\/10". Did you mean "P\/10"\?/)
  expect(await refusal(write("ids.txt", "P/1\n\nP/100\n"))).toContain('ids.txt, line 3: There is no task "P/100".')
  expect(await refusal(write("ids.txt", "# None yet\n"))).toContain("names no task")
  expect(await refusal("absent.txt")).toContain("absent.txt does not exist")
  expect(await refusal("R/*")).toContain('No task matches "R/*"')
})

it("knows a benchmark's subsets, and leaves its broken tasks to those who name them", async () => {
  expect(await idsOf(registered())).toEqual(["t/1", "t/2", "t/3", "t/4"])
  expect(await idsOf({ ...registered(), problems: ["odd", "t/0"] })).toEqual(["t/3", "t/1", "t/0"])
  expect(logged).toContain('The data has 2 of the 3 tasks of "odd".')
  expect(await refusalOf({ ...registered(), problems: "other" })).toContain("0 of the 1")
  expect(await refusalOf({ ...registered(), problems: "*0" })).toContain("known to be broken")
})

it("reads a saved Dataset's shards, and a DatasetDict's split", async () => {
  expect(await tasksOf({ ...registered("dataset"), problems: ["t/4", "t/1"] })).toMatchObject([
    { id: "t/4", instructions: "even", entrypoint: "test_0 test_1 test_2 test_3" },
    { id: "t/1", instructions: "odd", entrypoint: "test_0" },
  ])
  expect(await idsOf(registered("dict"))).toEqual(["t/4", "t/3"])
  expect(await idsOf({ ...registered("dict"), split: "train", problems: "t/0" })).toEqual(["t/0"])
  expect(await refusalOf({ ...registered("dict"), split: "dev" })).toContain("one of: test, train.")
})

it("gives each id its own row, in any order and across windows", async () => {
  const ids = Array.from({ length: 1100 }, (_, number) => `${(number * 7) % 1100}`)
  const rows = withRows(...ids.toSorted().map((id) => doubling(id, { entry_point: `f${id}` })))
  const tasks = await tasksOf({ ...rows, problems: write("ids.txt", ids.join("\n")) })

  expect(tasks.map(({ instructions }) => /f(\d+)/.exec(instructions)?.[1])).toEqual(ids)
})

it("refuses a bad row by its place and column, and a bad file already in a listing", async () => {
  const second = (changes: object) => refusalOf(withRows("P/1", doubling("P/2", changes)))
  const unlisted = await run(Effect.flip(catalogue(withRows(doubling("P/1", { test: undefined })))))

  expect(await second({ test: undefined })).toContain('rows.jsonl, line 2 (task "P/2"): It lacks the column "test".')
  expect(await second({ test: null })).toContain('It lacks the column "test".')
  expect(await second({ test: 3 })).toContain('Its column "test" is malformed')
  expect(await second({ test: "def check(f):\n    assert f(1)\n" })).toContain("calls nothing")
  expect(await second({ task_id: " " })).toContain('line 2: It lacks a text in the column "task_id"')
  expect(await second({ task_id: "P/1" })).toMatch(/line 2 \(task "P\/1"\): Its id is also that of .*line 1/)
  expect(unlisted.message).toContain('It lacks the column "test", as does the whole file.')
  expect(await refusalOf(withRows())).toContain("holds no humanevalfix task")
})

it("says so when it guesses a file's encoding", async () => {
  expect(await idsOf({ dataset_id: write("rows.jsonl", Buffer.from(jsonLines("a", "é"), "latin1")) })).toEqual([
    "a",
    "é",
  ])
  expect(logged).toEqual([expect.stringContaining("line 2: This is not UTF-8")])
})

it("gives no task of a file that has changed meanwhile", async () => {
  const { task } = await run(catalogue(withRows("P/1", "P/2")))
  withRows("P/2", "P/1")

  expect((await run(Effect.flip(task("P/1")))).message).toContain("has changed")
})

it("warns once of each key that does nothing", async () => {
  await idsOf({ ...four(), build_image: true, prepull_images: false })
  expect(logged).toEqual([])

  await idsOf({ ...four(), build_image: false, remove_images: true, dataset_revision: "v1", split: "test" })
  await idsOf({ type: "starter", split: "test" })
  expect(logged.map((line) => /"dataset\.(\w+)" has no effect/.exec(line)?.[1])).toEqual([
    "build_image",
    "remove_images",
    "dataset_revision",
    "split",
    "split",
  ])
})

it("takes the terminal's defaults from a benchmark with images", async () => {
  const terminalFor = async (terminal?: object) =>
    (await run(Effect.flatMap(configOf(registered(), { terminal }), checkForm))).terminal

  expect(await terminalFor()).toMatchObject({ type: "docker", platform: "linux/amd64", network: "bridge" })
  expect(await terminalFor({ type: "kubernetes" })).toMatchObject({ type: "kubernetes", platform: "linux/amd64" })
  expect(await terminalFor({ platform: "linux/arm64" })).toMatchObject({ type: "docker", platform: "linux/arm64" })
  expect(await terminalFor({ type: "local" })).not.toHaveProperty("platform")
})
