import { randomBytes } from "node:crypto"
import * as Command from "@effect/cli/Command"
import * as Options from "@effect/cli/Options"
import * as Effect from "effect/Effect"
import * as Redacted from "effect/Redacted"
import { ConfigError } from "../../../domain/config/ConfigError.ts"
import { placeholder } from "../../../domain/sandbox/Credentials.ts"
import { count } from "../../../domain/text/Wording.ts"
import { loadConfig } from "../../../runtime/config/LoadConfig.ts"
import { prepareHosting } from "../../../runtime/run/Hosting.ts"
import { Progress } from "../../../services/run/Progress.ts"
import { Verbosity } from "../../arguments/CommandLine.ts"
import { configFile, optionalText, overrides, portFlag, showSteps, wholeNumber } from "../../arguments/Flags.ts"
import { harmless, paint, print, shortPath } from "../../display/Output.ts"
import { openProgress } from "../../Watch.ts"

const usualPort = 8000

/** However short the idle time, a client that is busy for a moment may miss a few pings. */
const leastSilentSeconds = 60

const flags = {
  file: configFile("The config that has the tasks, tools and terminal. It needs no llm."),
  overrides,
  port: portFlag(usualPort),
  token: optionalText("token", "TEXT", "What lets a client in. By default, a random one."),
  workers: Options.withDefault(wholeNumber("max-connections", 1, "The most clients at once: 64 by default."), 64),
  idle: Options.withDefault(
    wholeNumber("idle-timeout", 0, "Drops a client that is idle for this long: 1800 by default. 0: never.", "SECONDS"),
    1800,
  ),
  showSteps,
}

/** A token must be the same in a path as in a header. */
const tokenFrom = (text = randomBytes(16).toString("hex")) =>
  /^(?!\.+$)[\w.~+=-]{1,256}$/.test(text)
    ? Effect.succeed(Redacted.make(text))
    : new ConfigError({
        message:
          "--token must fit in a URL's path: 1 to 256 letters, digits or - _ . ~ + =. Change it, or leave it out.",
      })

/** The token is found by its place, since a short one cannot be told from other words. */
const withoutToken = (words: ReadonlyArray<string>): ReadonlyArray<string> =>
  words.map((word, index) =>
    words[index - 1] === "--token" ? placeholder("token") : word.replace(/(?<=^--token=).*/s, placeholder("token")),
  )

/** `dg serve` */
export const command = Command.make("serve", flags, ({ file, overrides, port, workers, idle, ...given }) =>
  Effect.gen(function* () {
    const [token, commandLine] = [yield* tokenFrom(given.token), withoutToken(process.argv.slice(2))]
    const hosting = yield* prepareHosting(yield* loadConfig({ file, overrides }), { token, workers, commandLine })

    const progress = openProgress(hosting, { showSteps: (yield* Verbosity) > 0 })
    const host = yield* Effect.provideService(hosting.open, Progress, progress)

    const idleSeconds = idle || Infinity
    const limits = {
      connections: hosting.workers,
      idleSeconds,
      silentSeconds: Math.max(idleSeconds, leastSilentSeconds),
    }
    const Server = yield* Effect.promise(() => import("../../../servers/environment/Server.ts"))
    const url = yield* Server.serve(host, { port, usualPort, token, ...limits })
    yield* hosting.inscribe

    const folder = harmless(shortPath(hosting.folder))
    const offer = `Serving ${count(host.tasks.length, "task")} to at most ${count(hosting.workers, "client")}`
    yield* print("stdout", url)
    yield* print("stderr", paint("dim", `${offer}, recorded in ${folder}.`))
    yield* print("stderr", paint("dim", "Whoever has that URL can run commands. Ctrl-C stops the server."))

    return yield* Effect.onInterrupt(Effect.never, () => print("stderr", `\nStopping. The episodes are in ${folder}.`))
  }).pipe(Effect.scoped),
)
