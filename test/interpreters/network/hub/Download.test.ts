import { existsSync, readFileSync } from "node:fs"
import { join } from "node:path"
import * as Clock from "effect/Clock"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { expect, it, vi } from "vitest"
import { download } from "../../../../src/interpreters/network/hub/Download.ts"
import * as Hub from "../../../../src/interpreters/network/hub/Hub.ts"
import type { HubFile } from "../../../../src/interpreters/network/hub/HubFile.ts"
import { hubToken, startHub } from "../../../support/models/HubServer.ts"
import { home, logged, run, useScratchHome, write } from "../../../support/models/ModelHome.ts"

useScratchHome()

const rows = Array.from({ length: 20_000 }, (_, number) => `row ${number}\n`).join("")
const shard: HubFile = { kind: "dataset", repository: "private/bugs", revision: "main", path: "data/a #1.parquet" }
const readme: HubFile = { kind: "model", repository: "owner/model", revision: "main", path: "README.md" }

const open = async (content: string | Buffer = rows) => {
  const model = { "README.md": "first" }
  const hub = await startHub({
    "datasets/private/bugs": { [shard.path]: content },
    "owner/model": model,
    "private/model": model,
  })
  vi.stubEnv("HF_ENDPOINT", `${hub.url}/`)
  vi.stubEnv("HF_TOKEN", hubToken)

  return { ...hub, model, fromStore: () => hub.requests.filter(({ at }) => at === "store") }
}

const get = (file: HubFile) => Effect.flatMap(Hub.fromEnvironment, (hub) => download(hub, file))
const read = async (file: HubFile) => readFileSync(await run(get(file)), "utf8")
const failure = (file: HubFile) => run(Effect.flip(get(file)))

it("lays a file out as Python's client does, and keeps the token from the store", async () => {
  const hub = await open()
  const [folder, commit] = [
    join(home, ".cache/huggingface/hub/datasets--private--bugs"),
    hub.commitOf("datasets/private/bugs"),
  ]

  expect(await run(get(shard))).toBe(join(folder, "snapshots", commit, shard.path))
  expect(readFileSync(join(folder, "refs/main"), "utf8")).toBe(commit)
  expect(await read({ ...shard, revision: "refs/pr/1" })).toBe(rows)
  expect(hub.fromStore()).toEqual([{ at: "store", method: "GET" }])
  expect(logged).toEqual([])
})

it("follows a renamed repository with the token that a login saved", async () => {
  await open()
  vi.stubEnv("HF_TOKEN", "")
  write(".cache/huggingface/token", `${hubToken}\n`)

  expect(await read({ ...readme, repository: "former/model" })).toBe("first")
})

it("reads a saved token where HF_TOKEN_PATH says, unless that is forbidden", async () => {
  await open()
  vi.stubEnv("HF_TOKEN", "").stubEnv("HF_TOKEN_PATH", write("elsewhere", hubToken))
  expect(await read({ ...readme, repository: "private/model" })).toBe("first")

  vi.stubEnv("HF_HUB_DISABLE_IMPLICIT_TOKEN", "1")
  expect((await failure(shard)).reason).toBe("Refused")
})

it("waits for the end of the Hub's rate limit, unless that is far off", async () => {
  const hub = await open()
  const limited = (headers) => ({ status: 429, headers })

  hub.faults.next = [limited({ ratelimit: '"resolvers";r=9;t=1', "retry-after": "3600" })]
  expect((await failure(readme)).message).toContain("too many requests")
  expect(logged).toEqual([])

  hub.faults.next = [limited({ ratelimit: '"resolvers";r=0;t=280' })]
  const waits = []
  const sleep = (time) => (Duration.toSeconds(time) > 60 ? Effect.sync(() => waits.push(time)) : Effect.never)
  await run(Effect.withClock(get(readme), Object.assign(Clock.make(), { sleep })))

  expect(waits.map((time) => Math.round(Duration.toSeconds(time)))).toEqual([281])
  expect(logged).toEqual([expect.stringContaining("in 281 s")])
})

