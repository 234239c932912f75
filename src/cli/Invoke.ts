import * as CliConfig from "@effect/cli/CliConfig"
import * as Command from "@effect/cli/Command"
import * as CommandDescriptor from "@effect/cli/CommandDescriptor"
import * as ValidationError from "@effect/cli/ValidationError"
import * as NodeFileSystem from "@effect/platform-node/NodeFileSystem"
import * as NodePath from "@effect/platform-node/NodePath"
import * as NodeTerminal from "@effect/platform-node/NodeTerminal"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { ConfigError } from "../domain/config/ConfigError.ts"
import { version } from "../interpreters/disk/PackageFiles.ts"
import { isHelp } from "./arguments/CommandLine.ts"
import { flagsIn, misuseOf } from "./arguments/Misuse.ts"
import { commandHelp } from "./display/Help.ts"
import * as LineEditor from "./display/LineEditor.ts"
import { print } from "./display/Output.ts"
import { Refused } from "./Reported.ts"

const config = CliConfig.make({ showBuiltIns: false, showTypes: false, isCaseSensitive: true })
const platform = Layer.mergeAll(
  LineEditor.layer,
  NodeFileSystem.layer,
  NodePath.layer,
  NodeTerminal.layer,
  CliConfig.layer(config),
)

/** What a command may ask for. */
export type Platform = Layer.Layer.Success<typeof platform>

/** Runs a command on its words, or prints its help. */
export const invoke = <Name extends string, E, A>(
  command: Command.Command<Name, Platform, E, A>,
  summary: string,
  words: ReadonlyArray<string>,
) =>
  Effect.gen(function* () {
    const flags = flagsIn(CommandDescriptor.getUsage(command.descriptor))

    if (words.some(isHelp)) {
      const doc = CommandDescriptor.getHelp(command.descriptor, config)

      return yield* print("stdout", commandHelp(words[0] ?? "", summary, doc, flags))
    }

    const misuse = misuseOf(flags, words)
    if (misuse !== undefined) return yield* new ConfigError({ message: misuse })

    yield* Command.run(command, { name: "dg", version })(["node", "dg", ...words.slice(1)]).pipe(
      Effect.mapError((error) => (ValidationError.isValidationError(error) ? new Refused() : error)),
      Effect.provide(platform),
    )
  })
