import { execFileSync } from "node:child_process"
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs"
import { createServer } from "node:http"
import type { AddressInfo } from "node:net"
import { join } from "node:path"
import { zipSync } from "fflate"
import { describe, expect, it, onTestFinished, vi } from "vitest"
import { exercise, idsOf, jsonLines, refusalOf, tasksOf } from "../../../support/Datasets.ts"
import { hubToken, startHub } from "../../../support/models/HubServer.ts"
import { home, logged, useScratchHome, write } from "../../../support/models/ModelHome.ts"
import { userFolder } from "../../../support/UserFolder.ts"

useScratchHome()

const cached = () => readdirSync(join(home, ".cache/dg/datasets"))

describe("the Hub", () => {
  const dataset = { dataset_id: "private/pack" }

  // A table is known by its bytes. The server keeps these in its store for their names.
  const open = async () => {
    const files: Record<string, string> = {
      "README.md": "",
      "js/test-00000-of-00001.parquet": jsonLines("JS/0"),
      "python/test-00001-of-00002.parquet": jsonLines("P/2"),
      "python/test-00000-of-00002.parquet": jsonLines("P/0", "P/1"),
      "python/dev-00000-of-00001.parquet": jsonLines("D/0"),
    }
    const hub = await startHub({ "datasets/private/pack": files, "datasets/bigcode/humanevalpack": files })
    vi.stubEnv("HF_ENDPOINT", hub.url)
    vi.stubEnv("HF_TOKEN", hubToken)

    return { ...hub, files }
  }

  it("gives the shards of one config and split, from a listing of several pages", async () => {
    const hub = await open()

    expect(await idsOf(dataset)).toEqual(["P/0", "P/1", "P/2"])
    expect(hub.requests.filter(({ at }) => at === "store").map(({ token }) => token)).toEqual([undefined, undefined])
    expect(await idsOf({ ...dataset, split: "dev" })).toEqual(["D/0"])
  })

  it("asks for the pinned revision of the default data set, unless told another", async () => {
    await open()

    expect(await refusalOf({})).toContain('bigcode/humanevalpack has no revision "9a41762f')
    expect(await idsOf({ dataset_revision: "refs/pr/1" })).toHaveLength(3)
  })

  it("follows a branch, serves it from the cache without a network, and never asks twice for a commit", async () => {
    const hub = await open()
    const first = { ...dataset, dataset_revision: hub.commitOf("datasets/private/pack") }
    await idsOf(dataset)

    hub.files["python/test-00001-of-00002.parquet"] = jsonLines("P/3")
    expect(await idsOf(dataset)).toContain("P/3")

    hub.requests.length = 0
    expect(await idsOf(first)).toContain("P/2")
    vi.stubEnv("HF_HUB_OFFLINE", "1")
    expect(await idsOf(dataset)).toContain("P/3")
    expect(await refusalOf({ ...dataset, split: "dev" })).toContain("is not in the cache")
    expect(hub.requests).toEqual([])

    vi.stubEnv("HF_HUB_OFFLINE", undefined)
    hub.close()
    expect(await idsOf(dataset)).toContain("P/3")
    expect(logged.at(-1)).toContain("Using the cached copy")
  })

  it("takes no part of a data set for the whole after a failed download", async () => {
    const hub = await open()
    hub.faults.next.push({ cutAfter: 50 }, { status: 403 })

    expect(await refusalOf(dataset)).toContain("403")
    expect(await idsOf(dataset)).toEqual(["P/0", "P/1", "P/2"])
  })

  it("says that a private data set needs a token, and that the name is no path either", async () => {
    await open()
    vi.stubEnv("HF_TOKEN", undefined)

    expect(await refusalOf(dataset)).toMatch(/set HF_TOKEN\. If you meant a path, .*private\/pack does not exist/)
  })
})

