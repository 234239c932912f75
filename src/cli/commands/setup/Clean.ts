import * as Command from "@effect/cli/Command"
import * as Options from "@effect/cli/Options"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Schema from "effect/Schema"
import { ConfigError } from "../../../domain/config/ConfigError.ts"
import { storedAt } from "../../../domain/config/Document.ts"
import { TerminalConfig } from "../../../domain/config/RunConfig.ts"
import { count } from "../../../domain/text/Wording.ts"
import { loadConfig } from "../../../runtime/config/LoadConfig.ts"
import { resolveTerminal } from "../../../runtime/config/LoadSettings.ts"
import { chosenTerminal } from "../../../runtime/registry/Lookup.ts"
import { builtIn, type Names } from "../../../runtime/registry/Registry.ts"
import { Terminal } from "../../../services/sandbox/Terminal.ts"
import { configFile, overrides, verbose } from "../../arguments/Flags.ts"
import { harmless, print } from "../../display/Output.ts"

const cleanUp = (config: TerminalConfig, names: Names) =>
  Effect.gen(function* () {
    const removed = yield* Effect.provide(
      Effect.flatMap(Terminal, ({ clean }) => clean),
      yield* chosenTerminal(config, names),
    )
    const summary = `${config.type}: removed ${count(removed.length, "sandbox", "sandboxes")}.`

    yield* print("stdout", harmless([summary, ...removed].join("\n  ")))
  })

const cleanUpUsual = (type: string) =>
  cleanUp(Schema.decodeSync(TerminalConfig)({ type }), { registry: builtIn, document: storedAt("dg clean", {}) })

const flags = {
  file: Options.optional(
    configFile("Cleans this config's terminal. Without it, this machine and Docker, but no cluster."),
  ),
  overrides,
  verbose,
}

/** `dg clean` */
export const command = Command.make("clean", flags, ({ file, overrides }) =>
  Effect.gen(function* () {
    if (Option.isSome(file)) {
      const loaded = yield* loadConfig({ file: file.value, overrides })
      return yield* cleanUp(resolveTerminal(loaded.config.terminal, loaded), loaded)
    }

    if (overrides.length > 0) return yield* new ConfigError({ message: "-p needs a config. Add --config." })

    yield* cleanUpUsual("local")
    yield* Effect.catchIf(
      cleanUpUsual("docker"),
      (error) => error._tag === "SandboxError" && error.reason === "Unavailable",
      ({ message }) => print("stdout", harmless(`docker: passed over. ${message}`)),
    )
  }),
)
