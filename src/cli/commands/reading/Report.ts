import * as Command from "@effect/cli/Command"
import * as Effect from "effect/Effect"
import { compare, reportOf } from "../../../domain/run/report/Report.ts"
import { toggle, verbose } from "../../arguments/Flags.ts"
import { showComparison, showReport } from "../../display/Figures.ts"
import { emit, print } from "../../display/Output.ts"
import { listRuns, runPaths } from "../../Listings.ts"

const flags = {
  paths: runPaths,
  json: toggle("json", "Prints a list with an object for each run."),
  verbose,
}

/** `dg report` */
export const command = Command.make("report", flags, ({ paths, json }) =>
  Effect.gen(function* () {
    const [first, ...later] = yield* listRuns(paths)
    if (first === undefined) return

    const reports = [
      { ...reportOf(first), comparison: undefined },
      ...later.map((listing) => ({ ...reportOf(listing), comparison: compare(first, listing) })),
    ]
    if (json) return yield* emit(`${JSON.stringify(reports, null, 2)}\n`)

    // A folder may hold runs of any benchmarks, which nobody asked to compare.
    const blocks = reports.flatMap((one) => [
      showReport(one),
      ...(one.comparison && (one.comparison.shared_tasks > 0 || paths.length > 1)
        ? [showComparison(one.run, one.comparison)]
        : []),
    ])
    yield* print("stdout", blocks.join("\n\n"))
  }),
)
