import * as Command from "@effect/cli/Command"
import * as Effect from "effect/Effect"
import { prepareDemo } from "../../../runtime/run/Demo.ts"
import { verbose } from "../../arguments/Flags.ts"
import { paint, print } from "../../display/Output.ts"
import { watch } from "../../Watch.ts"

const introduction = `The agent's moves in this demo are scripted: no model, key or network is used.
The tools are real. Python, pdb and the tests run live, on a copy of the task.
`

/** `dg demo` */
export const command = Command.make("demo", { verbose }, () =>
  Effect.gen(function* () {
    const run = yield* prepareDemo

    yield* print("stderr", paint("dim", introduction))
    yield* watch(run, { showSteps: true, linger: process.stderr.isTTY ? "500 millis" : 0 })

    // After `npm start` in a checkout, no `dg` is on the PATH.
    const dg = process.env.npm_lifecycle_event === "start" ? "npx dg" : "dg"
    const next = `${dg} run --config starter -p llm.name=YOUR_MODEL -v`

    yield* print(
      "stdout",
      `\nTo see these steps in a browser:\n  ${paint("cyan", `${dg} view`)}\nTo watch a real model, export its API key or run ${dg} init, and then:\n  ${paint("cyan", next)}`,
    )
  }),
)
