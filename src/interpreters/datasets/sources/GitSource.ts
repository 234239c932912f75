import * as Effect from "effect/Effect"
import { publicPart } from "../../../domain/benchmarks/choosing/Location.ts"
import { ConfigError } from "../../../domain/config/ConfigError.ts"
import { cachedFolder } from "../../disk/CachedFolder.ts"
import { git } from "../../disk/Git.ts"

/** A folder with the files of a repository at a revision. It is fetched once, and keeps no history. */
export const checkOut = (address: string, revision = "HEAD"): Effect.Effect<string, ConfigError> =>
  cachedFolder(address, revision, (folder, store) => {
    const inStore = (...words: ReadonlyArray<string>) => git(folder, `--git-dir=${store}`, ...words)
    const extract = (commit: string) => inStore(`--work-tree=${folder}`, "read-tree", "--reset", "-u", "--", commit)

    const quickly = inStore("fetch", "--quiet", "--depth=1", "--", address, revision).pipe(Effect.as("FETCH_HEAD"))
    // A plain file server gives no shallow copy, and no server gives a commit by its short name.
    const wholly = inStore("fetch", "--quiet", "--", address, "HEAD", "+refs/*:refs/*").pipe(
      Effect.as(revision === "HEAD" ? "FETCH_HEAD" : revision),
    )

    return Effect.logInfo(`Fetching ${publicPart(address)}.`).pipe(
      Effect.zipRight(git(folder, "init", "--quiet", "--bare", store)),
      Effect.zipRight(Effect.orElse(quickly, () => wholly)),
      Effect.flatMap(extract),
      Effect.mapError(
        (why) =>
          new ConfigError({
            message: `Could not fetch ${revision} of ${publicPart(address)} (${why}). Check the address and the revision, or set dataset.dataset_id to a checkout.`,
          }),
      ),
    )
  })
