import { existsSync, readdirSync } from "node:fs"
import { dirname, resolve } from "node:path"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { ConfigError } from "../../domain/config/ConfigError.ts"
import { type Document, decodeAt, parseDocument, storedAt } from "../../domain/config/Document.ts"
import { parseOverride } from "../../domain/config/Override.ts"
import { PluginFiles, RunConfig } from "../../domain/config/RunConfig.ts"
import { suggest } from "../../domain/config/Suggestion.ts"
import { foreignKeys } from "../../domain/config/sections/TerminalConfig.ts"
import { idleKey } from "../../domain/config/upgrade/Idle.ts"
import { upgrade } from "../../domain/config/upgrade/Upgrade.ts"
import type { JsonObject } from "../../domain/tools/ToolCall.ts"
import { packagePath } from "../../interpreters/disk/PackageFiles.ts"
import { readUserFile } from "../../interpreters/disk/UserFiles.ts"
import { expandHome, kindOf } from "../../interpreters/disk/UserPaths.ts"
import { loadPlugins } from "../plugins/LoadPlugins.ts"
import type { Plugin } from "../plugins/Plugin.ts"
import type { Names } from "../registry/Registry.ts"
import { idleDatasetKeys, withAgentDefault, withTerminalDefaults } from "./dataset/DatasetSettings.ts"

/** What relative paths are taken from. */
export interface Origin {
  readonly directory: string
  readonly file: string
}

/** A run config whose form is right. The names and paths in it are not yet checked. */
export interface LoadedConfig extends Names {
  readonly config: RunConfig
  /** Stands in for the model's entry of `llm.yaml`. It is never stored, so it may hold a key. */
  readonly modelEntry?: JsonObject | undefined
  /** The absolute paths of the current folder, and of the file that it came from. */
  readonly origin: Origin
  /** Makes a path of the config absolute: against the current folder, unless only the config's folder has it. */
  readonly resolvePath: (path: string) => string
}

const resolverFor = ({ directory, file }: Origin) => {
  const [currentFolder, configFolder] = [directory, dirname(file)]

  return (path: string): string => {
    const [here, beside] = [resolve(currentFolder, expandHome(path)), resolve(configFolder, expandHome(path))]

    return !existsSync(here) && existsSync(beside) ? beside : here
  }
}

/** What the command line, or a program, adds to a config. */
export interface Changes {
  readonly overrides: ReadonlyArray<string>
  readonly agent?: string | undefined
  readonly plugins?: ReadonlyArray<Plugin> | undefined
}

/** Applies the `-p` overrides in order, and checks the form of the result. */
export const settle = <I>(
  schema: Schema.Schema<RunConfig, I>,
  written: Document,
  origin: Origin,
  changes: Changes,
): Effect.Effect<LoadedConfig, ConfigError> =>
  Effect.gen(function* () {
    const overrides = yield* Effect.forEach(changes.overrides, parseOverride)
    const upgraded = yield* upgrade(written, { agent: changes.agent, overrides })

    const resolvePath = resolverFor(origin)
    const files = yield* decodeAt(Schema.NullishOr(PluginFiles), upgraded.document, ["plugins"])
    const registry = yield* loadPlugins(files?.map(resolvePath) ?? [], changes.plugins)

    const document = withTerminalDefaults({ registry, document: withAgentDefault(upgraded.document) })
    const config = yield* decodeAt(schema, document, [])

    const foreign = foreignKeys(config.terminal).map((key) =>
      idleKey(document, ["terminal", key], `the ${config.terminal.type} terminal does not have it`),
    )
    for (const warning of [...upgraded.warnings, ...foreign, ...idleDatasetKeys(config, { registry, document })])
      yield* Effect.logWarning(warning)

    return { config, document, registry, origin, resolvePath }
  })

/** A config that a program wrote, which `place` names in errors. Its relative paths start at the current folder. */
export const makeConfig = (keys: object, place: string, changes: Changes): Effect.Effect<LoadedConfig, ConfigError> =>
  Effect.suspend(() =>
    settle(RunConfig, storedAt(place, keys), { directory: resolve(), file: resolve(`(${place})`) }, changes),
  )

/** The path of a config. A name that is no file here may be that of a bundled one: `starter` or `configs/starter.yaml`. */
const findConfig = (given: string): Effect.Effect<string, ConfigError> => {
  const path = expandHome(given)
  if (kindOf(path) === "file") return Effect.succeed(path)

  const bundled = readdirSync(packagePath("configs"), { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".yaml") && !file.startsWith("init"))
    .map((file) => file.slice(0, -".yaml".length))

  // A missing `local.yaml` is more likely the user's own, in another folder.
  const name = /^configs\/(.+)\.yaml$/.exec(given)?.[1] ?? given
  if (bundled.includes(name)) return Effect.succeed(packagePath("configs", `${name}.yaml`))

  return /^[\w-]+$/.test(given) && !existsSync(path)
    ? new ConfigError({ message: `"${given}" is neither a file nor a bundled config. ${suggest(given, bundled)}` })
    : Effect.succeed(path)
}

/** Reads a config file, with the command line's changes. */
export const loadConfig = (source: Changes & { readonly file: string }): Effect.Effect<LoadedConfig, ConfigError> =>
  Effect.gen(function* () {
    const file = yield* findConfig(source.file)
    const written = yield* parseDocument(yield* readUserFile(file, "config file"), file)

    return yield* settle(RunConfig, written, { directory: resolve(), file: resolve(file) }, source)
  })
