import { appendFile, mkdir, readFile, stat, writeFile } from "node:fs/promises"
import { basename, dirname, join, resolve, sep } from "node:path"
import * as Effect from "effect/Effect"
import * as Schedule from "effect/Schedule"
import * as Stream from "effect/Stream"
import { hasDataEnding } from "../../../domain/benchmarks/choosing/DataFiles.ts"
import { publicPart } from "../../../domain/benchmarks/choosing/Location.ts"
import { ConfigError } from "../../../domain/config/ConfigError.ts"
import { messageOf } from "../../../domain/text/Wording.ts"
import { cachedFolder } from "../../disk/CachedFolder.ts"
import { describeFailure, fetch } from "../../network/Fetch.ts"
import { bytesAt, reading } from "../tables/Table.ts"

const unzip = async (archive: string, folder: string): Promise<void> => {
  const { unzipSync } = await import("fflate")

  for (const [name, bytes] of Object.entries(unzipSync(await readFile(archive)))) {
    // Older tools of Windows write backslashes.
    const path = resolve(folder, name.replaceAll("\\", "/"))
    if (/[/\\]$/.test(name)) continue
    if (!path.startsWith(folder + sep)) throw new Error(`${name} would lie outside its folder`)

    await mkdir(dirname(path), { recursive: true })
    await writeFile(path, bytes)
  }
}

const extract = (archive: string, folder: string, shown: string): Effect.Effect<void, ConfigError> =>
  Effect.tryPromise({
    try: async () =>
      (await bytesAt(archive, 0, 2)).toString() === "PK"
        ? unzip(archive, folder)
        : (await import("tar")).extract({ file: archive, cwd: folder, strict: true, preserveOwner: false }),
    catch: (cause) =>
      new ConfigError({
        message: `Could not unpack ${shown} (${messageOf(cause)}). Check that it is a whole zip or tar archive.`,
        cause,
      }),
  })

/** Why a download failed, and whether that may pass with time. */
interface Failure {
  readonly why: string
  readonly mayPass: boolean
}

const receive = (address: string, path: string): Effect.Effect<void, Failure> =>
  Effect.gen(function* () {
    const broken = (error: unknown) => ({ why: describeFailure(error, address), mayPass: true })
    const silent = () => ({ why: "no answer for a minute", mayPass: false })
    const onDisk = (work: () => Promise<void>) =>
      Effect.tryPromise({ try: work, catch: (cause) => ({ why: messageOf(cause), mayPass: false }) })

    const { ok, status, body } = yield* Effect.tryPromise({
      try: (signal) => fetch(address, { signal }),
      catch: broken,
    }).pipe(Effect.timeoutFail({ duration: "1 minute", onTimeout: silent }))

    if (!ok || body === null) {
      yield* Effect.ignore(Effect.tryPromise(async () => body?.cancel()))

      return yield* Effect.fail({ why: `status ${status}`, mayPass: status === 429 || status >= 500 })
    }

    yield* onDisk(() => writeFile(path, ""))
    yield* Stream.fromReadableStream<Uint8Array, Failure>(() => body, broken).pipe(
      Stream.timeoutFail(silent, "1 minute"),
      Stream.runForEach((bytes) => onDisk(() => appendFile(path, bytes))),
    )
  })

const save = (address: string, path: string): Effect.Effect<void, ConfigError> =>
  Effect.logInfo(`Downloading ${publicPart(address)}.`).pipe(
    Effect.zipRight(
      Effect.retry(receive(address, path), {
        while: ({ mayPass }) => mayPass,
        schedule: Schedule.intersect(Schedule.exponential("200 millis"), Schedule.recurs(2)),
      }),
    ),
    Effect.mapError(
      ({ why }) =>
        new ConfigError({
          message: `Could not download ${publicPart(address)} (${why.replaceAll(address, publicPart(address))}). Check the address and the network, or set dataset.dataset_id to a copy of it.`,
        }),
    ),
  )

/** The path of what an address holds, which is downloaded once: an archive's folder, or a file of rows. */
export const bring = (address: string): Effect.Effect<string, ConfigError> => {
  const name = basename(publicPart(address))

  return hasDataEnding(name)
    ? Effect.map(
        cachedFolder(address, "", (folder) => save(address, join(folder, name))),
        (folder) => join(folder, name),
      )
    : cachedFolder(address, "", (folder, spare) =>
        Effect.zipRight(save(address, spare), extract(spare, folder, publicPart(address))),
      )
}

/** The folder of an archive on this machine, which is unpacked again when it changes. */
export const unpack = (archive: string): Effect.Effect<string, ConfigError> =>
  Effect.flatMap(
    reading(archive, () => stat(archive)),
    ({ size, mtimeMs }) => cachedFolder(archive, `${size} ${mtimeMs}`, (folder) => extract(archive, folder, archive)),
  )
