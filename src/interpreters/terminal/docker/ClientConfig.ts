import { readFile } from "node:fs/promises"
import { homedir } from "node:os"
import { join } from "node:path"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import * as Schema from "effect/Schema"
import { SandboxError } from "../../../domain/sandbox/SandboxError.ts"
import { loose } from "../../../domain/text/Json.ts"
import { messageOf } from "../../../domain/text/Wording.ts"

/** The folder of Docker's own client: its logins, contexts and certificates. */
export const clientFolder = (): string => process.env.DOCKER_CONFIG || join(homedir(), ".docker")

const unreadable = (path: string, why: string) =>
  new SandboxError({ reason: "Unavailable", message: `Docker's file ${path} cannot be read (${why}). Mend it.` })

/** The text of one of the client's files, or "" if it is not there. */
export const readText = (path: string): Effect.Effect<string, SandboxError> =>
  Effect.tryPromise({ try: () => readFile(path, "utf8"), catch: (cause) => ({ cause }) }).pipe(
    Effect.catchAll(({ cause }) =>
      Predicate.hasProperty(cause, "code") && cause.code === "ENOENT"
        ? Effect.succeed("")
        : unreadable(path, messageOf(cause)),
    ),
  )

/** One of the client's JSON files, where a missing one is empty. No error quotes it, since it may hold passwords. */
export const readJson = <A, I>(schema: Schema.Schema<A, I>, path: string): Effect.Effect<A, SandboxError> =>
  Effect.flatMap(readText(path), (text) =>
    Effect.mapError(Schema.decode(Schema.parseJson(schema))(text.trim() || "{}"), () =>
      unreadable(path, "it is not the JSON that Docker writes"),
    ),
  )

const text = loose(Schema.String)

const ClientConfig = Schema.Struct({
  currentContext: text,
  credsStore: text,
  credHelpers: loose(Schema.Record({ key: Schema.String, value: Schema.String })),
  auths: loose(
    Schema.Record({
      key: Schema.String,
      value: Schema.Struct({ auth: text, username: text, password: text, identitytoken: text, registrytoken: text }),
    }),
  ),
})
export type ClientConfig = typeof ClientConfig.Type

/** The user's config.json. */
export const clientConfig: Effect.Effect<ClientConfig, SandboxError> = Effect.suspend(() =>
  readJson(ClientConfig, join(clientFolder(), "config.json")),
)
