import * as Command from "@effect/cli/Command"
import * as Options from "@effect/cli/Options"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import { loadConfig } from "../../../runtime/config/LoadConfig.ts"
import { locate } from "../../../runtime/config/model/ModelFile.ts"
import { writeTemplate } from "../../../runtime/config/model/ModelTemplate.ts"
import { configFile, verbose } from "../../arguments/Flags.ts"
import { harmless, print } from "../../display/Output.ts"

const flags = {
  file: Options.optional(configFile("Writes the file where this config looks for it.")),
  verbose,
}

/** `dg init` */
export const command = Command.make("init", flags, ({ file }) =>
  Effect.gen(function* () {
    const { path } = locate(yield* loadConfig({ file: Option.getOrElse(file, () => "starter"), overrides: [] }))
    const outcome = (yield* writeTemplate(path)) ? `Wrote ${path}.` : `${path} already exists, and is left as it is.`

    yield* print("stdout", harmless(`${outcome}\nEdit an entry, then check it with: dg doctor -p llm.name=NAME`))
  }),
)
