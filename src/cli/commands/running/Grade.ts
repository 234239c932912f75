import * as Command from "@effect/cli/Command"
import * as Effect from "effect/Effect"
import { ConfigError } from "../../../domain/config/ConfigError.ts"
import { type LoadedConfig, loadConfig } from "../../../runtime/config/LoadConfig.ts"
import { gradeLog, prepareGrading } from "../../../runtime/run/Grading.ts"
import { configFile, optionalText, overrides, verbose } from "../../arguments/Flags.ts"
import { optionsOf, runFlags, viewOf } from "../../arguments/RunFlags.ts"
import { print } from "../../display/Output.ts"
import { watch } from "../../Watch.ts"

const flags = {
  file: configFile("The config that has the tasks."),
  id: optionalText("task", "ID", "The one task to grade."),
  log: optionalText("log", "FILE", "A log of that task's tests. Its verdict is printed as JSON."),
  predictions: optionalText("predictions", "FILE", "Patches in SWE-bench's format. Each is graded in a new sandbox."),
  overrides,
  running: runFlags,
  verbose,
}

const printVerdict = (loaded: LoadedConfig, id: string | undefined, log: string) =>
  Effect.flatMap(gradeLog(loaded, id, log), ({ task, evaluation }) => {
    const { resolved, score, maxScore, summary, broken, failed } = evaluation
    const verdict = {
      task,
      resolved,
      score,
      max_score: maxScore,
      grading: summary,
      grading_error: broken,
      failed_tests: failed,
    }

    return print("stdout", JSON.stringify(verdict, null, 2))
  })

/** `dg grade` */
export const command = Command.make("grade", flags, ({ file, id, log, predictions, overrides, running }) =>
  Effect.gen(function* () {
    if (log !== undefined && predictions === undefined)
      return yield* printVerdict(yield* loadConfig({ file, overrides }), id, log)
    if (log !== undefined || predictions === undefined)
      return yield* new ConfigError({ message: "Give either --task with --log, or --predictions. See --help." })

    const all = id === undefined ? overrides : [...overrides, `dataset.problems=${JSON.stringify([id])}`]
    const run = yield* prepareGrading(
      yield* loadConfig({ file, overrides: all }),
      predictions,
      yield* optionsOf(running),
    )
    const command = [
      "grade",
      "--config",
      file,
      "--predictions",
      predictions,
      ...all.flatMap((override) => ["-p", override]),
    ]

    yield* watch(run, yield* viewOf(running, command))
  }),
)
