import * as Arr from "effect/Array"
import * as Either from "effect/Either"
import * as JSONSchema from "effect/JSONSchema"
import * as Option from "effect/Option"
import { ArrayFormatter, type ParseError } from "effect/ParseResult"
import * as Predicate from "effect/Predicate"
import * as Schema from "effect/Schema"
import { head } from "../text/Clip.ts"
import { parseJson } from "../text/Json.ts"
import { type Action, JsonObject, type ToolSpec } from "./ToolCall.ts"
import { ToolError } from "./ToolError.ts"

/** The JSON Schema of a tool's arguments, as plain as every provider wants it: an object, with no references. */
export const jsonSchemaOf = <A, I>(parameters: Schema.Schema<A, I>): JsonObject => {
  const generated = JSONSchema.fromAST(parameters.ast, { definitions: {}, topLevelReferenceStrategy: "skip" })
  if (!("properties" in generated)) return { type: "object", properties: {} }

  const properties = Object.entries(generated.properties).map(([name, { title: _, ...property }]) => [name, property])

  return { type: "object", properties: Object.fromEntries(properties), required: generated.required }
}

const parseObject = (input: Action["arguments"]): Option.Option<JsonObject> => {
  if (typeof input !== "string") return Option.some(input)
  if (input.trim() === "") return Option.some({})

  // Some models encode their arguments twice.
  return Option.flatMap(parseJson(input), (value) =>
    value === null || typeof value === "string"
      ? parseObject(value ?? "")
      : Option.liftPredicate(value, Predicate.isRecord),
  )
}

/** A value as the type that was asked for, where a model's sloppy spelling leaves no doubt. */
const coerce = (value: unknown, property: unknown): unknown => {
  const type = Predicate.hasProperty(property, "type") ? property.type : undefined
  if (type === "string") return typeof value === "number" ? String(value) : value
  if (typeof value !== "string" || type === undefined) return value
  if (/^\s*(|none|null)\s*$/i.test(value)) return null

  return Option.getOrElse(parseJson(type === "boolean" ? value.toLowerCase() : value), () => value)
}

/** The JSON Schema of each of a tool's arguments, in order. */
export const propertiesOf = ({ parameters }: ToolSpec): JsonObject =>
  Schema.is(JsonObject)(parameters.properties) ? parameters.properties : {}

/** The names of the arguments that a tool must be given. */
export const requiredOf = ({ parameters }: ToolSpec): ReadonlyArray<string> =>
  Array.isArray(parameters.required) ? parameters.required : []

/** A tool's name and arguments, such as `view(path, start?)`. */
export const usage = (spec: ToolSpec): string => {
  const names = Object.keys(propertiesOf(spec)).map((name) => (requiredOf(spec).includes(name) ? name : `${name}?`))

  return `${spec.name}(${names.join(", ")})`
}

/** The answer to a call of a tool that is not on offer. */
export const noSuchTool = (name: string, tools: ReadonlyArray<ToolSpec>): string =>
  `There is no tool "${head(name, 80)}". The tools are: ${tools.map((tool) => tool.name).join(", ")}.`

/** Refuses a call, and shows how it should look. */
export const refusal = (spec: ToolSpec, cause: string): ToolError =>
  new ToolError({ message: `${cause} Nothing was run. Call it as ${usage(spec)}.` })

/** A call's arguments as an object, each as it was given. */
export const objectOf = (spec: ToolSpec, input: Action["arguments"]): Either.Either<JsonObject, ToolError> =>
  Either.fromOption(parseObject(input), () => refusal(spec, "The arguments are not a valid JSON object."))

/** A call's arguments as an object: null means absent, and numbers may come as strings. */
export const understand = (spec: ToolSpec, input: Action["arguments"]): Either.Either<JsonObject, ToolError> => {
  const parsed = objectOf(spec, input)
  if (Either.isLeft(parsed)) return parsed

  const properties = propertiesOf(spec)
  const given = Object.entries(parsed.right)
    .map(([name, value]) => [name, coerce(value, properties[name])] as const)
    .filter(([, value]) => value !== null && value !== undefined)

  // Passing over a misnamed `start` would turn the edit of one line into that of the whole file.
  const stray = given.find(([name]) => !Object.hasOwn(properties, name))
  if (stray !== undefined && Object.keys(properties).length > 0) {
    return Either.left(refusal(spec, `There is no argument "${head(stray[0], 80)}".`))
  }

  return Either.right(Object.fromEntries(given))
}

const Choice = Schema.Struct({ enum: Schema.Array(Schema.Unknown) })

/** Tells the model which arguments are wrong. */
export const explain = (spec: ToolSpec, error: ParseError): ToolError => {
  const byName = Arr.groupBy(ArrayFormatter.formatErrorSync(error), ({ path }) => path.join("."))

  // A union reports each of its members. The first says enough, unless they are the values to choose from.
  const sentences = Object.entries(byName).map(([name, [issue]]) => {
    const schema = propertiesOf(spec)[name]
    if (issue._tag === "Missing") return `The argument "${name}" is missing.`

    return Schema.is(Choice)(schema)
      ? `"${name}" must be one of: ${schema.enum.join(", ")}.`
      : `"${name}" is wrong: ${head(issue.message, 200)}.`
  })

  return refusal(spec, sentences.join(" "))
}
