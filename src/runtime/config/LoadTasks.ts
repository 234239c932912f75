import { existsSync } from "node:fs"
import { basename, relative, resolve } from "node:path"
import * as Effect from "effect/Effect"
import { suggestTask } from "../../domain/benchmarks/choosing/TaskNames.ts"
import { freeTask } from "../../domain/benchmarks/FreeEnv.ts"
import { localTask } from "../../domain/benchmarks/LocalFolder.ts"
import { ConfigError } from "../../domain/config/ConfigError.ts"
import { errorAt } from "../../domain/config/Document.ts"
import type { TaskDataConfig } from "../../domain/config/RunConfig.ts"
import { isLlf } from "../../domain/config/sections/TaskSources.ts"
import { ruleFiles } from "../../domain/sandbox/PathRules.ts"
import type { AnyTask } from "../../domain/task/AnyTask.ts"
import type { Catalogue } from "../../domain/task/Catalogue.ts"
import { type Task, withEnv } from "../../domain/task/Task.ts"
import { readUserFile } from "../../interpreters/disk/UserFiles.ts"
import { kindOf } from "../../interpreters/disk/UserPaths.ts"
import { loadLlfTasks } from "../llf/LoadLlfTasks.ts"
import { loadDataset } from "./dataset/LoadDataset.ts"
import type { LoadedConfig } from "./LoadConfig.ts"

/** The folder at a key of `task_data`, less what may not enter a sandbox. */
const sourceAt = (key: string, path: string, { config, document, resolvePath }: LoadedConfig) =>
  Effect.gen(function* () {
    const folder = resolvePath(path)
    if (kindOf(folder) !== "folder")
      return yield* errorAt(
        document,
        ["task_data", key],
        `${folder} is not a folder. Set task_data.${key} to the repository's.`,
      )

    // The sandbox reads its own copies. This refuses a bad one before any work.
    for (const file of Object.values(ruleFiles)
      .map((name) => resolve(folder, name))
      .filter(existsSync))
      yield* readUserFile(file, "rule file")

    // Earlier results give the answer away, and the model's file holds keys.
    const modelFiles = [config.llm?.llm_config_file_path, process.env.LLM_CONFIG_FILE_PATH, resolve(folder, "llm.yaml")]
    const exclude = [config.output_path, ...modelFiles]
      .flatMap((other) => (other ? [relative(folder, resolvePath(other))] : []))
      .filter((other) => other !== "" && !other.startsWith("../"))

    return { folder, exclude: [...new Set(exclude)] }
  })

const taskOf = (data: TaskDataConfig, loaded: LoadedConfig) =>
  Effect.gen(function* () {
    if (data.path !== undefined) {
      const source = yield* sourceAt("path", data.path, loaded)
      return localTask(basename(source.folder) || "root", source, data)
    }

    const source = data.local_path === undefined ? undefined : yield* sourceAt("local_path", data.local_path, loaded)

    return freeTask(basename(source?.folder ?? "") || "free_env", source, data)
  })

const fromTaskData = (
  data: TaskDataConfig | undefined,
  loaded: LoadedConfig,
): Effect.Effect<Catalogue<Task>, ConfigError> =>
  Effect.fromNullable(data).pipe(
    // RunConfig has either this section or `dataset`.
    Effect.orDie,
    Effect.flatMap((present) => taskOf(present, loaded)),
    Effect.map((task) => ({ ids: [task.id], task: () => Effect.succeed(task) })),
  )

/** The tasks that a config chooses, with the entrypoints of its `env` section. */
export const loadTasks = (loaded: LoadedConfig): Effect.Effect<Catalogue, ConfigError> =>
  Effect.gen(function* () {
    const { dataset, task_data, env } = loaded.config
    if (isLlf(dataset)) return yield* loadLlfTasks(dataset, loaded)

    const { ids, task } = dataset ? yield* loadDataset(dataset, loaded) : yield* fromTaskData(task_data, loaded)

    return { ids, task: (id) => Effect.map(task(id), (one) => withEnv(one, env)) }
  })

/** One of a config's tasks. It needs no id if it is the only one. */
export const loadTask = (loaded: LoadedConfig, given: string | undefined): Effect.Effect<AnyTask, ConfigError> =>
  Effect.flatMap(loadTasks(loaded), ({ ids, task }) => {
    const id = given ?? (ids.length === 1 ? ids[0] : undefined)
    if (id !== undefined && ids.includes(id)) return task(id)

    const problem =
      id === undefined ? "The config has several tasks, so --task is needed." : `The config has no task "${id}".`

    return new ConfigError({ message: `${problem} ${suggestTask(id ?? "", ids)}` })
  })

/** The same, for what only a repository allows. `purpose` says what that is, as in "open a shell in". */
export const loadRepository = (
  loaded: LoadedConfig,
  given: string | undefined,
  purpose: string,
): Effect.Effect<Task, ConfigError> =>
  Effect.filterOrFail(
    loadTask(loaded, given),
    (task) => task.kind === "repository",
    ({ id }) => new ConfigError({ message: `${id} has no repository to ${purpose}. Play it with dg run.` }),
  )
