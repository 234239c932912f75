import * as Schema from "effect/Schema"
import { ungraded } from "../episode/Verdict.ts"
import { submissionsOf, submitFix } from "../fix/function/Submission.ts"
import type { Usage } from "../llm/Reply.ts"
import { spendingOf } from "../run/Spending.ts"
import { JsonObject } from "../tools/ToolCall.ts"
import { ownEvents, stepCounter } from "./Steps.ts"
import { toolUseOf } from "./ToolUse.ts"
import { formatVersion, Parent, type Trajectory } from "./Trajectory.ts"

/** The contents of `result.json`. An environment's verdict adds fields of its own. */
export const Result = Schema.Struct(
  {
    format: Schema.Int,
    task: Schema.String,
    attempt: Schema.Int,
    parent: Schema.optional(Parent),
    fingerprint: Schema.optional(Schema.String),
    status: Schema.Literal("resolved", "unresolved", "error"),
    stop_reason: Schema.String,
    error: Schema.optional(Schema.String),
    score: Schema.NullOr(Schema.Number),
    max_score: Schema.NullOr(Schema.Number),
    steps: Schema.NonNegativeInt,
    agent: Schema.String,
    model: Schema.NullOr(Schema.String),
    input_tokens: Schema.Number,
    cached_input_tokens: Schema.Number,
    output_tokens: Schema.Number,
    reasoning_tokens: Schema.Number,
    cost: Schema.NullOr(Schema.Number),
    seconds: Schema.Number,
    recoveries: Schema.Int,
    drifted: Schema.Boolean,
    /** The names of the tools that each step called, parted by spaces. */
    tools_by_step: Schema.Array(Schema.String),
    pdb_commands: Schema.Record({ key: Schema.String, value: Schema.Number }),
    /** Whether the first candidate passed, for an agent that submits candidates. Null if it made none. */
    first_pass: Schema.optional(Schema.NullOr(Schema.Boolean)),
    /** Present where the agent got feedback that came from the gold patch. */
    hinted: Schema.optional(Schema.Boolean),
    /** For one of LLF-Bench's problems: its id, and the sum of the rewards. */
    problem: Schema.optional(Schema.String),
    return: Schema.optional(Schema.Number),
  },
  JsonObject,
)
export type Result = typeof Result.Type

/** Dollars for all the replies, or null where a model had no price. */
const totalCost = ({ header: { settings }, events }: Trajectory): number | null => {
  const replies = events.filter((event) => event.type === "reply")
  const isKnown =
    replies.length === 0
      ? settings.model === undefined || settings.model.price !== undefined
      : replies.every(({ cost }) => cost !== undefined)

  return isKnown ? spendingOf(replies, undefined).cost : null
}

/** The result of an episode that has ended. It is a summary of the trajectory, and holds nothing else. */
export const resultOf = ({ header, events }: Trajectory): Result => {
  const last = events.find(({ type }) => type === "finish") ?? events.at(-1)
  const verdict = last?.type === "finish" ? last.verdict : ungraded
  const notices = (kind: string) => events.filter((event) => event.type === "notice" && event.kind === kind).length
  const own = ownEvents({ header, events })
  const takesCandidates = header.settings.tools.some(({ name }) => name === submitFix)
  const tokens = (kind: Exclude<keyof Usage, "cacheWrite">) =>
    own.reduce((sum, event) => sum + (event.type === "reply" ? event.reply.usage[kind] : 0), 0)

  return {
    format: formatVersion,
    task: header.task.id,
    attempt: header.attempt,
    parent: header.parent,
    fingerprint: header.fingerprint,
    ...(last?.type === "finish"
      ? { status: verdict.resolved ? "resolved" : "unresolved", stop_reason: last.reason }
      : {
          status: "error",
          stop_reason: last?.type === "notice" && last.kind === "timeout" ? "timeout" : "error",
          error: last?.type === "notice" ? last.message : "It did not finish.",
        }),
    score: verdict.score,
    max_score: verdict.maxScore,
    steps: events.map(stepCounter()).at(-1) ?? 0,
    agent: header.settings.agent.type,
    model: header.settings.model?.name ?? null,
    input_tokens: tokens("input"),
    cached_input_tokens: tokens("cachedInput"),
    output_tokens: tokens("output"),
    reasoning_tokens: tokens("reasoning"),
    cost: totalCost({ header, events: own }),
    seconds: Math.round(own.reduce((sum, { seconds }) => sum + seconds, 0) * 1000) / 1000,
    recoveries: notices("recovery"),
    drifted: notices("drift") > 0,
    ...toolUseOf(events),
    ...(takesCandidates && { first_pass: submissionsOf(events)[0]?.passed ?? null }),
    ...(events.some((event) => event.type === "step" && event.transition.info.details?.hinted) && { hinted: true }),
    ...verdict.details,
  }
}