it("follows a branch, asks nothing for a cached commit, and serves the cache without the Hub", async () => {
  const hub = await open()
  const first = hub.commitOf("owner/model")
  expect(await read(readme)).toBe("first")

  hub.model["README.md"] = "second"
  expect(await read(readme)).toBe("second")

  hub.requests.length = 0
  expect(await read({ ...readme, revision: first })).toBe("first")
  vi.stubEnv("HF_HUB_OFFLINE", "1")
  expect(await read(readme)).toBe("second")
  expect(await failure(shard)).toMatchObject({ reason: "Offline", message: expect.stringContaining("HF_HUB_OFFLINE") })
  expect(hub.requests).toEqual([])

  vi.stubEnv("HF_HUB_OFFLINE", "0")
  hub.close()
  expect(await read(readme)).toBe("second")
  expect(await failure(shard)).toMatchObject({
    reason: "Unreachable",
    message: expect.stringContaining("ECONNREFUSED"),
  })
})

it("goes on after each cut, however many there are", async () => {
  const hub = await open()
  hub.faults.next = Array(5).fill({ cutAfter: 1000 })

  expect(await read(shard)).toBe(rows)
  expect(hub.fromStore().at(-1)?.range).toMatch(/^bytes=\d{4}-$/)
})

it.each([false, true])("shows no half of a file, and a later run finishes it (ranges ignored: %s)", async (ignores) => {
  const hub = await open()
  hub.faults.next = [{ cutAfter: 1000 }, ...Array(3).fill({ status: 503 })]

  expect((await failure(shard)).message).toContain("503")
  expect(existsSync(join(home, ".cache/huggingface/hub/datasets--private--bugs/snapshots"))).toBe(false)

  hub.faults.ignoresRanges = ignores
  expect(await read(shard)).toBe(rows)
  expect(hub.fromStore().at(-1)?.range).toBe("bytes=1000-")
})

it("fetches a damaged file again", async () => {
  const hub = await open()
  hub.faults.next = ["garbled"]

  expect(await read(shard)).toBe(rows)
  expect(hub.fromStore()).toHaveLength(2)
})

it("gives several downloads of one file the whole of it", async () => {
  await open()

  expect(await Promise.all(Array.from({ length: 6 }, () => read(shard)))).toEqual(Array(6).fill(rows))
})

it("logs the progress of a large file", async () => {
  await open(Buffer.alloc(20_000_000))
  await run(get(shard))

  expect(logged).toHaveLength(11)
  expect(logged.at(-1)).toBe("Downloading data/a #1.parquet of private/bugs: 100% of 20 MB.")
})

it.each([
  [{ repository: "private/model" }, "", "Refused", /no model private\/model \(401\).*set HF_TOKEN/],
  [{ repository: "private/model" }, "hf_hush", "Refused", /HF_TOKEN is valid/],
  [{ repository: "owner/absent" }, hubToken, "Refused", /no model owner\/absent \(404\)/],
  [{ repository: "gated/model" }, hubToken, "Refused", /Accept its terms/],
  [{ repository: "closed/model" }, hubToken, "Refused", /forbids.*403/],
  [{ revision: "v9" }, "", "Refused", /no revision "v9"/],
  [{ path: "absent.json" }, "", "NoFile", /no file absent.json/],
  [{ repository: "qwen3:8b" }, "", "Refused", /cannot name a repository/],
  [{ path: "../README.md" }, "", "Refused", /cannot name a revision or a file/],
  [{}, "hf_hush\nhush", "Refused", /Paste it again/],
])("explains %j with the token %j", async (change, token, reason, words) => {
  await open()
  vi.stubEnv("HF_TOKEN", token)
  const error = await failure({ ...readme, ...change })

  expect(error).toMatchObject({ reason, message: expect.stringMatching(words) })
  expect(error.message).not.toContain("hf_")
})

it("explains a cache that cannot be written", async () => {
  await open()
  vi.stubEnv("HF_HOME", write("a-file", ""))

  expect(await failure(readme)).toMatchObject({ reason: "Disk", message: expect.stringContaining("set HF_HOME") })
})
