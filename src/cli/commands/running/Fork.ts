import * as Command from "@effect/cli/Command"
import * as Effect from "effect/Effect"
import { prepareFork } from "../../../runtime/run/Fork.ts"
import { overrides, showSteps, trajectoryPath, wholeNumber } from "../../arguments/Flags.ts"
import { debug, optionsOf, runFlags, viewOf } from "../../arguments/RunFlags.ts"
import { watch } from "../../Watch.ts"

const flags = {
  path: trajectoryPath,
  step: wholeNumber("at", 0, "The last step to keep. 0 is the start."),
  overrides,
  running: runFlags,
  debug,
  showSteps,
}

/** `dg fork` */
export const command = Command.make("fork", flags, ({ path, step, overrides, running, debug }) =>
  Effect.gen(function* () {
    const run = yield* prepareFork(path, step, { overrides }, yield* optionsOf(running, debug))
    const command = ["fork", path, "--at", String(step), ...overrides.flatMap((override) => ["-p", override])]

    yield* watch(run, yield* viewOf(running, command, debug))
  }),
)
