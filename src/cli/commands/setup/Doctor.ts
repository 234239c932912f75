import * as Command from "@effect/cli/Command"
import * as Options from "@effect/cli/Options"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Option from "effect/Option"
import * as Stream from "effect/Stream"
import { secretsOf } from "../../../domain/config/Secrets.ts"
import { redactor } from "../../../domain/sandbox/Credentials.ts"
import { loadConfig } from "../../../runtime/config/LoadConfig.ts"
import { examine, type Finding } from "../../../runtime/Doctor.ts"
import { configFile, overrides, verbose } from "../../arguments/Flags.ts"
import { harmless, paint, print } from "../../display/Output.ts"
import { Reported } from "../../Reported.ts"

const show = ({ subject, outcome }: Finding): string => {
  const mark = Either.isRight(outcome) ? paint("green", "ok    ") : paint("red", "failed")

  return `${mark}  ${subject.padEnd(8)} ${harmless(Either.merge(outcome)).replaceAll("\n", `\n${" ".repeat(17)}`)}`
}

const flags = {
  file: Options.optional(
    configFile("The config whose needs are checked. By default, those of the starter tasks on this machine."),
  ),
  overrides,
  verbose,
}

/** `dg doctor` */
export const command = Command.make("doctor", flags, ({ file, overrides }) =>
  Effect.gen(function* () {
    const loaded = yield* loadConfig({ file: Option.getOrElse(file, () => "starter"), overrides })
    const withModel = Option.isSome(file) || overrides.some((override) => override.startsWith("llm"))
    const redact = redactor(secretsOf(loaded.config))

    const findings = yield* examine(loaded, { withModel }).pipe(
      Stream.tap((finding) => print("stdout", redact(show(finding)))),
      Stream.runCollect,
    )

    if (!withModel) yield* print("stdout", "To check a model too, add -p llm.name=NAME or --config FILE.")
    if ([...findings].some(({ outcome }) => Either.isLeft(outcome))) return yield* new Reported()
  }),
)
