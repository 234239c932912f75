import * as Either from "effect/Either"
import * as Option from "effect/Option"
import * as Predicate from "effect/Predicate"
import * as Schema from "effect/Schema"
import { ConfigError } from "../../config/ConfigError.ts"
import { parseJson } from "../../text/Json.ts"

const Prediction = Schema.Struct({
  instance_id: Schema.String,
  model_patch: Schema.NullOr(Schema.String),
  model_name_or_path: Schema.optional(Schema.NullOr(Schema.String)),
})

/** Somebody's patches by task, and the name of what wrote them. */
export interface Predictions {
  readonly patches: ReadonlyMap<string, string>
  readonly model: string
}

/** The entries with their places: the lines of a file, the items of its list, or the values of its map by id. */
const entriesIn = (text: string): ReadonlyArray<readonly [place: string, entry: unknown]> => {
  const whole = Option.getOrUndefined(parseJson(text))
  if (Array.isArray(whole)) return whole.map((entry, index) => [`entry ${index + 1}`, entry])

  if (Predicate.isRecord(whole) && Object.values(whole).every(Predicate.isRecord))
    return Object.entries(whole).map(([id, entry]) => [`"${id}"`, Object.assign({ instance_id: id }, entry)])
  if (whole !== undefined) return [["line 1", whole]]

  return text
    .split("\n")
    .flatMap((line, index) =>
      line.trim() === "" ? [] : [[`line ${index + 1}`, Option.getOrUndefined(parseJson(line))] as const],
    )
}

/** Reads a file of predictions in any of SWE-bench's forms. */
export const parsePredictions = (text: string, fileName: string): Either.Either<Predictions, ConfigError> =>
  Either.gen(function* () {
    const refuse = (message: string) => Either.left(new ConfigError({ message: `${fileName}${message}` }))
    const [patches, models] = [new Map<string, string>(), new Set<string>()]

    for (const [place, entry] of entriesIn(text)) {
      if (!Schema.is(Prediction)(entry))
        return yield* refuse(
          `, ${place}: this is no prediction. Write a JSON object with the texts "instance_id" and "model_patch".`,
        )
      if (patches.has(entry.instance_id))
        return yield* refuse(
          `, ${place}: "${entry.instance_id}" has a second prediction. Keep one, and grade each attempt from a file of its own.`,
        )

      patches.set(entry.instance_id, entry.model_patch ?? "")
      if (entry.model_name_or_path) models.add(entry.model_name_or_path)
    }

    if (patches.size === 0) return yield* refuse(" holds no prediction. Check that it is the right file.")

    return { patches, model: [...models].toSorted().join(", ") || "unnamed" }
  })
