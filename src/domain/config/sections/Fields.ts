import * as Arr from "effect/Array"
import * as Schema from "effect/Schema"

/** A key that may be absent or null. */
export const optional = <A, I>(schema: Schema.Schema<A, I>, description: string) =>
  Schema.optionalWith(schema, { nullable: true }).annotations({ description })

/** A key that has this value when it is absent or null. */
export const withDefault = <A, I>(schema: Schema.Schema<A, I>, value: NoInfer<A>, description: string) =>
  Schema.optionalWith(schema, { default: () => value, nullable: true }).annotations({ description, default: value })

/** A key that must be there. */
export const required = <A, I>(schema: Schema.Schema<A, I>, description: string) =>
  Schema.propertySignature(schema).annotations({ description })

/** A section whose keys all have defaults, so that it may be left out. */
export const section = <A, I>(schema: Schema.Schema<A, I>, description: string) =>
  withDefault(schema, Schema.decodeUnknownSync(schema)({}), description)

/** A name, path or command. The system takes none that holds a NUL. */
export const Text = Schema.String.pipe(
  Schema.pattern(/^\s*[^\s\0][^\0]*$/, { description: "a text that is not blank" }),
)

/** Texts by name. */
export const Texts = Schema.Record({ key: Schema.String, value: Schema.String })

/** Texts by name, each of which must be sound. */
export const textsWhere = (isSound: (name: string, value: string) => boolean, message: string) =>
  Texts.pipe(
    Schema.filter((texts) =>
      Object.entries(texts).map(([name, value]) => isSound(name, value) || { path: [name], message }),
    ),
  )

/** Environment variables. */
export const Variables = textsWhere(
  (name, value) => /^[^\s=\0]+$/.test(name) && !value.includes("\0"),
  "cannot be a variable. Write it as NAME: value.",
)

/** A whole number from `least` up. */
export const integerFrom = (least: number) =>
  Schema.Number.pipe(
    Schema.filter((number) => Number.isSafeInteger(number) && number >= least, {
      description: `a whole number, ${least} or more`,
      jsonSchema: { type: "integer", minimum: least },
    }),
  )

/** About 23 days. A timer cannot wait much longer. */
const longestWait = 2_000_000

/** A time limit. */
export const Seconds = Schema.Number.pipe(
  Schema.filter((seconds) => seconds > 0 && seconds <= longestWait, {
    description: `a number of seconds above 0, at most ${longestWait}`,
    jsonSchema: { exclusiveMinimum: 0, maximum: longestWait },
  }),
)

/** A list of shell commands, or one alone. */
export const Commands = Schema.transform(Schema.Union(Text, Schema.Array(Text)), Schema.Array(Schema.String), {
  decode: (commands) => Arr.ensure<string>(commands),
  encode: (commands) => commands,
})
