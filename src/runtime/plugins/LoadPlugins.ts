import { statSync } from "node:fs"
import { register } from "node:module"
import { pathToFileURL } from "node:url"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import { ConfigError } from "../../domain/config/ConfigError.ts"
import { messageOf } from "../../domain/text/Wording.ts"
import { packagePath } from "../../interpreters/disk/PackageFiles.ts"
import { builtIn, type Registry } from "../registry/Registry.ts"
import { extend, type Plugin } from "./Plugin.ts"

const lendPackages = Effect.runSync(
  Effect.once(Effect.sync(() => register(pathToFileURL(packagePath("dist", "resolver.js"))))),
)

const defaultExportOf = (path: string) =>
  Effect.gen(function* () {
    const refuse = (why: string, cause?: unknown) => new ConfigError({ message: `The plugin ${path} ${why}`, cause })

    const isFile = yield* Effect.orElseSucceed(
      Effect.try(() => statSync(path).isFile()),
      () => false,
    )
    if (!isFile) return yield* refuse("is not a file. Check the path.")

    yield* lendPackages
    const module = yield* Effect.tryPromise({
      try: (): Promise<{ readonly default?: unknown }> => import(pathToFileURL(path).href),
      catch: (cause) => refuse(`fails to load: ${messageOf(cause).split("\n")[0]}. Mend it; node shows where.`, cause),
    })

    return Predicate.isRecord(module.default)
      ? module.default
      : yield* refuse("exports no plugin. End it with: export default { tools, agents, benchmarks, terminals }")
  })

/** The built-in names, with those of some plugins' files and of plugins that a program has given. It runs the files. */
export const loadPlugins = (
  paths: ReadonlyArray<string>,
  given: ReadonlyArray<Plugin> = [],
): Effect.Effect<Registry, ConfigError> =>
  Effect.gen(function* () {
    let registry = builtIn

    for (const path of new Set(paths)) registry = yield* extend(registry, yield* defaultExportOf(path), path)
    for (const [index, plugin] of given.entries()) registry = yield* extend(registry, plugin, `Plugin ${index + 1}`)

    return registry
  })
