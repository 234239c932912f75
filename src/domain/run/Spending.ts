import type { AgentConfig } from "../config/RunConfig.ts"
import type { ModelInfo, Usage } from "../llm/Reply.ts"
import type { Event } from "../trajectory/Trajectory.ts"

/** Dollars for a reply, if the model has a price. */
export const costOf = (usage: Usage, price: ModelInfo["price"]): number | undefined => {
  if (price === undefined) return undefined

  const { input, cachedInput, cacheWrite = 0, output } = usage
  const fresh = (input - cachedInput - cacheWrite) * price.input
  const cached = cachedInput * price.cachedInput + cacheWrite * (price.cacheWrite ?? price.input)

  return (fresh + cached + output * price.output) / 1e6
}

/** Dollars without the noise of adding fractions, so that ten times 0.1 reaches a limit of 1. */
export const rounded = (dollars: number): number => Math.round(dollars * 1e9) / 1e9

/** What an episode has used of its limits. */
export interface Spending {
  readonly tokens: number
  readonly cost: number
  /** In the model and the tools. Set-up does not count, nor do waits for the endpoint. */
  readonly seconds: number
}

/** What some events used. Today's price stands in for a reply that was recorded without one. */
export const spendingOf = (events: ReadonlyArray<Event>, price: ModelInfo["price"]): Spending => {
  let [tokens, cost, seconds] = [0, 0, 0]

  for (const event of events) {
    if (event.type === "step" || event.type === "reply") seconds += event.seconds
    if (event.type !== "reply") continue

    seconds -= event.reply.waited ?? 0
    tokens += event.reply.usage.input + event.reply.usage.output
    cost += event.cost ?? costOf(event.reply.usage, price) ?? 0
  }

  return { tokens, cost: rounded(cost), seconds }
}

/** The key of a limit that has been reached. */
export const limitReached = ({ tokens, cost, seconds }: Spending, limits: AgentConfig): string | undefined => {
  const used = { max_cost: cost, max_tokens_total: tokens, max_seconds: seconds }

  return (["max_cost", "max_tokens_total", "max_seconds"] as const).find(
    (key) => used[key] >= (limits[key] ?? Infinity),
  )
}
