import * as Args from "@effect/cli/Args"
import * as Command from "@effect/cli/Command"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Schema from "effect/Schema"
import { ConfigError } from "../../../domain/config/ConfigError.ts"
import { RunConfig } from "../../../domain/config/RunConfig.ts"
import { showKey } from "../../../domain/config/reading/KeyPath.ts"
import { printYaml } from "../../../domain/config/reading/Yaml.ts"
import { secretsOf, withoutSecrets } from "../../../domain/config/Secrets.ts"
import { shareOf } from "../../../domain/run/EpisodeId.ts"
import { checkForm } from "../../../runtime/config/CheckForm.ts"
import { type Changes, loadConfig } from "../../../runtime/config/LoadConfig.ts"
import { loadTasks } from "../../../runtime/config/LoadTasks.ts"
import { configOfRun } from "../../../runtime/config/Recalled.ts"
import { prepare } from "../../../runtime/run/Run.ts"
import { loggingLevel, optionalText, overrides, showSteps, toggle } from "../../arguments/Flags.ts"
import { debug, optionsOf, runFlags, viewOf } from "../../arguments/RunFlags.ts"
import { harmless, print } from "../../display/Output.ts"
import { watch } from "../../Watch.ts"

const flags = {
  named: optionalText("config", "FILE", "A YAML file, or a bundled config such as starter. --resume needs none."),
  bare: Args.text({ name: "[FILE]" }).pipe(Args.withDescription("The same as --config."), Args.optional),
  agent: optionalText("agent", "NAME", "The agent, or its section in a config of debug-gym 1.0 to 1.2."),
  overrides,
  list: toggle("list", "Prints the ids of the chosen tasks, and runs nothing."),
  dryRun: toggle(
    "dry-run",
    "Checks the config's form, but not its paths, model or data, and prints it with its defaults.",
  ),
  running: runFlags,
  debug,
  showSteps,
  loggingLevel,
}

/** The config that was named, or else that of the run to resume. */
const configFrom = ([file, second]: ReadonlyArray<string>, resume: string | undefined, changes: Changes) => {
  if (second !== undefined)
    return new ConfigError({ message: `"${showKey(second)}" would be a second config. Set keys with -p KEY=VALUE.` })
  if (file !== undefined) return loadConfig({ file, ...changes })

  return resume === undefined
    ? new ConfigError({ message: "--config is missing. See --help." })
    : configOfRun(resume, changes)
}

/** `dg run` */
export const command = Command.make("run", flags, ({ named, bare, agent, overrides, list, dryRun, running, debug }) =>
  Effect.gen(function* () {
    const files = [named, Option.getOrUndefined(bare)].filter((file) => file !== undefined)
    const loaded = yield* configFrom(files, running.resume, { overrides, agent })

    if (dryRun) {
      const config = yield* checkForm(loaded)
      const shown = withoutSecrets(Schema.encodeSync(RunConfig)(config), secretsOf(config))

      return yield* print("stdout", printYaml(shown).trimEnd())
    }

    if (list) {
      const { ids } = yield* loadTasks(loaded)

      return yield* print("stdout", (running.shard ? shareOf(ids, running.shard) : ids).map(harmless).join("\n"))
    }

    yield* watch(yield* prepare(loaded, yield* optionsOf(running, debug)), yield* viewOf(running, ["run"], debug))
  }),
)
