import * as Effect from "effect/Effect"
import type { Scope } from "effect/Scope"
import * as ScopedRef from "effect/ScopedRef"
import type { Start, Transition } from "../../domain/episode/Transition.ts"
import { type Outcome, ungraded } from "../../domain/episode/Verdict.ts"
import { act, actionIn, actSpec } from "../../domain/llf/Act.ts"
import type { GameError, Problem, Scene } from "../../domain/llf/Game.ts"
import { seeded } from "../../domain/llf/Generator.ts"
import type { LlfTask } from "../../domain/llf/LlfTask.ts"
import { begin, type ToldMove } from "../../domain/llf/Telling.ts"
import { clip } from "../../domain/text/Clip.ts"
import { paragraphs } from "../../domain/text/Wording.ts"
import type { ToolCall } from "../../domain/tools/ToolCall.ts"
import type { Env } from "../../services/episode/Env.ts"
import { sinceReset } from "../env/Reset.ts"

/** How a problem is played. */
export interface Options {
  /** Whose next move goes into each `info`, if anybody's. */
  readonly guide: "expert" | "chance" | undefined
  /** A reply may hold several calls, and must not gain more rewards by that. */
  readonly mostActions: number
  readonly observationLimit: number
}

const noAction = 'That call held no action, and has cost a turn. Call act, with the argument "action".'

const endingOf = (move: ToldMove, { stopOnSuccess }: LlfTask, isLast: boolean) => {
  if (move.success && (move.terminated || stopOnSuccess)) return { terminated: true, stopReason: "resolved" }
  if (move.terminated) return { terminated: true, stopReason: "terminated" }
  if (move.truncated) return { terminated: false, stopReason: "truncated" }

  return isLast ? { terminated: false, stopReason: "max_steps" } : undefined
}

const play = (problem: Problem, task: LlfTask, { guide, mostActions, observationLimit }: Options) =>
  Effect.gen(function* () {
    const game = yield* begin(problem, task, seeded(task.seed))
    const dice = seeded(task.seed, 1)
    const frames: Record<string, Uint8Array> = {}

    let [actions, total, success] = [0, 0, false]
    let ending: ReturnType<typeof endingOf>

    // No score goes into `info`, since prompts may show that.
    const infoOn = ({ expertAction, frame, info }: Scene) => {
      if (frame !== undefined) frames[`frame_${String(actions).padStart(4, "0")}.png`] = frame
      const next = guide === "chance" ? game.randomAction(dice) : guide && expertAction

      return { expertAction: next === undefined ? undefined : act(next), details: { ...info, success } }
    }

    const start: Start = {
      instructions: game.instruction,
      observation: game.opening.observation ?? "",
      tools: [actSpec],
      hints: [],
      locations: [],
      info: infoOn(game.opening),
    }

    const answer = (observation: string, reward: number, info: Transition["info"]): Transition => ({
      observation: clip(observation.toWellFormed(), observationLimit),
      reward,
      terminated: ending?.terminated === true,
      truncated: ending?.terminated === false,
      info: { ...info, stopReason: ending?.stopReason },
    })

    const step = (call: ToolCall) =>
      Effect.gen(function* () {
        if (ending !== undefined) return answer("The episode is over.", 0, {})

        // A wrong call is played as an empty action. Where rewards are below 0, a free turn would be the best one.
        const action = actionIn(call)
        const move = yield* game.act(action ?? "")

        actions += 1
        total += move.reward
        success = move.success
        ending = endingOf(move, task, actions >= mostActions)

        const feedback = move.feedback !== null && `Feedback: ${move.feedback}`
        const text = paragraphs(action === undefined && noAction, move.observation, feedback)

        return answer(text || "Your action was taken.", move.reward, infoOn(move))
      })

    const outcome = (): Outcome => ({
      verdict: {
        resolved: success,
        score: Number(success),
        maxScore: 1,
        details: { return: total, problem: task.problem, seed: task.seed },
      },
      artifacts: frames,
    })

    return { start, step, outcome }
  })

/** The Env of one of LLF-Bench's problems. Each reset starts from the task's seed again. */
export const make = (
  problem: Effect.Effect<Problem, GameError>,
  task: LlfTask,
  options: Options,
): Effect.Effect<Env["Type"], never, Scope> =>
  Effect.gen(function* () {
    const current = yield* ScopedRef.make<Effect.Effect.Success<ReturnType<typeof play>> | undefined>(() => undefined)

    const episode = sinceReset(current)

    return {
      reset: ScopedRef.set(
        current,
        Effect.interruptible(Effect.flatMap(problem, (found) => play(found, task, options))),
      ).pipe(
        Effect.andThen(episode),
        Effect.map(({ start }) => start),
      ),
      step: (call) => Effect.flatMap(episode, ({ step }) => step(call)),
      finish: (reason) =>
        Effect.map(ScopedRef.get(current), (started) =>
          started === undefined || reason === "error" ? { verdict: ungraded, artifacts: {} } : started.outcome(),
        ),
    }
  })
