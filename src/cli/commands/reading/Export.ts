import { mkdir, readdir } from "node:fs/promises"
import { dirname, join, resolve } from "node:path"
import * as Args from "@effect/cli/Args"
import * as Command from "@effect/cli/Command"
import * as Options from "@effect/cli/Options"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import { ConfigError } from "../../../domain/config/ConfigError.ts"
import { suggest } from "../../../domain/config/Suggestion.ts"
import type { RunListing } from "../../../domain/run/report/RunListing.ts"
import { count } from "../../../domain/text/Wording.ts"
import { onDisk, unlessMissing, writeAtomically } from "../../../interpreters/disk/run/Writing.ts"
import { type Format, formats } from "../../../runtime/registry/Formats.ts"
import { optionalText, toggle, verbose, wholeNumber } from "../../arguments/Flags.ts"
import { emit } from "../../display/Output.ts"
import { listRuns, warnSkipped } from "../../Listings.ts"

const flags = {
  path: Args.text({ name: "RUN" }).pipe(Args.withDescription("A run's folder, or one episode's.")),
  name: Options.text("format").pipe(
    Options.withPseudoName("FORMAT"),
    Options.withDescription(`One of: ${[...formats.keys()].join(", ")}.`),
  ),
  output: optionalText("output", "DIR", "Writes a file for each episode there, in place of a line on stdout."),
  resolved: toggle("resolved", "Keeps only the resolved episodes."),
  attempt: Options.optional(wholeNumber("attempt", 1, "Keeps only this attempt at each task.")),
  verbose,
}

const oneRun = (path: string) =>
  Effect.flatMap(listRuns([path]), ([run, ...others]) =>
    run !== undefined && others.length === 0
      ? Effect.succeed(run)
      : new ConfigError({ message: `${path} holds ${others.length + 1} runs. Name one, such as ${run?.path}.` }),
  )

const save = (path: string, text: string) =>
  Effect.andThen(
    onDisk(path, () => mkdir(dirname(path), { recursive: true })),
    writeAtomically(path, text),
  )

/** What an earlier export left would be taken for a part of this one: failures among successes, say. */
const warnOfOthers = (output: string, paths: ReadonlyArray<string>) =>
  Effect.gen(function* () {
    const own = new Set(paths.map((path) => path.split("/")[0]))
    const others = ((yield* onDisk(output, () => unlessMissing(readdir(output)))) ?? []).filter(
      (name) => !own.has(name),
    )

    if (others.length > 0)
      yield* Effect.logWarning(
        `${output} also holds ${count(others.length, "entry", "entries")} from elsewhere, such as ${others[0]}. Name an empty folder to keep them apart.`,
      )
  })

/** Writes one episode after another, so that memory does not grow with the run. Gives how many had anything to write. */
const write = ({ finished }: RunListing, { header = "", suffix, textOf }: Format, output: string | undefined) =>
  Effect.gen(function* () {
    if (output === undefined && finished.length > 0) yield* emit(header)

    return yield* Effect.reduce(finished, 0, (written, episode) =>
      Effect.gen(function* () {
        const text = yield* Effect.catchAll(textOf(episode), ({ message }) => Effect.as(warnSkipped(message), ""))
        if (text === "") return written

        yield* output === undefined ? emit(text) : save(join(output, episode.folder + suffix), header + text)

        return written + 1
      }),
    )
  })

/** `dg export` */
export const command = Command.make("export", flags, ({ path, name, output, resolved, attempt }) =>
  Effect.gen(function* () {
    const formatFor = formats.get(name)
    if (formatFor === undefined)
      return yield* new ConfigError({ message: `There is no format "${name}". ${suggest(name, formats.keys())}` })

    const run = yield* oneRun(path)
    if (output !== undefined && resolve(output) === run.path)
      return yield* new ConfigError({
        message: "--output is the run's own folder, whose files could be lost. Name another.",
      })

    const finished = run.finished.filter(
      ({ result }) =>
        (!resolved || result.status === "resolved") &&
        Option.getOrElse(attempt, () => result.attempt) === result.attempt,
    )
    if (name === "predictions" && new Set(finished.map(({ result }) => result.task)).size < finished.length)
      yield* Effect.logWarning(
        "Some tasks have several attempts, and SWE-bench grades one patch a task. Choose one with --attempt.",
      )

    const chosen = { ...run, finished }
    const format = formatFor(chosen)
    if (output !== undefined)
      yield* warnOfOthers(
        output,
        finished.map(({ folder }) => folder + format.suffix),
      )

    const written = yield* write(chosen, format, output)
    const leftOut = Object.entries({
      "not chosen": run.finished.length - finished.length,
      "damaged or without a model's reply": finished.length - written,
      unfinished: run.unfinished.length,
    }).flatMap(([why, amount]) => (amount > 0 ? `${amount} ${why}` : []))

    yield* Effect.logInfo(
      `Exported ${count(written, "episode")}.${leftOut.length > 0 ? ` Left out: ${leftOut.join(", ")}.` : ""}`,
    )
  }),
)
