import type { Usage } from "@effect/cli/Usage"
import * as Option from "effect/Option"
import { suggest } from "../../domain/config/Suggestion.ts"

// @effect/cli takes an unknown or repeated flag for a positional argument, and a flag without a value for its own value.

/** A command's flag. `value` is what the help calls its value, if it takes one. */
export interface Flag {
  readonly names: ReadonlyArray<string>
  readonly value: string | undefined
  readonly occurs: "Required" | "Optional" | "Repeated"
}

/** The flags in a command's usage. */
export const flagsIn = (usage: Usage, occurs: Flag["occurs"] = "Required"): ReadonlyArray<Flag> => {
  if (usage._tag === "Named") {
    const names = usage.names.filter((name) => name.startsWith("-"))

    return names.length === 0 ? [] : [{ names, value: Option.getOrUndefined(usage.acceptedValues), occurs }]
  }
  if ("usage" in usage) return flagsIn(usage.usage, occurs === "Repeated" ? occurs : usage._tag)

  return "left" in usage ? [...flagsIn(usage.left, occurs), ...flagsIn(usage.right, occurs)] : []
}

/** Flags of some commands, which are keys of the config in others. */
const asOverrides: ReadonlyMap<string, string> = new Map([
  ["--model", "llm.name=NAME"],
  ["--task", "dataset.problems=ID"],
  ["--agent", "agent.type=NAME"],
  ["--max-steps", "agent.max_steps=N"],
])

const noSuchFlag = (command: string, given: string, known: ReadonlyArray<string>): string => {
  const override = known.includes("--param") ? asOverrides.get(given) : undefined
  const guess = given.startsWith("--") ? suggest(given, [...known, "--help"]) : ""
  const advice = override === undefined ? (guess.endsWith("?") ? guess : "See --help.") : `Use -p ${override}.`

  return `dg ${command} has no flag ${given === "--param" ? "-p" : given}. ${advice}`
}

/** A sentence on the first flag that is unknown, lacks its value or comes twice. */
export const misuseOf = (flags: ReadonlyArray<Flag>, [command = "", ...words]: ReadonlyArray<string>) => {
  const flagNamed = (word: string) => flags.find(({ names }) => names.includes(word))
  const seen = new Set<Flag>()

  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const [name = ""] = word.split("=")
    if (!/^--?[a-z]/i.test(name)) continue

    const flag = flagNamed(name)
    if (flag === undefined)
      return noSuchFlag(
        command,
        name,
        flags.flatMap(({ names }) => names),
      )
    if (flag.value === undefined) continue
    if (seen.has(flag) && flag.occurs !== "Repeated") return `${name} is given twice. Keep one.`
    seen.add(flag)

    const value = word === name ? words.shift() : word
    if (value === undefined || flagNamed(value)) return `${name} needs a value. Write it as ${name} ${flag.value}.`
  }

  return undefined
}
