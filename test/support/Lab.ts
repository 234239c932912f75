import { type ChildProcess, execFileSync, spawn } from "node:child_process"
import { once } from "node:events"
import * as fs from "node:fs"
import { tmpdir } from "node:os"
import { dirname, join, relative, resolve } from "node:path"
import { text } from "node:stream/consumers"
import { expect, onTestFinished } from "vitest"
import * as InProcess from "./InProcess.ts"
import { type Script, startModelServer } from "./ModelServer.ts"
import type { Files } from "./Workbench.ts"

const allTools = ["bash", "view", "edit", "eval", "pdb", "grep", "listdir", "submit"]

/** Node's arguments for the built command. It lives for a second, too short for optimised code to repay its making. */
export const builtCommand = ["--no-opt", "--liftoff-only", resolve("dist/dg.js")]

export const writeTree = (root: string, files: Files) => {
  fs.mkdirSync(root, { recursive: true })

  for (const [path, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(root, path)), { recursive: true })
    fs.writeFileSync(join(root, path), content)
  }
}

/** Every file below a folder, a character a byte. */
export const readTree = (root: string): Record<string, string> =>
  Object.fromEntries(
    fs
      .readdirSync(root, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name))
      .toSorted()
      .map((path) => [relative(root, path), fs.readFileSync(path, "latin1")]),
  )

export interface LabOptions {
  readonly script?: Script
  readonly files?: Files
  readonly entrypoint?: string
  /** Sections that replace those of the usual config. */
  readonly config?: Record<string, unknown>
  /** Keys that replace those of the model's entry in llm.yaml. */
  readonly entry?: Record<string, unknown>
}

/** A scratch folder with a repository, a scripted model and a config, in which the command runs. */
export const openLab = async ({
  script = [],
  files,
  entrypoint = "python main.py",
  config,
  entry,
}: LabOptions = {}) => {
  const root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "dg-test-")))
  const [repo, output, temporary] = [join(root, "repo"), join(root, "out", "run"), join(root, "tmp")]
  const model = await startModelServer(script)
  const children: Array<ChildProcess> = []

  onTestFinished(async () => {
    for (const child of children) child.kill("SIGKILL")
    await model.close()
    fs.rmSync(root, { recursive: true, force: true, maxRetries: 5 })
  })

  const usual = {
    uuid: "run",
    output_path: "out",
    llm: { name: "scripted" },
    tools: allTools,
    ...(config?.dataset === undefined && { task_data: { path: "repo", entrypoint } }),
  }
  writeTree(repo, files ?? { "main.py": "raise SystemExit(1)\n" })
  writeTree(temporary, {})
  writeTree(root, {
    "config.yaml": JSON.stringify({ ...usual, ...config }, null, 1),
    "llm.yaml": JSON.stringify({ scripted: { ...model.entry, ...entry } }),
  })

  const env: NodeJS.ProcessEnv = {
    ...process.env,
    HOME: root,
    TMPDIR: temporary,
    LLM_CONFIG_FILE_PATH: join(root, "llm.yaml"),
  }

  /** Starts the command after a line of bash, such as a `ulimit`. */
  const startAfter = (line: string, ...words: Array<string>) => {
    const command = [process.execPath, ...builtCommand, ...words]
    const [program, ...rest] = line === "" ? command : ["bash", "-c", `${line}; exec "$@"`, "bash", ...command]
    const child = spawn(program, rest, { cwd: root, env })
    children.push(child)

    const ended = Promise.all([text(child.stdout), text(child.stderr), once(child, "close")])

    return { child, ended: ended.then(([stdout, stderr, [code]]) => ({ stdout, stderr, code })) }
  }

  const start = (...words: Array<string>) => startAfter("", ...words)

  /** Runs the command to its end. A plugin changes how Node finds modules, so it gets a process of its own. */
  const dg = (...words: Array<string>) =>
    InProcess.mayCall() && config?.plugins === undefined ? InProcess.call(words, root, env) : start(...words).ended

  const file = (name: string, task = "repo") => join(output, task, name)
  const result = (task?: string) => JSON.parse(fs.readFileSync(file("result.json", task), "utf8"))

  /** The repository's files once the episode's patch is applied to a copy. */
  const patched = () => {
    const copy = fs.mkdtempSync(join(root, "copy-"))
    fs.cpSync(repo, copy, { recursive: true, verbatimSymlinks: true })

    const input = fs.readFileSync(file("debug_gym.patch"))
    if (input.length > 0) execFileSync("git", ["apply"], { cwd: copy, input, stdio: "pipe" })

    return readTree(copy)
  }

  const run = (...flags: Array<string>) => dg("run", "--config", "config.yaml", ...flags)

  return {
    root,
    repo,
    output,
    temporary,
    env,
    model,
    seen: model.observations,
    start,
    startAfter,
    dg,
    run,
    file,
    result,
    patched,
  }
}

/** Runs an episode that must finish. */
export const play = async (options: LabOptions) => {
  const lab = await openLab(options)
  const { code, stderr } = await lab.run()

  expect({ code, faults: lab.model.faults }, stderr).toEqual({ code: 0, faults: [] })

  return lab
}
