import { describe, expect, it } from "@effect/vitest"
import * as Effect from "effect/Effect"
import { seeded } from "../../src/domain/llf/Generator.ts"
import { Llf } from "../../src/index.ts"
import { problems } from "../../src/runtime/llf/Problems.ts"

const resources = { python: process.env.DG_TEST_PEER_PYTHON }

const nonsense = [
  "",
  "   ",
  "banana",
  "-1",
  "1e999",
  "[NaN, NaN]",
  "__import__('os').abort()",
  "{a}\0\ud83d",
  "[".repeat(100_000),
]

const episode = (id: string, options: Llf.Options, seed: number, actions: ReadonlyArray<string>) =>
  Effect.scoped(
    Effect.gen(function* () {
      const environment = yield* Llf.make(id, { ...resources, ...options })

      return [yield* environment.reset({ seed }), ...(yield* Effect.forEach(actions, environment.step))]
    }),
  )

const someActions = (id: string) =>
  Effect.scoped(
    Effect.map(problems.get(id).start({ generator: seeded(1), instructionType: "b", resources }), (game) => {
      const dice = seeded(2)
      return Array.from({ length: 4 }, () => game.randomAction(dice))
    }),
  )

const installed = new Map<string, boolean>()

/** Whether a problem can start. One look is enough for all the ids of a simulator. */
const canStart = (id: string) =>
  Effect.gen(function* () {
    if (!problems.get(id).isSimulator) return true

    const simulator = id.split("-")[1]
    if (!installed.has(simulator))
      installed.set(simulator, yield* Effect.isSuccess(Effect.scoped(Llf.make(id, resources))))

    return installed.get(simulator)
  })

describe.each(Llf.ids)("%s", (id) => {
  /** A simulator whose package is missing is skipped. Its own tests see to it that CI has one. */
  const test = (name: string, body: () => Generator) =>
    it.live(name, (context) =>
      Effect.gen(function* () {
        if (!(yield* canStart(id))) context.skip()

        yield* Effect.gen(body)
      }),
    )

  test("a seed fixes the episode, and the way of telling changes no reward", function* () {
    const actions = yield* someActions(id)
    const steps = yield* episode(id, {}, 1, actions)
    const silent = yield* episode(id, { feedbackType: "n", paraphrase: 7 }, 1, actions)

    expect(yield* episode(id, {}, 1, actions)).toEqual(steps)
    expect(yield* episode(id, {}, 2, actions)).not.toEqual(steps)
    expect(silent.map(({ reward }) => reward)).toEqual(steps.map(({ reward }) => reward))

    expect(steps[0]).toMatchObject({ instruction: expect.any(String), feedback: null, info: { success: false } })
    for (const step of steps.slice(1)) {
      expect(step).toMatchObject({
        instruction: null,
        feedback: expect.any(String),
        info: { success: expect.any(Boolean) },
      })
    }

    expect(silent.map(({ feedback }) => feedback)).toEqual(steps.map(() => null))
    expect(steps.map(({ observation }) => observation)).not.toContain("")
    expect(steps[0].info.expert_action !== undefined).toBe(problems.get(id).hasExpert)
  })

  test("has just the types that it lists, and four wordings for each message", function* () {
    const { instruction, feedback } = yield* Llf.supportedTypes(id)
    const actions = [...(yield* someActions(id)), ""]
    const paraphrase = (templates, values) => {
      expect(new Set(templates).size, templates[0]).toBeGreaterThanOrEqual(4)
      for (const [, name] of templates.join().matchAll(/\{(\w+)\}/g)) expect(values).toHaveProperty(name)

      return "said"
    }

    for (const instructionType of ["b", "p", "c"]) {
      const played = episode(id, { instructionType, feedbackType: feedback, paraphrase }, 1, actions)

      if (instruction.includes(instructionType)) expect((yield* played)[0].instruction).toMatch(/^said( said)*$/)
      else expect((yield* Effect.flip(played)).message).toContain("no instruction type")
    }

    for (const feedbackType of ["r", "hp", "hn", "fp", "fn"].filter((kind) => !feedback.includes(kind))) {
      expect((yield* Effect.flip(episode(id, { feedbackType }, 1, []))).message).toContain("no feedback type")
    }
  })

  test("answers nonsense, even with feedback off", function* () {
    const [, ...steps] = yield* episode(id, { feedbackType: "n" }, 1, nonsense)

    expect(steps[0].feedback).toEqual(expect.any(String))
    for (const { reward, info } of steps) expect([Number.isFinite(reward), info.success]).toEqual([true, false])
  })
})

it.scoped("m tells one kind at each step, and the parts come in order", () =>
  Effect.gen(function* () {
    const told = (feedbackType) =>
      Effect.map(episode("llf-gridworld-v0", { feedbackType, paraphrase: 0 }, 3, [..."012301230123"]), (steps) =>
        steps.slice(1).map(({ feedback }) => feedback),
      )
    const kinds = yield* Effect.forEach(["r", "hp", "hn", "fp", "fn"], told)
    const picks = (yield* told("m")).map((text, step) => kinds.findIndex((kind) => kind[step] === text))

    expect(picks).not.toContain(-1)
    expect(new Set(picks).size).toBeGreaterThan(2)
    expect((yield* told("a"))[0]).toBe(kinds.map(([first]) => first).join(" "))
    expect((yield* told(["fn", "r"]))[0]).toBe(`${kinds[0][0]} ${kinds[4][0]}`)
  }),
)

it("the generator is even, from the first draw of neighbouring seeds on", () => {
  const share = (values, holds) => values.filter(holds).length / values.length
  const firsts = Array.from({ length: 4000 }, (_, seed) => seeded(seed).uniform())
  const normals = Array.from({ length: 4000 }, seeded(1).normal)

  expect(share(firsts, (value) => value < 0.3)).toBeCloseTo(0.3, 1)
  expect(share(firsts, (value, seed) => value < 0.5 === firsts[seed + 1] < 0.5)).toBeCloseTo(0.5, 1)
  expect(share(normals, (value) => Math.abs(value) < 1)).toBeCloseTo(0.683, 1)
})
