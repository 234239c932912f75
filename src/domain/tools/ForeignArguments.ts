import * as Arr from "effect/Array"
import * as Either from "effect/Either"
import * as Option from "effect/Option"
import * as Predicate from "effect/Predicate"
import { valueAt } from "../config/reading/KeyPath.ts"
import { parseJson } from "../text/Json.ts"
import { objectOf, propertiesOf, requiredOf } from "./Arguments.ts"
import type { Action, JsonObject, ToolSpec } from "./ToolCall.ts"
import type { ToolError } from "./ToolError.ts"

/** References can go round in a circle. */
const deepest = 4

/** The JSON types that a schema may allow. Where it does not plainly say, "any" is among them. */
const typesOf = (schema: unknown, root: JsonObject, depth = 0): ReadonlyArray<unknown> => {
  if (!Predicate.isRecord(schema) || depth > deepest) return ["any"]

  const { type, nullable, $ref, anyOf, oneOf } = schema
  if (type !== undefined) return [...Arr.ensure(type), ...(nullable === true ? ["null"] : [])]

  const isLocal = typeof $ref === "string" && $ref.startsWith("#/")
  const members = isLocal ? [valueAt(root, $ref.split("/").slice(1))] : (anyOf ?? oneOf)

  return Array.isArray(members) ? members.flatMap((member) => typesOf(member, root, depth + 1)) : ["any"]
}

const allows = (types: ReadonlyArray<unknown>, value: unknown): boolean =>
  types.includes("any") ||
  types.includes(value === null ? "null" : Array.isArray(value) ? "array" : typeof value) ||
  (types.includes("integer") && Number.isSafeInteger(value))

/** A text as the value that it spells, where the schema takes that and takes no text. */
const fitted = (value: unknown, types: ReadonlyArray<unknown>): unknown =>
  typeof value !== "string" || allows(types, value)
    ? value
    : parseJson(/^(True|False)$/.test(value) ? value.toLowerCase() : value).pipe(
        Option.filter((parsed) => allows(types, parsed)),
        Option.getOrElse(() => value),
      )

/**
 * The arguments for a tool whose schema is somebody else's, who also checks them. Whatever the schema allows stays as
 * it is. A person, or a model that writes its calls, can only give text, and many models give null for "absent".
 */
export const understandForeign = (spec: ToolSpec, input: Action["arguments"]): Either.Either<JsonObject, ToolError> =>
  Either.map(objectOf(spec, input), (given) =>
    Object.fromEntries(
      Object.entries(given).flatMap(([name, value]) => {
        const types = typesOf(valueAt(propertiesOf(spec), [name]), spec.parameters)
        const isAbsent = value === null && !allows(types, null) && !requiredOf(spec).includes(name)

        return isAbsent ? [] : [[name, fitted(value, types)]]
      }),
    ),
  )
