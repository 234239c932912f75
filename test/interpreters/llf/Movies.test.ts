import { once } from "node:events"
import { mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { createServer, type ServerResponse } from "node:http"
import type { AddressInfo } from "node:net"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { inspect } from "node:util"
import * as Effect from "effect/Effect"
import * as FastCheck from "effect/FastCheck"
import { afterAll, afterEach, beforeAll, describe, expect, it, vi } from "vitest"
import type { Game, Move } from "../../../src/domain/llf/Game.ts"
import { seeded } from "../../../src/domain/llf/Generator.ts"
import type { InstructionType } from "../../../src/domain/llf/LlfTask.ts"
import { drawRequest } from "../../../src/domain/llf/movies/Request.ts"
import { make } from "../../../src/interpreters/llf/Movies.ts"
import { loadCatalogue } from "../../../src/interpreters/llf/movies/CatalogueFile.ts"
import { holds } from "../../support/Property.ts"
import { isThorough } from "../../support/Thorough.ts"

const folder = mkdtempSync(join(tmpdir(), "dg-movies-"))
const shipped = await Effect.runPromise(loadCatalogue(undefined))

const asked: Array<URLSearchParams> = []
let reply: (response: ServerResponse, query: URLSearchParams) => unknown

const server = createServer((request, response) => {
  const query = new URLSearchParams(request.url?.slice(1))
  asked.push(query)
  reply(response, query)
})

beforeAll(() => once(server.listen(0, "127.0.0.1"), "listening"))
afterEach(() => {
  vi.unstubAllEnvs()
  asked.length = 0
})
afterAll(() => {
  server.close().closeAllConnections()
  rmSync(folder, { recursive: true })
})

const problem = (timeout = 20_000) =>
  make({ address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`, timeout, pause: 1 })

const start = (seed: number, instructionType: InstructionType = "c", catalogue?: string) =>
  Effect.runPromise(
    Effect.scoped(problem().start({ generator: seeded(seed), instructionType, resources: { catalogue } })),
  )

const recommend = (game: Game, ...titles: Array<string>) =>
  Effect.runPromise(game.act(JSON.stringify(titles.map((title) => ({ title })))))

/** The game whose user has exactly these wishes. */
const wanting = (...wishes: Array<string>) => {
  const wishesOf = (seed: number) => drawRequest(seeded(seed), shipped.works).wishes.map(({ wanted }) => wanted)
  let seed = 0
  while (wishesOf(seed).join() !== wishes.join()) seed++

  return start(seed)
}

const examples = (move: Move, kind: "fp" | "fn") =>
  (move.feedback[kind] ?? []).flatMap(({ values }) =>
    String(values.titles)
      .replaceAll('"', "")
      .split(/(?<=\d\)), /),
  )

describe("recommending", () => {
  it("has an expert for every request, and gives true examples", async () => {
    const requests = isThorough ? 150 : 30
    let followed = 0

    for (let seed = 0; seed < requests; seed++) {
      const game = await start(seed, "b")
      expect(await Effect.runPromise(game.act(game.opening.expertAction ?? ""))).toMatchObject({
        reward: 0,
        success: true,
      })

      const move = await Effect.runPromise(game.act(game.randomAction(seeded(seed, 1))))
      for (const title of examples(move, "fn")) expect((await recommend(game, title)).success, title).toBe(false)
      for (const title of examples(move, "fp")) expect((await recommend(game, title)).success, title).toBe(true)
      followed += examples(move, "fp").length
    }

    expect(followed).toBeGreaterThan(requests)
  })

  it("hides one wish in the basic instruction, never the type, and none in the complete one", async () => {
    for (let seed = 0; seed < 50; seed++) {
      const { wishes } = drawRequest(seeded(seed), shipped.works)
      const unsaid = ({ opening }: Game) => wishes.filter(({ wanted }) => !opening.observation?.includes(wanted))

      expect(unsaid(await start(seed, "c"))).toEqual([])
      expect(unsaid(await start(seed, "b"))).toHaveLength(Math.min(1, wishes.length - 1))
      expect(unsaid(await start(seed, "b"))).not.toContain(wishes[0])
    }
  })

  it.each([
    ["amelie", [2001]],
    ["MATRIX", [1999]],
    ["wall·e", [2008]],
    ["Law and Order", [1990]],
    ["The Batman", [2022]],
    ["Batman", [1989]],
    ["Dune", [1984, 2021]],
    ["Dune (2021)", [2021]],
    ["Dune [1985]", [1984]],
    ["Dune (2000)", []],
    ["Fargo (TV series, 2014–2024)", [2014]],
    ["The Office (US)", [2005]],
    ["???", []],
  ])("finds %s", (title, years) => expect(shipped.find({ title }).map(({ year }) => year)).toEqual(years))

  it("counts each work once, an invented one as a miss, and a shared title as its best fit", async () => {
    const game = await wanting("a movie", "from the 1990s")

    expect((await recommend(game, "Fargo")).success).toBe(true)
    expect((await recommend(game, "Fargo (2014)")).success).toBe(false)
    expect((await recommend(game, "Heat", "HEAT (1995)", "heat!", "Jaws")).reward).toBe(-0.5)
    expect((await recommend(game, "Heat", "Zzyx", "zzyx", "Qqq", "Lost")).reward).toBe(-0.75)
    expect((await recommend(game, "Zzyx")).reward).toBe(-1)
  })

  it("takes neither an adult title nor an unrated one as fit for children", async () => {
    const game = await wanting("a movie", "child-friendly")
    const moves = await Promise.all(["Up", "Alien", "Shoah"].map((title) => recommend(game, title)))

    expect(moves.map(({ success }) => success)).toEqual([true, false, false])
  })

  it("reads one list in any text, and complains of the rest", async () => {
    const game = await wanting("a movie")
    const act = (action: string) => Effect.runSync(game.act(action))

    for (const action of [
      'See [1]:\n```json\n[{"title": "Up", "why": "[x]"}]\n``` [end]',
      '["Up"]',
      '[{"title": 1917}]',
    ])
      expect(act(action).success, action).toBe(true)

    const long = JSON.stringify(Array(21).fill("Up"))
    for (const action of ["", "[]", "Up", '["Up"] or ["Jaws"]', '[{"name": "Up"}]', '[" "]', long, '[{"'.repeat(1e5)])
      expect(act(action)).toMatchObject({ reward: -1, success: false, complaint: expect.anything() })

    holds(FastCheck.property(FastCheck.json(), (text) => Math.abs(act(text).reward + 0.5) <= 0.5))
    expect(asked).toEqual([])
  })
})

describe("a user's catalogue", () => {
  const row = { title: "Our Film", type: "Movie", year: "1931", genres: "Noir, drama", rating: null }
  const saved = (...rows: Array<object>) => {
    writeFileSync(join(folder, "works.json"), JSON.stringify(rows))

    return join(folder, "works.json")
  }

  it("replaces the one that ships, and meets every request however small it is", async () => {
    const catalogue = saved(row)

    for (let seed = 0; seed < 20; seed++)
      expect((await recommend(await start(seed, "c", catalogue), "our film", "Up")).reward).toBe(-0.5)
  })

  it.each([
    [[], "has no titles"],
    [[row, { ...row, year: 31 }], 'row 2: "year" is 31, and must be a year such as 1999.'],
    [[{ ...row, type: undefined }], '"type" is missing, and must be "movie" or "show".'],
    [[{ ...row, rating: "18" }], '"rating" is "18", and must be left out or one of G, PG'],
  ])("is refused with the cause", async (rows, cause) => {
    const checked = problem().check?.({ catalogue: saved(...rows) }) ?? Effect.void

    await expect(Effect.runPromise(checked)).rejects.toThrow(cause)
  })
})

describe("OMDb", () => {
  const key = "k3y-s3cret"
  const show = { Title: "The Rare Show & Co", Type: "series", Year: "1994–2001", Genre: "Film-Noir", Rated: "N/A" }
  const refuse = (status: number, said: string) => (response: ServerResponse) =>
    response.writeHead(status).end(JSON.stringify({ Response: "False", Error: said }))

  it("is asked once about what the catalogue lacks, and a title that is merely alike does not count", async () => {
    vi.stubEnv("OMDB_API_KEY", key)
    reply = (response, query) =>
      /rare/i.test(query.get("t") ?? "")
        ? response.end(JSON.stringify(show))
        : refuse(200, "Movie not found!")(response)
    const game = await wanting("a TV show", "from the 1990s")

    expect((await recommend(game, "Friends", "Rare Show & Co (1994)", "rare show & co (1994)")).success).toBe(true)
    expect(asked.map((query) => Object.fromEntries(query))).toEqual([
      { apikey: key, t: "Rare Show & Co", y: "1994", type: "series" },
    ])
    expect((await recommend(game, "Rare", "Zzyx")).reward).toBe(-1)
  })

  it.each([
    ["refused the key", "Unavailable", 1, refuse(401, "Invalid API key!")],
    ["quota is spent", "Unavailable", 1, refuse(401, "Request limit reached!")],
    ["HTTP 200", "Failed", 4, refuse(200, `Error getting data for ${key}.`)],
    ["HTTP 404", "Failed", 4, refuse(404, "Movie not found!")],
    ["HTTP 503", "Failed", 4, (response: ServerResponse) => response.writeHead(503).end(`<p>apikey=${key}`)],
    ["cannot be reached", "Failed", 4, (response: ServerResponse) => response.destroy()],
  ])("fails with %s, and without the key", async (cause, reason, requests, answer) => {
    vi.stubEnv("OMDB_API_KEY", key)
    reply = answer
    const error = await Effect.runPromise(Effect.flip((await start(0)).act('["Zzyx"]')))

    expect(error).toMatchObject({ _tag: "SandboxError", reason, message: expect.stringContaining(cause) })
    expect(asked).toHaveLength(requests)
    expect(inspect(error, { depth: null })).not.toContain(key)
  })

  it("is tried before any work, and given up when it is silent", async () => {
    vi.stubEnv("OMDB_API_KEY", key)
    reply = () => {}

    await expect(Effect.runPromise(problem(30).check?.({}) ?? Effect.void)).rejects.toThrow("did not answer in time")
  })
})
