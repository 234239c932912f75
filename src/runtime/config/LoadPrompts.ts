import { basename, dirname, join } from "node:path"
import * as Effect from "effect/Effect"
import { ConfigError } from "../../domain/config/ConfigError.ts"
import { errorAt } from "../../domain/config/Document.ts"
import { isLlf } from "../../domain/config/sections/TaskSources.ts"
import type { TemplateError } from "../../domain/llm/prompt/Engine.ts"
import type { Prompts, Template } from "../../domain/llm/prompt/Prompts.ts"
import { filesIn, mentions, tagsIn } from "../../domain/llm/prompt/Tags.ts"
import { tryOut } from "../../domain/llm/prompt/Trial.ts"
import { packagePath } from "../../interpreters/disk/PackageFiles.ts"
import { readUserFile } from "../../interpreters/disk/UserFiles.ts"
import { kindOf } from "../../interpreters/disk/UserPaths.ts"
import type { LoadedConfig } from "./LoadConfig.ts"

/** Where a template stands, for errors, and how the names that it includes become paths. */
interface Origin {
  readonly place: string
  readonly locate: (name: string) => string
}

const placeIn = (template: Template, origin: Origin, file: string, line: number): string =>
  `${file === template.name ? origin.place : origin.locate(file)}, line ${line}`

/** The template with one more file, and those that it loads in turn. */
const include = (template: Template, origin: Origin, name: string, place: string) =>
  Effect.gen(function* () {
    const refusal = (sentence: string) => new ConfigError({ message: `${place}: ${sentence}` })
    if (name.split(/[/\\]/).includes("..")) {
      return yield* refusal(`"${name}" is outside the templates' folder. Set agent.prompt_loader_root further up.`)
    }

    const read = readUserFile(origin.locate(name), "included template")
    const source = yield* Effect.mapError(read, ({ message }) => refusal(message))

    return yield* gather({ ...template, files: { ...template.files, [name]: source } }, origin, name, source)
  })

/** The template with the files that one of its sources names. */
const gather = (
  start: Template,
  origin: Origin,
  file: string,
  source: string,
): Effect.Effect<Template, ConfigError> => {
  const named = tagsIn(file, source).flatMap((tag) => filesIn(tag).map((found) => ({ ...found, line: tag.line })))

  return Effect.reduce(named, start, (template, { name, required, line }) =>
    Effect.gen(function* () {
      const isWanted = required || (!name.includes("..") && kindOf(origin.locate(name)) === "file")
      if (!isWanted || Object.hasOwn(template.files, name)) return template

      return yield* include(template, origin, name, placeIn(template, origin, file, line))
    }),
  )
}

const adviceOn = (cause: string): string => {
  if (cause.startsWith("syntax error")) return "Mend the tag, or put text that is no Jinja in a {% raw %} block."

  return cause.includes("undefined") ? 'Check the names: templates see "info" and "agent".' : "Mend the template."
}

/** Tries a template out. A file whose name it computes shows only now, and is added. */
const check = (template: Template, origin: Origin): Effect.Effect<Template, ConfigError> =>
  Effect.catchAll(Effect.as(tryOut(template), template), ({ file, line, message }: TemplateError) => {
    const place = placeIn(template, origin, file, line)
    const [, missing] = /^template not found: .*?"(.+?)"/.exec(message) ?? []

    return missing === undefined || Object.hasOwn(template.files, missing)
      ? new ConfigError({ message: `${place}: ${message}. ${adviceOn(message)}` })
      : Effect.flatMap(include(template, origin, missing, place), (grown) => check(grown, origin))
  })

const complete = (template: Omit<Template, "files">, origin: Origin) =>
  gather({ ...template, files: {} }, origin, template.name, template.source).pipe(
    Effect.flatMap((gathered) => check(gathered, origin)),
  )

const builtIn = (name: string): Effect.Effect<Template, ConfigError> =>
  Effect.map(readUserFile(packagePath("prompts", name), "built-in prompt"), (source) => ({
    name,
    source,
    trimBlocks: true,
    files: {},
  }))

const defaults = { system_prompt: builtIn("system.jinja"), instance_prompt: builtIn("instance.jinja") }
const llfDefaults = { system_prompt: builtIn("llf/system.jinja"), instance_prompt: builtIn("llf/instance.jinja") }

const defaultsFor = ({ config }: LoadedConfig) => (isLlf(config.dataset) ? llfDefaults : defaults)

/** The prompts that ship with this package. */
export const defaultPrompts: Effect.Effect<Prompts, ConfigError> = Effect.all({
  system: defaults.system_prompt,
  instance: defaults.instance_prompt,
})

/** Nobody means `prompt.j2` as the text of a prompt, so such a word is a path too. */
const isPath = (prompt: string): boolean => /^(?:[^\n{]+\.jinja|[^\s{]+\.(?:jinja2|j2|txt|md))$/i.test(prompt.trim())

/** The template that debug-gym ships, under the names that its configs and its README give it. */
const isUpstreams = (path: string): boolean =>
  /(^|\/)human_friendly_system_prompt\.jinja$|^(\.\/)?(scripts?|configs)\/templates\/system_prompt\.jinja$/.test(path)

const loadTemplate = (loaded: LoadedConfig, key: keyof typeof defaults, root: string | undefined) =>
  Effect.gen(function* () {
    const { config, document, resolvePath } = loaded
    const [prompt, keyPath] = [config.agent[key], ["agent", key]]
    if (prompt === undefined) return yield* defaultsFor(loaded)[key]

    if (!isPath(prompt)) {
      const place = `${document.placeOf(keyPath)}: in the text of "agent.${key}"`
      const locate = (name: string) => (root === undefined ? resolvePath(name) : join(root, name))

      return yield* complete({ name: `agent.${key}`, source: prompt, trimBlocks: false }, { place, locate })
    }

    const path = resolvePath(prompt.trim())
    if (isUpstreams(prompt.trim()) && kindOf(path) === "missing") {
      yield* Effect.logInfo(`${prompt.trim()} is a file of debug-gym, and is not here. Using dg's equivalent.`)

      return yield* builtIn("human_friendly.jinja")
    }

    const read = readUserFile(path, "template")
    const source = yield* Effect.mapError(read, ({ message }) => errorAt(document, keyPath, message))
    if (source.trim() === "") return yield* errorAt(document, keyPath, `The template ${path} is empty. Write it first.`)

    const locate = (name: string) => join(root ?? dirname(path), name)

    return yield* complete({ name: basename(path), source, trimBlocks: true }, { place: path, locate })
  })

const loaderRoot = ({ config, document, resolvePath }: LoadedConfig) =>
  Effect.gen(function* () {
    if (config.agent.prompt_loader_root === undefined) return undefined

    const root = resolvePath(config.agent.prompt_loader_root)
    if (kindOf(root) === "folder") return root

    return yield* errorAt(document, ["agent", "prompt_loader_root"], `There is no folder ${root}. Check the path.`)
  })

/** Reads a config's prompts with every file that they load, and tries each out. */
export const loadPrompts = (loaded: LoadedConfig): Effect.Effect<Prompts, ConfigError> =>
  Effect.gen(function* () {
    const root = yield* loaderRoot(loaded)
    const system = yield* loadTemplate(loaded, "system_prompt", root)
    const instance = yield* loadTemplate(loaded, "instance_prompt", root)

    return mentions(system, "system_prompt")
      ? { system, instance, builtIn: yield* defaultsFor(loaded).system_prompt }
      : { system, instance }
  })
