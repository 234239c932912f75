import * as Args from "@effect/cli/Args"
import * as Options from "@effect/cli/Options"
import * as Option from "effect/Option"
import { levelNamed } from "./CommandLine.ts"

/** A flag that may be left out. */
export const orAbsent = <A>(flag: Options.Options<A>): Options.Options<A | undefined> =>
  Options.map(Options.optional(flag), Option.getOrUndefined)

/** The argument that names a recorded episode. */
export const trajectoryPath = Args.text({ name: "TRAJECTORY" }).pipe(
  Args.withDescription("A trajectory.jsonl, or its folder. Its commands will run."),
)

/** The argument that names a project's folder, which may be left out. */
export const projectPath = (description: string): Args.Args<string | undefined> =>
  Args.text({ name: "[PATH]" }).pipe(Args.withDescription(description), Args.optional, Args.map(Option.getOrUndefined))

/** The `--config` flag. */
export const configFile = (description: string): Options.Options<string> =>
  Options.text("config").pipe(Options.withPseudoName("FILE"), Options.withDescription(description))

/** A flag without a value. */
export const toggle = (name: string, description: string): Options.Options<boolean> =>
  Options.withDescription(Options.boolean(name), description)

/** A flag with a text, which may be left out. */
export const optionalText = (
  name: string,
  pseudoName: string,
  description: string,
): Options.Options<string | undefined> =>
  Options.text(name).pipe(Options.withPseudoName(pseudoName), Options.withDescription(description), orAbsent)

/** The `--test` flag of a project. */
export const testCommand = optionalText(
  "test",
  "COMMAND",
  "The command that runs its tests. By default, pytest or unittest.",
)

/** Whether a text is a whole number from `least` up. */
export const isWholeNumber = (text: string, least: number): boolean => /^\d{1,15}$/.test(text) && Number(text) >= least

/** A flag whose value is a whole number from `least` up. */
export const wholeNumber = (
  name: string,
  least: number,
  description: string,
  pseudoName = "N",
): Options.Options<number> =>
  Options.text(name).pipe(
    Options.withPseudoName(pseudoName),
    Options.withDescription(description),
    Options.filterMap(
      (text) => (isWholeNumber(text, least) ? Option.some(Number(text)) : Option.none()),
      `--${name} takes a whole number, ${least} or more`,
    ),
  )

const highestPort = 65_535

/** The `--port` flag of a server. */
export const portFlag = (usual: number): Options.Options<number | undefined> =>
  wholeNumber("port", 0, `The port on 127.0.0.1. By default ${usual}, or a free one if that is taken.`).pipe(
    Options.filterMap(
      Option.liftPredicate((port) => port <= highestPort),
      `--port takes a number up to ${highestPort}`,
    ),
    orAbsent,
  )

/** The `-p` flag. */
export const overrides = Options.text("param").pipe(
  Options.withAlias("p"),
  Options.withPseudoName("KEY=VALUE"),
  Options.withDescription("Sets keys of the config, such as -p agent.max_steps=20 llm.name=NAME."),
  Options.repeated,
)

// These are for the help. `normalise` reads -v, since the logger must stand before a command is parsed.
const verboseFlag = (description: string) => Options.withAlias(toggle("verbose", description), "v")

/** The `-v` flag of a command that shows steps only when asked. */
export const showSteps = verboseFlag("Shows each step. -vv also shows debug messages and stack traces.")

/** The `-v` flag of any other. */
export const verbose = verboseFlag("Given twice, as -vv, shows debug messages and stack traces.")

/** debug-gym's flag for how much is logged. Like `-v`, it is read before the command is parsed. */
export const loggingLevel = Options.text("logging-level").pipe(
  Options.withPseudoName("LEVEL"),
  Options.withDescription("The least that is logged: DEBUG, INFO (the default), WARNING or ERROR."),
  Options.filterMap(levelNamed, "--logging-level takes DEBUG, INFO, WARNING or ERROR"),
  Options.optional,
)
