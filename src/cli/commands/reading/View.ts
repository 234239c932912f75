import * as Command from "@effect/cli/Command"
import * as Effect from "effect/Effect"
import { ConfigError } from "../../../domain/config/ConfigError.ts"
import { optionalText, portFlag, verbose } from "../../arguments/Flags.ts"
import { harmless, paint, print } from "../../display/Output.ts"
import { runPaths } from "../../Listings.ts"

const flags = {
  paths: runPaths,
  port: portFlag(7878),
  output: optionalText("output", "FILE", "Writes one HTML file to share, and serves nothing."),
  verbose,
}

const serveUntilStopped = (paths: ReadonlyArray<string>, port: number | undefined) =>
  Effect.gen(function* () {
    const { serve } = yield* Effect.promise(() => import("../../../servers/viewer/Server.ts"))
    yield* print("stdout", yield* serve(paths, port))
    yield* print("stderr", paint("dim", "Open that address in a browser. Ctrl-C stops the viewer."))

    return yield* Effect.never
  }).pipe(Effect.scoped)

/** `dg view` */
export const command = Command.make("view", flags, ({ paths, port, output }) =>
  Effect.gen(function* () {
    if (output === undefined) return yield* serveUntilStopped(paths, port)
    if (port !== undefined)
      return yield* new ConfigError({ message: "--output writes a file and serves nothing. Leave out --port." })

    const { share } = yield* Effect.promise(() => import("../../../servers/viewer/SharedFile.ts"))
    yield* share(paths, output)
    yield* print(
      "stdout",
      harmless(`Wrote ${output}. It holds every prompt and observation: read it before you share.`),
    )
  }),
)
