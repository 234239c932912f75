import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Schema from "effect/Schema"
import type { Scope } from "effect/Scope"
import * as ScopedRef from "effect/ScopedRef"
import { ConfigError } from "../../domain/config/ConfigError.ts"
import { type FeedbackKind, FeedbackType } from "../../domain/episode/Feedback.ts"
import type { GameError, Scene } from "../../domain/llf/Game.ts"
import { seeded } from "../../domain/llf/Generator.ts"
import type { InstructionType, Resources } from "../../domain/llf/LlfTask.ts"
import type { Paraphrase } from "../../domain/llf/Phrase.ts"
import { begin, checkTypes, type Manner, type ToldGame } from "../../domain/llf/Telling.ts"
import { sinceReset } from "../../interpreters/env/Reset.ts"
import { problemOf, problems } from "../../runtime/llf/Problems.ts"

/** How a problem is told. By default: the basic instruction, all feedback, and wordings by chance. */
export interface Options extends Resources {
  readonly instructionType?: InstructionType | undefined
  readonly feedbackType?: FeedbackType | undefined
  readonly paraphrase?: Paraphrase | undefined
}

/** The answer to a reset or a step. Only the first three fields are for the agent, and each is null where absent. */
export interface Step {
  readonly observation: string | null
  readonly instruction: string | null
  readonly feedback: string | null
  readonly reward: number
  readonly terminated: boolean
  readonly truncated: boolean
  readonly info: {
    readonly success: boolean
    readonly expert_action?: string | undefined
    /** A picture as PNG, where `visual` is set and the simulator has one. */
    readonly frame?: Uint8Array | undefined
    readonly [name: string]: unknown
  }
}

/** One of LLF-Bench's environments. */
export interface Environment {
  /** Starts an episode. Without a seed, the generator goes on from where it was, and at first from the seed 0. */
  readonly reset: (options?: { readonly seed?: number | undefined }) => Effect.Effect<Step, GameError | ConfigError>
  readonly step: (action: string) => Effect.Effect<Step, GameError>
}

/** The ids that `make` takes. */
export const ids: ReadonlyArray<string> = [...problems.keys()]

/** The instruction types and kinds of feedback that a problem has. */
export const supportedTypes = (
  id: string,
): Effect.Effect<
  { readonly instruction: ReadonlyArray<InstructionType>; readonly feedback: ReadonlyArray<FeedbackKind> },
  ConfigError
> =>
  Either.map(problemOf(id), (problem) => ({ instruction: problem.instructionTypes, feedback: problem.feedbackKinds }))

const refuse = (message: string) => new ConfigError({ message })

const mannerOf = (options: Options): Either.Either<Manner, ConfigError> => {
  const { instructionType = "b", feedbackType = "a", paraphrase = "random", ...resources } = options

  if (!Schema.is(FeedbackType)(feedbackType))
    return Either.left(refuse("feedbackType is not known. Give r, hp, hn, fp or fn, a list of those, or a, n or m."))
  if (paraphrase !== "random" && typeof paraphrase !== "function" && !Number.isInteger(paraphrase))
    return Either.left(refuse('paraphrase is not known. Give "random", a whole number or a function.'))

  return Either.right({ instructionType, feedbackType, paraphrase, resources })
}

const shown = ({ observation, expertAction, frame, info }: Scene, success: boolean) => ({
  observation: observation ?? null,
  info: {
    ...info,
    success,
    ...(expertAction !== undefined && { expert_action: expertAction }),
    ...(frame && { frame }),
  },
})

/** Opens the environment of an id. A simulator's process ends with the Scope. */
export const make = (id: string, options: Options = {}): Effect.Effect<Environment, ConfigError, Scope> =>
  Effect.gen(function* () {
    const [problem, manner] = [yield* problemOf(id), yield* mannerOf(options)]
    yield* Either.mapLeft(checkTypes(problem, manner), ({ message }) => refuse(message))
    yield* Effect.mapError(problem.check?.(manner.resources) ?? Effect.void, ({ message }) => refuse(message))

    const current = yield* ScopedRef.make<ToldGame | undefined>(() => undefined)
    let generator = seeded(0)

    const game = sinceReset(current)

    const reset: Environment["reset"] = ({ seed } = {}) =>
      Effect.gen(function* () {
        if (seed !== undefined) {
          if (!Schema.is(Schema.NonNegativeInt)(seed)) return yield* refuse("The seed must be a whole number from 0.")
          generator = seeded(seed)
        }

        yield* ScopedRef.set(current, Effect.interruptible(begin(problem, manner, generator)))
        const { instruction, opening } = yield* game

        return { ...shown(opening, false), instruction, feedback: null, reward: 0, terminated: false, truncated: false }
      })

    const step: Environment["step"] = (action) =>
      Effect.gen(function* () {
        const move = yield* (yield* game).act(String(action))
        const { feedback, reward, success, terminated = false, truncated = false } = move

        return { ...shown(move, success), instruction: null, feedback, reward, terminated, truncated }
      })

    return { reset, step }
  })
