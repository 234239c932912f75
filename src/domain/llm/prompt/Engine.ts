import * as Data from "effect/Data"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { identity } from "effect/Function"
import type { Environment } from "minijinja-js"
import { messageOf } from "../../text/Wording.ts"
import type { Filter } from "./Filter.ts"
import { jinjaFilters } from "./JinjaFilters.ts"
import { keyOrdersOf, prettyJson } from "./PrettyJson.ts"
import type { Template } from "./Prompts.ts"
import { filtersIn, keyOrdersIn, type Tag, tagsOf } from "./Tags.ts"
import { type TokenBudget, trimMessage } from "./TrimMessage.ts"

/** A template did not render. `file` is a name as in a Template. */
export class TemplateError extends Data.TaggedError("TemplateError")<{
  readonly file: string
  readonly line: number
  readonly message: string
}> {}

/** The most instructions of one rendering, so that no template loops for ever. */
const fuel = 5_000_000

const engine = Effect.promise(() => import("minijinja-js"))

/** The engine writes `cause (in file:line)`. */
const parseFailure = (error: unknown, template: Template): TemplateError => {
  const [text = ""] = messageOf(error).split("\n")
  const [, message = text, file = template.name, line = 1] = /^(.*) \(in (.*):(\d+)\)$/.exec(text) ?? []

  return new TemplateError({ file, line: Number(line), message })
}

/** Adds filters. Gives the list in which their misuses collect, each at the first tag that uses the filter. */
const addFilters = (environment: Environment, filters: Record<string, Filter>, tags: ReadonlyArray<Tag>) => {
  const misuses: Array<TemplateError> = []

  for (const [name, filter] of Object.entries(filters)) {
    const { file = "", line = 1 } = tags.find((tag) => filtersIn(tag).includes(name)) ?? tags[0] ?? {}
    const report = (cause: string) => void misuses.push(new TemplateError({ file, line, message: `${name} ${cause}` }))

    environment.addFilter(name, (value: unknown, ...given: ReadonlyArray<unknown>) =>
      Either.try({ try: () => filter(value, ...given), catch: (error) => `failed: ${error}` }).pipe(
        Either.flatMap(identity),
        Either.getOrElse(report),
      ),
    )
  }

  return misuses
}

/** The engine finds an unknown filter only in a branch that is taken, which may be hours into a run. */
const unknownFilters = (environment: Environment, tags: ReadonlyArray<Tag>): ReadonlyArray<TemplateError> =>
  tags.flatMap((tag) =>
    filtersIn(tag)
      .filter((name) => /^\w+$/.test(name) && !environment.evalExpr("name is filter", { name }))
      .map((name) => new TemplateError({ file: tag.file, line: tag.line, message: `there is no filter "${name}"` })),
  )

const renderIn = (environment: Environment, template: Template, scope: object, budget: TokenBudget) => {
  environment.enablePyCompat()
  environment.trimBlocks = template.trimBlocks
  environment.lstripBlocks = template.trimBlocks
  environment.fuel = fuel

  const tags = tagsOf(template)
  const to_pretty_json = prettyJson([...keyOrdersOf(scope), ...tags.flatMap(keyOrdersIn)])
  const misuses = addFilters(environment, { ...jinjaFilters, to_pretty_json, trim_message: trimMessage(budget) }, tags)

  const attempt = (name: string, source: string) =>
    Either.try({
      try: () => {
        for (const [file, text] of Object.entries(template.files)) environment.addTemplate(file, text)

        return environment.renderNamedStr(name, source, scope)
      },
      catch: (error) => parseFailure(error, template),
    })

  // Of a failure in an included file, the engine tells only the file. Rendering that alone tells the rest.
  const innermost = (error: TemplateError, depth: number): TemplateError => {
    const [, file = ""] = /error in "(.*)"$/.exec(error.message) ?? []
    const source = template.files[file]
    const inner = source === undefined || depth === 0 ? undefined : attempt(file, source)

    return inner !== undefined && Either.isLeft(inner) ? innermost(inner.left, depth - 1) : error
  }

  const unknown = unknownFilters(environment, tags)
  const rendered = attempt(template.name, template.source)
  const [first] = [...unknown, ...misuses]

  return first === undefined ? Either.mapLeft(rendered, (error) => innermost(error, 10)) : Either.left(first)
}

/** Renders a template with the objects of `scope`, which must be plain data and functions. */
export const render = (template: Template, scope: object, budget: TokenBudget): Effect.Effect<string, TemplateError> =>
  Effect.acquireUseRelease(
    Effect.map(engine, ({ Environment }) => new Environment()),
    (environment) => renderIn(environment, template, scope, budget),
    // An engine that has panicked refuses to be freed.
    (environment) => Effect.ignore(Effect.try(() => environment.free())),
  )
