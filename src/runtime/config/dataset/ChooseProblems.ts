import { resolve } from "node:path"
import * as Effect from "effect/Effect"
import type { Benchmark } from "../../../domain/benchmarks/Benchmark.ts"
import { parseIdList } from "../../../domain/benchmarks/choosing/IdList.ts"
import { isGlob, matchingGlob, suggestTask } from "../../../domain/benchmarks/choosing/TaskNames.ts"
import { ConfigError } from "../../../domain/config/ConfigError.ts"
import { errorAt } from "../../../domain/config/Document.ts"
import type { DatasetConfig } from "../../../domain/config/RunConfig.ts"
import { packagePath } from "../../../interpreters/disk/PackageFiles.ts"
import { readUserFile } from "../../../interpreters/disk/UserFiles.ts"
import { kindOf } from "../../../interpreters/disk/UserPaths.ts"
import type { LoadedConfig } from "../LoadConfig.ts"

type Ids = ReadonlyArray<string>
type Refuse = (sentence: string) => ConfigError

const listedIn = (path: string) => Effect.map(readUserFile(path, "file of ids"), parseIdList)

const idsOfSubset = (file: string) =>
  Effect.map(listedIn(resolve(packagePath("data", "subsets"), file)), (listed) => listed.map(({ id }) => id))

/** The ids that `problems` and `limit` choose among those of the data, in the order in which they are named. */
export const chooseProblems = (
  ids: Ids,
  benchmark: Pick<Benchmark, "subsets" | "leftOut">,
  { problems, limit }: DatasetConfig,
  { document, resolvePath }: LoadedConfig,
): Effect.Effect<Ids, ConfigError> =>
  Effect.gen(function* () {
    const known = new Set(ids)
    const subsets = new Map(Object.entries(benchmark.subsets ?? {}))
    const leftOut = new Set(benchmark.leftOut === undefined ? [] : yield* idsOfSubset(benchmark.leftOut))
    const all = ids.filter((id) => !leftOut.has(id))

    const ofSubset = (name: string, file: string, refuse: Refuse) =>
      Effect.gen(function* () {
        const listed = new Set(yield* idsOfSubset(file))
        const present = [...listed].filter((id) => known.has(id))

        const has = `The data has ${present.length} of the ${listed.size} tasks of "${name}".`
        if (present.length === 0) return yield* refuse(`${has} Check dataset.dataset_id and dataset.split.`)
        if (present.length < listed.size) yield* Effect.logWarning(has)

        return present
      })

    const named = (name: string, refuse: Refuse): Effect.Effect<Ids, ConfigError> => {
      if (known.has(name)) return Effect.succeed([name])

      const subset = subsets.get(name)
      if (subset !== undefined) return ofSubset(name, subset, refuse)

      const glob = name === "all" ? "*" : name
      if (!isGlob(glob)) return refuse(`There is no task "${name}". ${suggestTask(name, [...subsets.keys(), ...ids])}`)

      const matches = matchingGlob(glob, all)
      if (matches.length > 0) return Effect.succeed(matches)

      return matchingGlob(glob, ids).length > 0
        ? refuse(`"${name}" holds only tasks that are known to be broken. Name them by id to run them.`)
        : refuse(`No task matches "${name}". The ids are like "${ids[0]}".`)
    }

    const inFile = (path: string, refuse: Refuse) =>
      Effect.gen(function* () {
        const listed = yield* Effect.mapError(listedIn(path), ({ message }) => refuse(message))
        if (listed.length === 0) return yield* refuse(`${path} names no task. Write an id on each line.`)

        const chosen = yield* Effect.forEach(listed, ({ id, line }) =>
          named(id, (sentence) => new ConfigError({ message: `${path}, line ${line}: ${sentence}` })),
        )

        return chosen.flat()
      })

    const isFile = (name: string): boolean => {
      if (name === "all" || known.has(name) || subsets.has(name)) return false

      const kind = kindOf(resolvePath(name))

      return kind === "missing" ? /\.(txt|csv|tsv|json|ya?ml)$/i.test(name) : kind === "file"
    }

    const chosen = yield* Effect.forEach([problems].flat(), (name, index) => {
      const refuse: Refuse = (sentence) => errorAt(document, ["dataset", "problems", index], sentence)

      return isFile(name) ? inFile(resolvePath(name), refuse) : named(name, refuse)
    })

    return [...new Set(chosen.flat())].slice(0, limit)
  })
