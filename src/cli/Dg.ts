import * as Cause from "effect/Cause"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Option from "effect/Option"
import { ConfigError } from "../domain/config/ConfigError.ts"
import { suggest } from "../domain/config/Suggestion.ts"
import { messageOf } from "../domain/text/Wording.ts"
import { isHelp, normalise, Verbosity } from "./arguments/CommandLine.ts"
import { commands } from "./Commands.ts"
import { overview } from "./display/Help.ts"
import * as Output from "./display/Output.ts"
import { Refused, Reported } from "./Reported.ts"

const description = "A gym in which LLM agents debug Python with a shell, an editor and a real debugger."

const printVersion = Effect.flatMap(
  Effect.promise(() => import("../interpreters/disk/PackageFiles.ts")),
  ({ version }) => Output.print("stdout", version),
)

const dispatch = (words: ReadonlyArray<string>) =>
  Effect.gen(function* () {
    const [name = "--help"] = words

    if (isHelp(name)) return yield* Output.print("stdout", overview(description, commands))
    if (name === "--version") return yield* printVersion

    const command = commands.get(name)
    if (command === undefined)
      return yield* new ConfigError({ message: `There is no command "${name}". ${suggest(name, commands.keys())}` })

    yield* command.start(words)
  })

/** Says what went wrong, unless that has been said, and gives the exit code. */
const explain = (cause: Cause.Cause<unknown>): Effect.Effect<number> =>
  Effect.gen(function* () {
    const error = Cause.squash(cause)
    if (error instanceof Reported) return 1
    if (error instanceof Refused) return 2

    const advice = Cause.isDie(cause) ? " This is a fault in dg; -vv shows where." : ""
    yield* Effect.logError(`${messageOf(error)}${advice}`)
    yield* Effect.logDebug(cause)

    return error instanceof ConfigError ? 2 : 1
  })

/** The whole command: from its arguments to its exit code. */
export const dg = (commandLine: ReadonlyArray<string>): Effect.Effect<number> => {
  const { words, verbosity, logLevel } = normalise(commandLine)

  return dispatch(words).pipe(
    Effect.matchCauseEffect({ onFailure: explain, onSuccess: () => Effect.succeed(0) }),
    Effect.provideService(Verbosity, verbosity),
    Effect.provide(Output.logger(logLevel)),
    // A plugin brings its own copy of Effect, whose version may differ in its last digit.
    Effect.provide(Layer.setVersionMismatchErrorLogLevel(Option.none())),
    Console.withConsole(Output.console),
  )
}
