import * as Either from "effect/Either"
import * as Option from "effect/Option"
import { ArrayFormatter } from "effect/ParseResult"
import * as Predicate from "effect/Predicate"
import * as Schema from "effect/Schema"
import { parseArguments } from "../../domain/llm/Calls.ts"
import { head } from "../../domain/text/Clip.ts"
import { loose } from "../../domain/text/Json.ts"
import { messageOf } from "../../domain/text/Wording.ts"
import { type Action, JsonObject } from "../../domain/tools/ToolCall.ts"
import { Refusal } from "./Refusal.ts"

/** Effect's own JSON Schema of an unknown value has an `$id`, which validators refuse to meet twice. */
export const AnyObject = JsonObject.annotations({ jsonSchema: { type: "object" } })

const Seed = Schema.Number.pipe(Schema.filter((seed) => Number.isInteger(seed) && seed >= 0))
const EpisodeName = Schema.String.pipe(Schema.maxLength(255))

const Reset = Schema.Struct({ task: loose(Schema.String), seed: loose(Seed), episode_id: loose(EpisodeName) })

/** What a reset asks for. */
export type Reset = typeof Reset.Type

/** An action as a client sends it. */
export const SentAction = Schema.Struct({
  name: Schema.NonEmptyString.annotations({ description: "One of the tools that the reset listed." }),
  arguments: loose(Schema.Union(AnyObject, Schema.String)).annotations({
    description: "The tool's arguments, or the JSON text that a model wrote for them.",
  }),
  metadata: loose(AnyObject).annotations({ description: "Not used." }),
})

const StepBody = Schema.Struct({ action: JsonObject, episode_id: loose(EpisodeName) })

const invalid = (message: string) => new Refusal({ code: "VALIDATION_ERROR", message })

/** A function that checks a value, and else names the first wrong key and shows the right form. */
const reader =
  <A, I>(schema: Schema.Schema<A, I>, form: string, onExcessProperty: "ignore" | "error" = "ignore") =>
  (value: unknown): Either.Either<A, Refusal> => {
    if (!Predicate.isRecord(value)) return Either.left(invalid(`That is no JSON object. ${form}`))

    return Either.mapLeft(Schema.decodeUnknownEither(schema, { onExcessProperty })(value), (error) => {
      const [issue] = ArrayFormatter.formatErrorSync(error)
      const fault = issue?._tag === "Missing" ? "missing" : issue?._tag === "Unexpected" ? "not known" : "wrong"

      return invalid(`"${head(String(issue?.path[0]), 80)}" is ${fault}. ${form}`)
    })
  }

/** No request nests deeper than a model's arguments may, since it could not be written down again. */
const isRecordable = (value: unknown): boolean =>
  Option.exists(Option.liftThrowable(JSON.stringify)({ value }), (text) => typeof parseArguments(text) !== "string")

/** The value in a message's text. */
export const parseJson = (text: string): Either.Either<unknown, Refusal> =>
  Either.try({
    try: (): unknown => JSON.parse(text),
    catch: (cause) => new Refusal({ code: "INVALID_JSON", message: `That is not JSON: ${messageOf(cause)}.` }),
  }).pipe(Either.filterOrLeft(isRecordable, () => invalid("That JSON nests too deeply. Send a flatter value.")))

const resetForm = 'A reset may have "task", a name; "seed", a whole number from 0; and "episode_id", a short text.'

/** Reads a reset. OpenEnv passes over other keys, but one that was meant for `task` would start the wrong one. */
export const readReset = (value: unknown): Either.Either<Reset, Refusal> =>
  Either.flatMap(reader(Reset, resetForm)(value ?? {}), (reset) => {
    const lookalike = Object.keys(value ?? {}).find((key) => /^(task.|(problem|instance)(_?id)?$)/i.test(key))

    return reset.task === undefined && lookalike !== undefined
      ? Either.left(invalid(`"${head(lookalike, 80)}" chooses no task. ${resetForm}`))
      : Either.right(reset)
  })

/** Reads an action. A wrong tool or argument is the agent's mistake, which the environment answers. */
export const readAction = (value: unknown): Either.Either<Action, Refusal> =>
  Either.map(
    reader(SentAction, 'An action is {"name": TOOL, "arguments": {…}}.', "error")(value),
    ({ name, arguments: given = {} }) => ({
      name,
      arguments: typeof given === "string" ? parseArguments(given) : given,
    }),
  )

/** Reads the body of `POST /step`. */
export const readStepBody = reader(StepBody, 'A step is {"action": {"name": TOOL, "arguments": {…}}}.')

/** Reads a WebSocket's message, as far as its type. */
export const readEnvelope = reader(
  Schema.Struct({ type: Schema.optional(Schema.Unknown), data: Schema.optional(Schema.Unknown) }),
  'A message is {"type": TYPE, "data": {…}}.',
)
