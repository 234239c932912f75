import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type * as Scope from "effect/Scope"
import * as ScopedRef from "effect/ScopedRef"
import type { Settings } from "../../domain/episode/Settings.ts"
import { ungraded } from "../../domain/episode/Verdict.ts"
import type { SandboxError } from "../../domain/sandbox/SandboxError.ts"
import type { Task } from "../../domain/task/Task.ts"
import type { Env } from "../../services/episode/Env.ts"
import * as RepositoryEpisode from "./RepositoryEpisode.ts"
import { sinceReset } from "./Reset.ts"

/** The Env of a repository. Each reset builds the workbench anew, and so gets a new sandbox. */
export const make = (
  task: Task,
  settings: Settings,
  workbench: Layer.Layer<RepositoryEpisode.Workbench, SandboxError>,
): Effect.Effect<Env["Type"], never, Scope.Scope> =>
  Effect.gen(function* () {
    const current = yield* ScopedRef.make<RepositoryEpisode.RepositoryEpisode | undefined>(() => undefined)

    const episode = sinceReset(current)

    const begin = Effect.flatMap(Layer.build(workbench), (services) =>
      Effect.provide(RepositoryEpisode.make(task, settings), services),
    )

    return {
      reset: Effect.gen(function* () {
        // The old sandbox goes first, since the new one may want its folder or its name.
        yield* ScopedRef.set(current, Effect.succeed(undefined))
        yield* ScopedRef.set(current, Effect.interruptible(begin))

        return (yield* episode).start
      }).pipe(Effect.withSpan("Env.reset")),

      step: (call) => Effect.flatMap(episode, ({ step }) => step(call)),

      listPaths: (folder) => Effect.flatMap(episode, ({ listPaths }) => listPaths(folder)),

      finish: (reason) =>
        Effect.flatMap(
          ScopedRef.get(current),
          (started) => started?.finish(reason) ?? Effect.succeed({ verdict: ungraded, artifacts: {} }),
        ),
    }
  })
