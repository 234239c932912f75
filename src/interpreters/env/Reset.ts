import * as Effect from "effect/Effect"
import * as ScopedRef from "effect/ScopedRef"

/** What an environment's last reset began. To ask before the first is a fault of the program. */
export const sinceReset = <A>(current: ScopedRef.ScopedRef<A | undefined>): Effect.Effect<A> =>
  Effect.flatMap(ScopedRef.get(current), (episode) =>
    episode === undefined ? Effect.dieMessage("Reset the environment before its first step.") : Effect.succeed(episode),
  )
