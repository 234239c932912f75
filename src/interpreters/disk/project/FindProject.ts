import { execFile } from "node:child_process"
import { constants, existsSync } from "node:fs"
import * as fs from "node:fs/promises"
import { join, resolve } from "node:path"
import * as Effect from "effect/Effect"
import { ConfigError } from "../../../domain/config/ConfigError.ts"
import { decodeUserText } from "../../../domain/config/UserText.ts"
import { chooseEnvironment, type Project } from "../../../domain/fix/project/Project.ts"
import { chooseTestCommand, isSettingsFile, isTestFile, usesPytest } from "../../../domain/fix/project/TestCommand.ts"
import { expandHome } from "../UserPaths.ts"

// Bounds on the look at a large repository.
const mostFolders = 2000
const mostTestsRead = 20
const largestText = 2 ** 20

const holdsNoTests = /^(\..*|__pycache__|node_modules|site-packages|build|dist)$/

/** A project's folder as an absolute path without symbolic links. Assistants start it with no shell to expand `~`. */
export const projectFolder = (given: string): Effect.Effect<string, ConfigError> =>
  Effect.gen(function* () {
    const path = resolve(expandHome(given))
    const refusal = (why: string) =>
      new ConfigError({ message: `${path} ${why}. Give the path of a project's folder.` })

    const status = yield* Effect.tryPromise({ try: () => fs.stat(path), catch: () => refusal("was not found") })
    if (!status.isDirectory()) return yield* refusal("is not a folder")

    return yield* Effect.tryPromise({
      try: () => fs.access(path, constants.R_OK | constants.X_OK).then(() => fs.realpath(path)),
      catch: () => refusal("may not be read by this user"),
    })
  })

const entriesOf = (folder: string) => fs.readdir(folder, { withFileTypes: true }).catch(() => [])

const hasPython = (folder: string): boolean => existsSync(join(folder, "bin", "python"))

const findEnvironment = async (folder: string): Promise<string | undefined> => {
  const names = (await entriesOf(folder)).map(({ name }) => name).filter((name) => hasPython(join(folder, name)))
  const own = chooseEnvironment(names.map((name) => ({ name, marked: existsSync(join(folder, name, "pyvenv.cfg")) })))
  const active = process.env.VIRTUAL_ENV

  if (own !== undefined) return join(folder, own)

  return active && hasPython(active) ? resolve(active) : undefined
}

/** The Python files and the settings of a project, with the shallowest first. */
const findFiles = async (root: string): Promise<ReadonlyArray<string>> => {
  const [folders, files]: [Array<string>, Array<string>] = [["."], []]

  // The loop goes on to the folders that it adds.
  for (const folder of folders) {
    const entries = await entriesOf(join(root, folder))
    if (folder !== "." && entries.some(({ name }) => name === "pyvenv.cfg" || name === "conda-meta")) continue

    for (const entry of entries) {
      const path = join(folder, entry.name)
      const hasRoom = folders.length < mostFolders || /^tests?$/.test(path)

      if (entry.isDirectory() && hasRoom && !holdsNoTests.test(entry.name)) folders.push(path)
      else if (!entry.isDirectory() && (path.endsWith(".py") || isSettingsFile(path))) files.push(path)
    }
  }

  return files
}

/** A file that cannot be read, or that is no small regular file, tells nothing. */
export const textOf = (path: string): Promise<string> =>
  fs
    .stat(path)
    .then(async (status) =>
      status.isFile() && status.size <= largestText ? decodeUserText(await fs.readFile(path)) : "",
    )
    .catch(() => "")

const findLayout = async (folder: string) => {
  const paths = await findFiles(folder)
  const telling = [...paths.filter(isSettingsFile), ...paths.filter(isTestFile).slice(0, mostTestsRead)]
  const texts = await Promise.all(telling.map(async (path) => [path, await textOf(join(folder, path))] as const))

  return { paths, texts: new Map(texts) }
}

/** Asks in the project's folder, which may choose a version of pyenv's, but without that folder on the import path. */
const findsPytest = (python: string, folder: string): Effect.Effect<boolean, "missing"> =>
  Effect.async((resume, signal) => {
    const code =
      "import sys; sys.path = [p for p in sys.path if p]; import importlib.util as u; sys.exit(not u.find_spec('pytest'))"

    execFile(python, ["-B", "-c", code], { cwd: folder, signal, timeout: 20_000 }, (error) =>
      resume(error?.code === "ENOENT" ? Effect.fail("missing") : Effect.succeed(error === null)),
    )
  })

const hasPytest = (environment: string | undefined, folder: string): Effect.Effect<boolean> => {
  const pythons = environment === undefined ? ["python", "python3"] : [join(environment, "bin", "python")]

  return Effect.orElseSucceed(Effect.firstSuccessOf(pythons.map((python) => findsPytest(python, folder))), () => false)
}

/**
 * Finds a project's virtual environment and, unless one is given, its test command. It writes nothing. Tests that will
 * run `inImage` are taken to have pytest there.
 */
export const findProject = (path: string, testCommand?: string, inImage = false): Effect.Effect<Project, ConfigError> =>
  Effect.gen(function* () {
    const folder = yield* projectFolder(path)
    const environment = inImage ? undefined : yield* Effect.promise(() => findEnvironment(folder))
    if (testCommand !== undefined) return { folder, environment, testCommand }

    const layout = yield* Effect.promise(() => findLayout(folder))
    const isInstalled = usesPytest(layout) && (inImage || (yield* hasPytest(environment, folder)))

    return { folder, environment, ...chooseTestCommand(layout, isInstalled) }
  })
