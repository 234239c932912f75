import * as Schema from "effect/Schema"

/** The value of a text, if it is JSON. */
export const parseJson = Schema.decodeUnknownOption(Schema.parseJson())

/** A field of another program's JSON, which may leave it out or make it null. */
export const loose = <A, I>(schema: Schema.Schema<A, I>) => Schema.optionalWith(schema, { nullable: true })
