import * as Command from "@effect/cli/Command"
import * as Effect from "effect/Effect"
import { ConfigError } from "../../../domain/config/ConfigError.ts"
import { givenSettings, type Source } from "../../../domain/fix/project/FixSettings.ts"
import { placeholder } from "../../../domain/sandbox/Credentials.ts"
import { substitution } from "../../../domain/text/Substitution.ts"
import { optionalText, projectPath, testCommand, toggle, verbose } from "../../arguments/Flags.ts"
import { fixFunction } from "../../fix/FunctionForm.ts"
import { fixProject } from "../../fix/ProjectForm.ts"

const flags = {
  path: projectPath("The project's folder. By default, the current one."),
  test: testCommand,
  message: optionalText("message", "TEXT", "What you know of the bug, for the model."),
  apply: toggle("apply", "Writes the fix into the folder, if it makes the tests pass."),
  code: optionalText("code", "FILE", "Fixes the code in this one file, in place of a project."),
  tests: optionalText("tests", "FILE", "That code's tests: asserts, test functions or TestCases."),
  json: toggle("json", "With --code, prints the whole result in place of the fixed code."),
  image: optionalText("image", "IMAGE", "Runs everything in a Docker container of this image."),
  model: optionalText("model", "NAME", "An entry of llm.yaml, or a model's id. By default, MODEL_NAME."),
  endpoint: optionalText("endpoint", "URL", "An OpenAI-compatible endpoint. By default, OPENAI_API_BASE."),
  apiKey: optionalText("api-key", "KEY", "Its key. By default OPENAI_API_KEY, which other users cannot see in ps."),
  maxSteps: optionalText("max-steps", "N", "The most model replies: MAX_ITERATIONS, or 50; with --code, 7."),
  timeout: optionalText(
    "test-timeout",
    "SECONDS",
    "For one run of the tests: TIMEOUT_SECONDS, or 600; with --code, 10.",
  ),
  verbose,
}

type Flags = Command.Command.ParseConfig<typeof flags>

const settingsIn = ({ model, endpoint, apiKey, maxSteps, timeout }: Flags): Source =>
  givenSettings({
    MODEL_NAME: ["--model", model],
    OPENAI_API_BASE: ["--endpoint", endpoint],
    OPENAI_API_KEY: ["--api-key", apiKey],
    MAX_ITERATIONS: ["--max-steps", maxSteps],
    TIMEOUT_SECONDS: ["--test-timeout", timeout],
  })

const mistakeIn = ({ path, test, message, apply, code, tests, json, image }: Flags): string | undefined => {
  const blank = Object.entries({ test, image }).find(([, value]) => value?.trim() === "")
  if (blank !== undefined) return `--${blank[0]} is empty. Give it a value, or leave it out.`

  if (code === undefined && tests !== undefined) return "--tests goes with --code. For a project's command, use --test."
  if (code === undefined) return json ? "--json goes with --code. A project's fix is printed as a diff." : undefined
  if (tests === undefined) return "--code needs --tests, with the file of its tests."

  return (path ?? test ?? message) !== undefined || apply
    ? "PATH, --test, --message and --apply are for a project. Leave them out, or --code and --tests."
    : undefined
}

/** `dg fix` */
export const command = Command.make("fix", flags, (given) =>
  Effect.gen(function* () {
    const mistake = mistakeIn(given)
    if (mistake !== undefined) return yield* new ConfigError({ message: mistake })

    const { path = ".", test, message, code, tests, image } = given
    // The command line is recorded, even where the key is not used.
    const commandLine = process.argv
      .slice(2)
      .map(substitution(given.apiKey ? [[given.apiKey, placeholder("api_key")]] : []))
    const request = { given: settingsIn(given), image, commandLine }

    yield* code === undefined || tests === undefined
      ? fixProject({ ...request, path, test, message }, given)
      : fixFunction(request, { code, tests, json: given.json })
  }),
)
