import { createHash } from "node:crypto"
import { existsSync } from "node:fs"
import { mkdir, mkdtemp, rename, rm } from "node:fs/promises"
import { homedir } from "node:os"
import { basename, join, resolve } from "node:path"
import * as Effect from "effect/Effect"
import { publicPart } from "../../domain/benchmarks/choosing/Location.ts"
import { ConfigError } from "../../domain/config/ConfigError.ts"
import { messageOf } from "../../domain/text/Wording.ts"

const cacheFolder = (): string => resolve(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "dg", "datasets")

const onDisk = <A>(work: () => Promise<A>): Effect.Effect<A, ConfigError> =>
  Effect.tryPromise({
    try: work,
    catch: (cause) =>
      new ConfigError({
        message: `The cache ${cacheFolder()} cannot be written (${messageOf(cause)}). Make room, or set XDG_CACHE_HOME to another folder.`,
        cause,
      }),
  })

const draftFolder = Effect.acquireRelease(
  onDisk(async () => {
    await mkdir(cacheFolder(), { recursive: true })
    const draft = await mkdtemp(join(cacheFolder(), ".draft-"))
    await mkdir(join(draft, "content"))

    return draft
  }),
  (draft) => Effect.ignore(onDisk(() => rm(draft, { recursive: true, force: true, maxRetries: 3 }))),
)

/**
 * The folder that holds a version of a source. The first time, `fill` is given an empty one, and a path for a file
 * of its own. The folder gets its name only once it is whole.
 */
export const cachedFolder = (
  source: string,
  version: string,
  fill: (folder: string, spare: string) => Effect.Effect<void, ConfigError>,
): Effect.Effect<string, ConfigError> =>
  Effect.gen(function* () {
    const digest = createHash("sha256").update(`${source}\n${version}`).digest("hex").slice(0, 12)
    const name = basename(publicPart(source)).replace(/[^\w.-]/g, "_")
    const folder = join(cacheFolder(), `${name.slice(0, 60)}-${digest}`)
    if (existsSync(folder)) return folder

    const draft = yield* draftFolder
    yield* fill(join(draft, "content"), join(draft, "spare"))

    // Another process may have finished first.
    yield* Effect.catchAll(
      onDisk(() => rename(join(draft, "content"), folder)),
      (error) => (existsSync(folder) ? Effect.void : error),
    )

    return folder
  }).pipe(Effect.scoped)
