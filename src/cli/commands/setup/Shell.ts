import * as Command from "@effect/cli/Command"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { loadConfig } from "../../../runtime/config/LoadConfig.ts"
import { loadSettings } from "../../../runtime/config/LoadSettings.ts"
import { loadRepository } from "../../../runtime/config/LoadTasks.ts"
import { chosenTerminal } from "../../../runtime/registry/Lookup.ts"
import { requireTerminal } from "../../../runtime/run/Survey.ts"
import { preparedSandbox } from "../../../runtime/Workbench.ts"
import { Shell } from "../../../services/sandbox/Shell.ts"
import { configFile, optionalText, overrides, verbose } from "../../arguments/Flags.ts"
import { attach, screenSize } from "../../display/Attach.ts"
import { harmless, paint, print } from "../../display/Output.ts"

const flags = {
  file: configFile("The config that has the task."),
  id: optionalText("task", "ID", "The task, if the config has several."),
  overrides,
  verbose,
}

/** `dg shell` */
export const command = Command.make("shell", flags, ({ file, id, overrides }) =>
  Effect.gen(function* () {
    const loaded = yield* loadConfig({ file, overrides })
    const task = yield* loadRepository(loaded, id, "open a shell in")
    yield* requireTerminal(task, loaded)
    // A shell calls no tool, so no MCP server is asked for its own.
    const settings = yield* loadSettings({ ...loaded, config: { ...loaded.config, mcp_servers: undefined } })

    // Nothing is graded here, so a person can look into a sandbox whose tests cannot even start.
    const sandbox = preparedSandbox({ ...task, grading: { rule: "none" } }, settings)

    yield* Effect.gen(function* () {
      const term = process.stdout.isTTY ? (process.env.TERM ?? "xterm") : "dumb"
      const pty = yield* (yield* Shell).interactive(screenSize(), term)

      yield* print("stderr", paint("dim", `This is a sandbox of ${harmless(task.id)}. It is removed when you exit.`))
      yield* attach(pty)
    }).pipe(Effect.scoped, Effect.provide(Layer.provide(sandbox, yield* chosenTerminal(settings.terminal, loaded))))
  }),
)