describe("git", () => {
  const repository = () => {
    const folder = userFolder(exercise("exercises/practice/say-hello"))
    const git = (...words: Array<string>) =>
      execFileSync("git", ["-c", "user.name=A", "-c", "user.email=a@example.org", ...words], { cwd: folder })
        .toString()
        .trim()

    git("init", "--quiet")
    git("add", ".")
    git("commit", "--quiet", "--message=First")
    git("tag", "--annotate", "--message=First", "v1")
    git("mv", "exercises/practice/say-hello", "exercises/practice/greet")
    git("commit", "--quiet", "--message=Second")

    return { folder, first: git("rev-parse", "HEAD^"), dataset: { type: "aider", dataset_id: `file://${folder}` } }
  }

  it("gives a revision's tasks, and keeps them", async () => {
    const { folder, first, dataset } = repository()
    write(".gitconfig", "[core]\nautocrlf = true\n")

    for (const dataset_revision of ["v1", first, first.slice(0, 8)]) {
      expect(await idsOf({ ...dataset, dataset_revision })).toEqual(["say_hello"])
    }
    await Promise.all([idsOf(dataset), idsOf(dataset)])
    rmSync(join(folder, ".git"), { recursive: true })

    expect(await tasksOf(dataset)).toEqual(await tasksOf({ ...dataset, dataset_id: folder }))
  })

  it("keeps nothing of a failure, and takes no password", async () => {
    const { dataset } = repository()

    expect(await refusalOf({ ...dataset, dataset_revision: "--v2" })).toContain("Could not fetch --v2 of file://")
    expect(cached()).toEqual([])
    expect(await refusalOf({ dataset_id: "http://me:hunter2@127.0.0.1/a" })).toMatch(/^(?!.*hunter2).*holds a login/)
  })
})

describe("an archive", () => {
  const files = {
    "mini_nightmare/mini_nightmare.md": "hints",
    "mini_nightmare/plain/test.py": "import code",
    "mini_nightmare/table/test.py": "import pandas as pd",
  }
  const zip = (texts: Record<string, string>) =>
    Buffer.from(zipSync(Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, Buffer.from(text)]))))
  const at = (dataset_id: string) => ({ type: "mini_nightmare", dataset_id })

  const serve = async (content: Buffer) => {
    const state = { cuts: 0, requests: 0 }
    const server = createServer(({ url }, response) => {
      state.requests++
      if (url?.startsWith("/release/")) return response.writeHead(302, { location: "/asset" }).end()
      if (url !== "/asset") return response.writeHead(404).end()

      response.writeHead(200, { "content-length": content.length })
      return state.cuts-- > 0
        ? response.write(content.subarray(0, 40), () => response.destroy())
        : response.end(content)
    })
    await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve))
    onTestFinished(() => void server.close().closeAllConnections())

    return { state, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` }
  }

  it("is downloaded once, and only a whole one is kept", async () => {
    const { state, url } = await serve(zip(files))

    state.cuts = 4
    expect(await refusalOf(at(`${url}/release/a.zip`))).toContain("Could not download")
    expect(await refusalOf(at(`${url}/b.zip?key=hunter2`))).toContain("/b.zip (status 404)")
    expect(cached()).toEqual([])

    const tasks = await tasksOf(at(`${url}/release/a.zip`))
    expect(tasks.map(({ id, packages }) => [id, packages])).toEqual([
      ["plain", undefined],
      ["table", ["pandas"]],
    ])

    state.requests = 0
    expect(await tasksOf(at(`${url}/release/a.zip`))).toEqual(tasks)
    expect(state.requests).toBe(0)
  })

  it("may be a file of rows", async () => {
    const { url } = await serve(Buffer.from(jsonLines("P/0")))

    expect(await idsOf({ dataset_id: `${url}/release/rows.jsonl` })).toEqual(["P/0"])
  })

  it("may be a tar file on this machine, with a folder around it all", async () => {
    const folder = userFolder(exercise("python-main/exercises/practice/greet"))
    execFileSync("tar", ["-czf", "all.tar.gz", "python-main"], { cwd: folder })
    const whole = join(folder, "all.tar.gz")
    const cut = write("cut.tgz", readFileSync(whole).subarray(0, -60))

    expect(await idsOf({ type: "aider", dataset_id: whole })).toEqual(["greet"])
    expect(await refusalOf({ type: "aider", dataset_id: cut })).toContain("Could not unpack")
  })

  it("writes nothing outside its folder", async () => {
    expect(await refusalOf(at(write("a.zip", zip({ "../../stray": "" }))))).toContain("outside its folder")
    expect(existsSync(join(home, ".cache/dg/datasets/stray"))).toBe(false)
  })
})
