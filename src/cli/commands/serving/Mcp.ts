import * as Command from "@effect/cli/Command"
import * as Effect from "effect/Effect"
import { ConfigError } from "../../../domain/config/ConfigError.ts"
import { projectFolder } from "../../../interpreters/disk/project/FindProject.ts"
import { loadConfig } from "../../../runtime/config/LoadConfig.ts"
import { openForGuest } from "../../../runtime/Guest.ts"
import { folderOffer } from "../../../servers/mcp/FolderOffer.ts"
import { taskOffer } from "../../../servers/mcp/TaskOffer.ts"
import { optionalText, overrides, projectPath, testCommand, verbose } from "../../arguments/Flags.ts"
import { paint, print } from "../../display/Output.ts"

const flags = {
  path: projectPath("The project's folder, which is worked on in place. By default, the current one."),
  test: testCommand,
  file: optionalText("config", "FILE", "Offers a task of this config, in its sandbox, in place of a folder."),
  id: optionalText("task", "ID", "The task, if the config has several."),
  overrides,
  verbose,
}

type Flags = Command.Command.ParseConfig<typeof flags>

const refuse = (message: string) => new ConfigError({ message })

const offerFolder = ({ path = ".", test, id, overrides }: Flags) =>
  Effect.gen(function* () {
    if (id !== undefined || overrides.length > 0) return yield* refuse("--task and -p need a config. Add --config.")
    if (test?.trim() === "") return yield* refuse("--test is empty. Give a command, or leave it out.")

    return yield* folderOffer(yield* projectFolder(path), test)
  })

const offerTask = (file: string, { path, test, id, overrides }: Flags) =>
  Effect.gen(function* () {
    if (path !== undefined || test !== undefined)
      return yield* refuse("A config names its own folder and tests. Leave out PATH and --test, or --config.")

    const { env, preview } = yield* openForGuest(yield* loadConfig({ file, overrides }), id)

    return yield* taskOffer(env, preview)
  })

/** `dg mcp` */
export const command = Command.make("mcp", flags, (given) =>
  Effect.gen(function* () {
    const offer = yield* given.file === undefined ? offerFolder(given) : offerTask(given.file, given)
    const { serve } = yield* Effect.promise(() => import("../../../servers/mcp/Server.ts"))

    if (process.stdin.isTTY)
      yield* print(
        "stderr",
        paint("dim", "This waits for MCP on its input: have your assistant start it. Ctrl-D ends it."),
      )

    yield* serve(offer, process.stdin, process.stdout)
  }).pipe(Effect.scoped),
)
