import * as Context from "effect/Context"
import * as LogLevel from "effect/LogLevel"
import * as Option from "effect/Option"
import * as Record from "effect/Record"

// @effect/cli takes one value a flag, and reads -vv as -v. So the command line is put in order before it gets there.

const levels = {
  DEBUG: LogLevel.Debug,
  INFO: LogLevel.Info,
  WARNING: LogLevel.Warning,
  ERROR: LogLevel.Error,
  CRITICAL: LogLevel.Error,
}

/** The log level of one of Python's names. */
export const levelNamed = (name: string) => Record.get<string, LogLevel.LogLevel>(levels, name.toUpperCase())

/** How many times `-v` was given. */
export class Verbosity extends Context.Reference<Verbosity>()("dg/Verbosity", { defaultValue: (): number => 0 }) {}

const loudness: Readonly<Record<string, number>> = { "-v": 1, "--verbose": 1, "-vv": 2, "-vvv": 2, "--very-verbose": 2 }

/** The words for the parser, and how much to log. */
export const normalise = (commandLine: ReadonlyArray<string>) => {
  const words: Array<string> = []
  let [level, inOverrides] = [0, false]

  // As in Python's argparse, a short flag's number may follow it at once: -n4.
  for (const word of commandLine.flatMap((one) => /^(-[nt])=?(\d[\d.]*)$/.exec(one)?.slice(1) ?? [one])) {
    if (word.startsWith("-")) inOverrides = /^(-p|--params?)$/.test(word)

    if (Object.hasOwn(loudness, word)) level += loudness[word] ?? 0
    else if (!inOverrides) words.push(word)
    else if (word.startsWith("-")) words.push("--param")
    else words.push(...(words.at(-1) === "--param" || !word.includes("=") ? [word] : ["--param", word]))
  }

  return {
    words: words[0] === "help" ? [...words.slice(1), "--help"] : words,
    verbosity: level,
    logLevel: Option.getOrElse(levelNamed(/--logging-level[ =](\w+)/.exec(words.join(" "))?.[1] ?? ""), () =>
      level > 1 ? LogLevel.Debug : LogLevel.Info,
    ),
  }
}

/** Whether a word asks for help. */
export const isHelp = (word: string): boolean => word === "--help" || word === "-h"
