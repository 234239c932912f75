import * as Either from "effect/Either"
import * as Option from "effect/Option"
import { ArrayFormatter, type ParseError } from "effect/ParseResult"
import * as Schema from "effect/Schema"
import { ConfigError } from "../config/ConfigError.ts"
import { parseJson } from "../text/Json.ts"
import { Event, formatVersion, Header, type Trajectory } from "./Trajectory.ts"

const decodeHeader = Schema.decodeUnknownEither(Schema.parseJson(Header))
const decodeEvent = Schema.decodeUnknownEither(Schema.parseJson(Event))

const decodeFormat = Schema.decodeUnknownEither(Schema.parseJson(Schema.Struct({ format: Schema.Number })))

/** The format of a header, a result or an invocation, whichever release wrote it. */
export const formatOf = (json: string): number | undefined => Either.getOrUndefined(decodeFormat(json))?.format

/** Refuses what a later release wrote. */
export const checkFormat = (format: number, fileName: string): Either.Either<void, ConfigError> =>
  format <= formatVersion
    ? Either.void
    : Either.left(
        new ConfigError({
          message: `${fileName} has format ${format}, and this dg reads up to ${formatVersion}. Upgrade dg.`,
        }),
      )

/** A trajectory up to its first damaged line. */
export interface Beginning {
  readonly trajectory: Trajectory
  /** How many lines that is. */
  readonly lines: number
  readonly damage?: ConfigError
}

/** Reads as much of a trajectory as is intact. A last line without its end is what a crash leaves, and no damage. */
export const readBeginning = (text: string, fileName: string): Either.Either<Beginning, ConfigError> =>
  Either.gen(function* () {
    const all = text.split("\n")
    const [first = "", ...rest] = Option.isSome(parseJson(all.at(-1))) ? all : all.slice(0, -1)

    const format = formatOf(first)
    if (format === undefined) {
      const message = `${fileName} is not a trajectory. Name a trajectory.jsonl from the folder of a run.`

      return yield* Either.left(new ConfigError({ message }))
    }
    yield* checkFormat(format, fileName)

    const damaged = (line: number) => (error: ParseError) => {
      const path = ArrayFormatter.formatErrorSync(error)[0]?.path.join(".")

      return new ConfigError({
        message: `${fileName}:${line}: this line is damaged${path ? ` at "${path}"` : ""}. Use an intact copy.`,
      })
    }

    const events: Array<Event> = []
    const trajectory = { header: yield* Either.mapLeft(decodeHeader(first), damaged(1)), events }

    for (const [index, line] of rest.entries()) {
      if (line.trim() === "") continue

      const event = decodeEvent(line)
      if (Either.isLeft(event)) return { trajectory, lines: index + 1, damage: damaged(index + 2)(event.left) }
      events.push(event.right)
    }

    return { trajectory, lines: rest.length + 1 }
  })

/** Reads a whole trajectory. */
export const parse = (text: string, fileName: string): Either.Either<Trajectory, ConfigError> =>
  Either.flatMap(readBeginning(text, fileName), ({ trajectory, damage }) =>
    damage === undefined ? Either.right(trajectory) : Either.left(damage),
  )
