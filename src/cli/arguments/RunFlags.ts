import { resolve } from "node:path"
import * as Options from "@effect/cli/Options"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import { ConfigError } from "../../domain/config/ConfigError.ts"
import { lastInvocation } from "../../interpreters/disk/run/Invocations.ts"
import { noRunIn } from "../../runtime/config/Recalled.ts"
import type * as Run from "../../runtime/run/Run.ts"
import type { View } from "../Watch.ts"
import { Verbosity } from "./CommandLine.ts"
import { isWholeNumber, optionalText, orAbsent, toggle, wholeNumber } from "./Flags.ts"

const shard = Options.text("shard").pipe(
  Options.withPseudoName("I/N"),
  Options.withDescription("Runs part I, from 0, of N even parts of the tasks."),
  Options.filterMap((text) => {
    const [index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? []

    return index < count ? Option.some({ index, count }) : Option.none()
  }, "--shard takes I/N with I from 0 to N - 1, such as 0/4"),
)

const timeout = Options.text("timeout").pipe(
  Options.withAlias("t"),
  Options.withPseudoName("SECONDS"),
  Options.withDescription("Breaks an episode off as an error after this long. 0: never."),
  Options.filterMap(
    (text) => Option.liftPredicate(Number(text), () => /^\d{1,6}(\.\d+)?$/.test(text)),
    "--timeout takes a number of seconds, below a million",
  ),
)

/** The flags of every command that plays episodes. */
export const runFlags = Options.all({
  workers: orAbsent(
    Options.withAlias(wholeNumber("num-workers", 1, "How many episodes run at once: DEBUG_GYM_WORKERS, or 1."), "n"),
  ),
  timeout: orAbsent(timeout),
  maxRetries: orAbsent(wholeNumber("max-retries", 0, "How many lost sandboxes an episode may replace: 3 by default.")),
  shard: orAbsent(shard),
  resume: optionalText("resume", "DIR", "Goes on with the run in this folder."),
  forceFailed: toggle("force-failed", "Starts afresh the episodes that ended unresolved or in error."),
  forceAll: toggle("force-all", "Starts every episode afresh. Earlier records are kept as *.bak."),
  noLiveDisplay: toggle("no-live-display", "Prints plain lines, as into a pipe."),
  maxDisplay: orAbsent(wholeNumber("max-display", 0, "The most running episodes that are shown: 20 by default.")),
  keepCompleted: toggle("keep-completed-tasks", "Keeps each finished episode's line on the screen."),
})

/** Their values. */
export type RunFlags = typeof runFlags extends Options.Options<infer A> ? A : never

/** The flag for a command whose model a person may follow. */
export const debug = toggle("debug", "Shows each step of the model, and pauses after it.")

const workersOf = ({ workers }: RunFlags) => {
  const text = process.env.DEBUG_GYM_WORKERS?.trim() || "1"

  return workers !== undefined || isWholeNumber(text, 1)
    ? Effect.succeed(workers ?? Number(text))
    : new ConfigError({ message: "DEBUG_GYM_WORKERS is not a whole number from 1 up. Correct it, or unset it." })
}

/** How the flags ask a run to be played. */
export const optionsOf = (flags: RunFlags, pause = false): Effect.Effect<Run.Options, ConfigError> =>
  Effect.gen(function* () {
    const { resume, shard, maxRetries = 3 } = flags
    if (resume !== undefined && (yield* lastInvocation(resume)) === undefined) return yield* noRunIn(resume)

    return {
      commandLine: process.argv.slice(2),
      workers: yield* workersOf(flags),
      timeout: flags.timeout || undefined,
      force: flags.forceAll ? "all" : flags.forceFailed ? "failed" : undefined,
      folder: resume && resolve(resume),
      maxRetries,
      shard,
      pause,
    }
  })

/** The flags that a later start needs again. The forcing ones have done their work by then. */
const lasting = ({ workers, timeout, maxRetries, shard }: RunFlags): ReadonlyArray<string> =>
  Object.entries({
    "-n": workers,
    "--timeout": timeout,
    "--max-retries": maxRetries,
    "--shard": shard && `${shard.index}/${shard.count}`,
  }).flatMap(([flag, value]) => (value === undefined ? [] : [flag, String(value)]))

/** How the flags ask a run to be shown. `command` is what starts it again, less `--resume`. */
export const viewOf = (flags: RunFlags, command: ReadonlyArray<string>, pause = false): Effect.Effect<View> =>
  Effect.map(Verbosity, (verbosity) => ({
    showSteps: pause || verbosity > 0,
    board: flags.noLiveDisplay ? undefined : { rows: flags.maxDisplay ?? 20, keepCompleted: flags.keepCompleted },
    resumeWith: (folder) => [...command, "--resume", folder, ...lasting(flags)],
  }))
