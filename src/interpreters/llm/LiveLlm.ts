import * as Effect from "effect/Effect"
import * as Ref from "effect/Ref"
import { withDistinctIds } from "../../domain/llm/Calls.ts"
import { LlmError } from "../../domain/llm/LlmError.ts"
import { type ModelInfo, noUsage, type Reply, type Request, type Trim } from "../../domain/llm/Reply.ts"
import { applyTrim, limitTokens, limitTurns, shorterOpening, type Trimmed } from "../../domain/llm/Trimming.ts"
import * as Window from "../../domain/llm/Window.ts"
import type { Llm } from "../../services/episode/Llm.ts"
import type { Endpoint } from "./Endpoint.ts"
import type { Completion } from "./Provider.ts"
import type { Tokenizer } from "./Tokenizer.ts"

/** What one episode's model is made of. */
export interface Options {
  readonly model: ModelInfo
  readonly endpoint: Endpoint
  readonly session: string
  readonly seed?: number | undefined
  /** The most tokens that a reply may have, if that is configured. */
  readonly replyLimit: number | undefined
  readonly tokenizer: Effect.Effect<Tokenizer>
}

/** What one request leaves for the next. */
interface Memory {
  readonly window: Window.Window
  readonly openingClippedTo?: number | undefined
  readonly last?: Trimmed & Window.Counted
  readonly filteredInARow?: number
}

/** Fewer than the empty replies that end an episode, which would be graded as if the model had given up. */
const filteredAtMost = 3

const keptFiltering = (): LlmError =>
  new LlmError({
    reason: "Rejected",
    message: `The endpoint's content filter stopped ${filteredAtMost} replies in a row. Relax it, or leave this task out.`,
  })

const memoize = (count: Window.Measure): Window.Measure => {
  const known = new Map<string, number>()

  return (text) => {
    const tokens = known.get(text) ?? count(text)
    known.set(text, tokens)

    return tokens
  }
}

const openingTooLong = (cause: string): LlmError =>
  new LlmError({
    reason: "ContextOverflow",
    message: `The prompts and tools alone do not fit the model. ${cause} Shorten them, or use a larger context window.`,
  })

/** The trim with which a request fits, as far as is known. It asks for the counter only where bounds do not tell. */
const chooseTrim = (request: Request, { window, last }: Memory, counter: Effect.Effect<Tokenizer>) =>
  Effect.gen(function* () {
    const trim = limitTurns(request, last)
    if (Window.surelyFits({ ...request, messages: applyTrim(request.messages, trim) }, window, last)) return trim

    const { count, countRendered } = yield* counter
    const fixed = Window.fixedSize(request, count)
    if (fixed > (window.contextLimit ?? Infinity)) {
      return yield* openingTooLong(`They have ${fixed} tokens, and context_limit allows ${window.contextLimit}.`)
    }

    const estimated = limitTokens(request.messages, trim, Window.room(request, window, count, last), count)
    const prompt = { messages: applyTrim(request.messages, estimated), tools: request.tools }
    const tokens = yield* countRendered(prompt, count)
    if (tokens === undefined) return estimated

    return limitTokens(request.messages, estimated, Window.room(request, window, count, { prompt, tokens }), count)
  })

/** The usage of a reply whose server reported none. */
const estimateUsage = (prompt: Window.Prompt, { message }: Completion, { count, countRendered }: Tokenizer) =>
  Effect.map(countRendered(prompt, count), (rendered): Reply["usage"] => ({
    ...noUsage,
    input: rendered ?? Window.promptSize(prompt, count),
    output: Window.sizeOf([message], count),
  }))

const reported = (trim: Trim, openingClippedTo: number | undefined): Pick<Reply, "trim"> => {
  if (openingClippedTo !== undefined) return { trim: { ...trim, openingClippedTo } }

  return trim.droppedTurns === 0 && trim.clippedTo === undefined ? {} : { trim }
}

/** The Llm of one episode: it fits each request to the model's window, and asks the endpoint. */
export const make = ({ model, endpoint, session, seed, replyLimit, tokenizer }: Options): Effect.Effect<Llm["Type"]> =>
  Effect.gen(function* () {
    const remembered = yield* Ref.make<Memory>({ window: { contextLimit: model.contextLimit, replyLimit } })
    const counter = yield* Effect.cached(Effect.map(tokenizer, (one) => ({ ...one, count: memoize(one.count) })))

    const complete = (whole: Request, memory: Memory): Effect.Effect<Reply, LlmError> =>
      Effect.gen(function* () {
        const { openingClippedTo } = memory
        const request = { ...whole, messages: applyTrim(whole.messages, { droppedTurns: 0, openingClippedTo }) }

        const trim = yield* Effect.merge(chooseTrim(request, memory, counter))
        if (trim instanceof LlmError) return yield* clipOpening(trim, whole, request, memory)

        const prompt = { messages: applyTrim(request.messages, trim), tools: request.tools }

        const completion = yield* Effect.merge(endpoint.ask(prompt, session, seed === undefined ? undefined : { seed }))
        if (completion instanceof LlmError) return yield* recover(completion, whole, prompt, memory)

        const filteredInARow = completion.isFiltered ? (memory.filteredInARow ?? 0) + 1 : 0
        if (filteredInARow >= filteredAtMost) return yield* keptFiltering()

        const last = { messages: [...request.messages], trim, prompt, tokens: completion.usage?.input }
        yield* Ref.set(remembered, { ...memory, last, filteredInARow })

        const usage = completion.usage ?? (yield* estimateUsage(prompt, completion, yield* counter))

        return {
          message: withDistinctIds(completion.message, request.messages),
          usage,
          ...reported(trim, openingClippedTo),
        }
      })

    const clipOpening = (error: LlmError, request: Request, sent: Window.Prompt, { window }: Memory) => {
      const openingClippedTo = shorterOpening(sent.messages)
      if (openingClippedTo === undefined) return Effect.fail(error)

      return Effect.andThen(
        Effect.logWarning("The first prompt does not fit the model. Trying again without the middle of it."),
        complete(request, { window: { ...window, learnedLimit: undefined }, openingClippedTo }),
      )
    }

    const recover = (error: LlmError, request: Request, sent: Window.Prompt, memory: Memory) =>
      Effect.gen(function* () {
        if (error.reason !== "ContextOverflow") return yield* error
        if (!sent.messages.some(({ role }) => role === "assistant"))
          return yield* clipOpening(openingTooLong(error.message), request, sent, memory)

        yield* Effect.logWarning(`${error.message} Trying again with less of the history.`)

        const { count } = yield* counter

        return yield* complete(request, { ...memory, window: Window.shrink(memory.window, sent, count) })
      })

    return {
      model,
      tokenCounter: Effect.map(tokenizer, ({ count }) => count),
      complete: (request) =>
        Effect.flatMap(Ref.get(remembered), (memory) => complete(request, memory)).pipe(
          Effect.withSpan("Llm.complete"),
        ),
    }
  })
