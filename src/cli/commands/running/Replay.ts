import * as Command from "@effect/cli/Command"
import * as Effect from "effect/Effect"
import { count } from "../../../domain/text/Wording.ts"
import { describeDrift } from "../../../domain/trajectory/Drift.ts"
import { resultOf } from "../../../domain/trajectory/Result.ts"
import { replayFile } from "../../../runtime/run/Replay.ts"
import { toggle, trajectoryPath, verbose } from "../../arguments/Flags.ts"
import { harmless, print } from "../../display/Output.ts"
import { Reported } from "../../Reported.ts"

const flags = {
  path: trajectoryPath,
  offline: toggle("offline", "Takes the observations from the recording too, and so runs no command."),
  verbose,
}

/** `dg replay` */
export const command = Command.make("replay", flags, ({ path, offline }) =>
  Effect.gen(function* () {
    const { trajectory, drift } = yield* replayFile(path, { offline })

    if (drift !== undefined) {
      yield* print("stdout", harmless(describeDrift(drift)))
      return yield* new Reported()
    }

    const { task, steps, status } = resultOf(trajectory)
    const ending = status === "error" ? "up to where the recording breaks off" : `and it ends ${status}`

    yield* print("stdout", harmless(`No drift: ${task} went as recorded for ${count(steps, "step")}, ${ending}.`))
  }),
)
