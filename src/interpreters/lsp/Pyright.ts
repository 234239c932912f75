import { readFile } from "node:fs/promises"
import { createRequire } from "node:module"
import { dirname, join } from "node:path"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import { ConfigError } from "../../domain/config/ConfigError.ts"
import { quote } from "../../domain/sandbox/ShellWord.ts"
import { messageOf } from "../../domain/text/Wording.ts"
import type { JsonObject } from "../../domain/tools/ToolCall.ts"
import { ToolError } from "../../domain/tools/ToolError.ts"
import { Channel } from "../../services/sandbox/Channel.ts"
import { Sandbox } from "../../services/sandbox/Sandbox.ts"
import { Shell } from "../../services/sandbox/Shell.ts"
import { cachedFolder } from "../disk/CachedFolder.ts"
import { folderEntries } from "../disk/FolderEntries.ts"
import type { Launch } from "./Client.ts"
import { linuxNode } from "./LinuxNode.ts"

const entry = "langserver.index.js"
const archive = "pyright.tar"
const oldestNode = 18

const lacksNode = (why: string) =>
  new ToolError({ message: `Pyright cannot start. ${why} It needs an image with Node ${oldestNode} or later.` })

const printed = (...command: ReadonlyArray<string>) =>
  Effect.flatMap(Channel, ({ call }) =>
    Effect.map(call(command), ({ output }) => new TextDecoder().decode(output).trim()),
  )

/** The image's own Node, or else one that is copied in. */
const provideNode = (folder: string) =>
  Effect.gen(function* () {
    const [version = "", own = ""] = (yield* printed(
      "node",
      "-p",
      "process.versions.node+'\\n'+process.execPath",
    )).split("\n")
    if (Number.parseInt(version, 10) >= oldestNode) return own

    const cached = yield* Effect.mapError(linuxNode(yield* printed("uname", "-sm")), ({ message }) =>
      lacksNode(message),
    )
    yield* (yield* Sandbox).upload(yield* folderEntries(cached), folder)

    if ((yield* printed(`${folder}/node`, "--version")) === "")
      return yield* lacksNode("The Node that was copied in does not run, as happens without glibc 2.28.")

    return `${folder}/node`
  })

/** A cached folder with pyright as one archive. Its thousands of files take far longer to send one by one. */
const packed = (home: string) =>
  Effect.flatMap(
    Effect.promise(() => readFile(join(home, "package.json"), "utf8")),
    (manifest) =>
      cachedFolder("pyright", manifest, (folder) =>
        Effect.tryPromise({
          try: async () =>
            (await import("tar")).create(
              { file: join(folder, archive), cwd: home, portable: true, filter: (path) => !path.endsWith(".map") },
              [entry, "dist", "LICENSE.txt"],
            ),
          catch: (cause) => new ConfigError({ message: `Pyright could not be packed: ${messageOf(cause)}.`, cause }),
        }),
      ),
  )

/** The words that start pyright. A sandbox that does not see this machine's files gets a copy, outside the workspace. */
const install = Effect.gen(function* () {
  const [{ scratch, upload }, channel] = yield* Effect.all([Sandbox, Channel])
  const own = createRequire(import.meta.url).resolve(`pyright/${entry}`)

  const { status } = yield* channel.call(["ls", process.execPath, own])
  if (status === 0) return [process.execPath, own]

  const folder = `${scratch}/pyright`
  const node = yield* provideNode(folder)
  const cached = yield* Effect.mapError(packed(dirname(own)), ({ message }) => new ToolError({ message }))
  yield* upload(yield* folderEntries(cached), folder)
  yield* channel.output(["tar", "-xmof", `${folder}/${archive}`, "-C", folder])

  return [node, `${folder}/${entry}`]
})

/** The task's Python, as the session commands choose it, and then its import path. */
const describePython = `python -c 'import sys; print("\\n".join([sys.executable] + sys.path))' 2>/dev/null`

/** Readies the pyright that comes with this package. The user's settings come before ours. */
export const prepare = (settings: JsonObject) =>
  Effect.gen(function* () {
    const words = yield* install
    const { output } = yield* (yield* Shell).runClean(describePython, Duration.minutes(1), 100_000)
    const [pythonPath, ...folders] = output.split("\n").filter((line) => line.startsWith("/"))

    const python = Predicate.isRecord(settings.python) ? settings.python : {}
    const analysis = Predicate.isRecord(python.analysis) ? python.analysis : {}

    const launch: Launch = {
      // The task's options for Node are meant for the task's programs.
      command: `NODE_OPTIONS= exec ${words.map(quote).join(" ")} --stdio`,
      settings: {
        ...settings,
        python: { pythonPath, ...python, analysis: { autoSearchPaths: true, ...analysis, logLevel: "Information" } },
      },
      ready: /^(Found \d+ source files?|No source files found\.)$/,
      libraries: folders.filter((folder) => folder.endsWith("-packages")),
    }

    return launch
  })
