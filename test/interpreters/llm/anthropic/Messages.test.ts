import { describe, expect, it } from "vitest"
import { applyTrim } from "../../../../src/domain/llm/Trimming.ts"
import { conversation, opening, tools } from "../../../support/Conversations.ts"
import { apiKey, respond, say } from "../../../support/ModelServer.ts"
import { messageOf, namedEvents } from "../../../support/models/Dialects.ts"
import { answered, wire } from "../../../support/models/Wire.ts"

const { connect, roundTrip } = wire("anthropic")

const cache_control = { type: "ephemeral" }
const error = (type: string, message: string) => ({ type: "error", error: { type, message } })
const invalid = (message: string) => respond(400, error("invalid_request_error", message))

const thinking = { type: "thinking", thinking: "Ponder. ".repeat(50), signature: "c2lnbmVk" }
const redacted = { type: "redacted_thinking", data: "c2VhbGVk" }
const text = (words: string) => ({ type: "text", text: words })
const use = (id: string) => ({ type: "tool_use", id, name: "bash", input: { command: "ls" } })
const streamedUse = (id: string, partial_json = '{"command": "ls"}') => ({ ...use(id), input: {}, partial_json })

describe("a request", () => {
  it("is streamed and cached, and has a limit", async () => {
    const { server, send } = await connect([])
    await send()

    expect(server.paths).toEqual(["/v1/messages"])
    expect(server.headers[0]).toMatchObject({ "x-api-key": apiKey, "anthropic-version": expect.any(String) })
    expect(server.requests).toEqual([
      {
        model: "m",
        stream: true,
        max_tokens: 16_000,
        system: [{ ...text("You debug."), cache_control }],
        messages: [{ role: "user", content: [{ ...text("Mend the lighthouse."), cache_control }] }],
        tools: [{ name: "bash", description: "Runs a command.", input_schema: tools[0].parameters }],
      },
    ])
  })

  it.each([
    [{}, [4, 6]],
    [{ cache_control: undefined }, []],
  ])("with %j marks the messages %j for the cache", async (parameters, marked) => {
    const { server, send } = await connect([], parameters)
    await send(conversation(["a", "b", "c"]))

    const { messages } = server.requests[0]

    expect([...messages.keys()].filter((at) => JSON.stringify(messages[at]).includes("ephemeral"))).toEqual(marked)
  })

  it.each([
    [
      { max_completion_tokens: 99, stop: "END" },
      { max_tokens: 99, stop_sequences: ["END"] },
    ],
    [{ thinking: { type: "enabled", budget_tokens: 20_000 } }, { max_tokens: 36_000 }],
    [{ reasoning_effort: "high" }, { output_config: { effort: "high" } }],
    [
      { tool_choice: "required", parallel_tool_calls: false },
      { tool_choice: { type: "any", disable_parallel_tool_use: true } },
    ],
    [
      { tool_choice: { type: "function", function: { name: "bash" } } },
      { tool_choice: { type: "tool", name: "bash" } },
    ],
  ])("sends %j as %j", async (given, sent) => {
    const { server, send } = await connect([], given)
    await send()

    expect(server.requests[0]).toMatchObject(sent)
  })

  it.each([
    [{ temperature: undefined }, {}, "2026-10-21"],
    [{ temperature: 0 }, {}, "2023-06-01"],
    [{ top_k: 5 }, { "Anthropic-Version": "mine" }, "mine"],
  ])("with %j and the headers %j names the version %s", async (parameters, headers, version) => {
    const { server, send } = await connect([], parameters, () => ({ headers }))
    await send()

    expect(server.headers[0]["anthropic-version"]).toBe(version)
  })

  it("keeps to the limit that a refusal names", async () => {
    const refusal = invalid("max_tokens: 16000 > 8192, which is the maximum allowed number of output tokens for m")
    const { server, send, warnings } = await connect([refusal])
    await send()
    await send()

    expect(server.requests.map((request) => request.max_tokens)).toEqual([16_000, 8192, 8192])
    expect(warnings).toEqual([expect.stringContaining("8192")])
  })

  it("goes without thinking only where the history rules it out", async () => {
    const refusal = invalid(
      "messages.1.content.0.type: Expected `thinking` or `redacted_thinking`, but found `tool_use`.",
    )
    const { server, send, warnings } = await connect([refusal], { thinking: { type: "enabled", budget_tokens: 1024 } })
    await send(conversation(["by a person"]))
    await send()

    expect(server.requests.map((request) => "thinking" in request)).toEqual([true, false, true])
    expect(warnings).toEqual([expect.stringContaining("without thinking")])
  })
})

describe("a reply", () => {
  const hidden = { ...thinking, thinking: "" }
  const blocks = (call: typeof use) => [redacted, thinking, text("One 😀"), call("a"), hidden, text("Two"), call("b")]

  it.each([
    ["streamed", messageOf(blocks(streamedUse), "tool_use")],
    ["in one body", respond(200, { type: "message", content: blocks(use), stop_reason: "tool_use" })],
  ])("goes back block for block when %s", async (_, answer) => {
    const { message, next } = await roundTrip(answer)

    expect(message).toMatchObject({
      text: "One 😀Two",
      reasoning: thinking.thinking,
      calls: [{ id: "a" }, { id: "b" }],
    })
    expect(next.messages[1]).toEqual({ role: "assistant", content: blocks(use) })
  })

  it("keeps its thinking intact when trimming clips it", async () => {
    const { server, send } = await connect([messageOf([thinking, text("word ".repeat(200)), streamedUse("a")])])
    const clipped = applyTrim(answered((await send()).message), { droppedTurns: 0, clippedTo: 200 })
    await send(clipped)

    expect(clipped[2].text.length).toBeLessThan(1000)
    expect(server.requests[1].messages[1].content).toEqual([thinking, text(clipped[2].text), use("a")])
  })

  it("that ran out in a call is cut off, and goes back in a form that is taken", async () => {
    const { message, next } = await roundTrip(messageOf([text("\n"), streamedUse("a", '{"comm')], "max_tokens"))

    expect(message).toMatchObject({ cutOff: true, calls: [{ arguments: '{"comm' }] })
    expect(next.messages[1].content).toEqual([{ ...use("a"), input: {} }])
  })

  it("counts cache reads and writes as input", async () => {
    const counts = { input_tokens: 5, cache_read_input_tokens: 700, cache_creation_input_tokens: 40 }
    const { usage } = await roundTrip(messageOf([text("Yes")], "end_turn", counts))

    expect(usage).toEqual({ input: 745, cachedInput: 700, cacheWrite: 40, output: 3, reasoning: 0 })
  })

  it("loses thinking that was refused, in that task alone, and later thinking is carried", async () => {
    const later = { ...thinking, signature: "bGF0ZXI=" }
    const { server, send, warnings } = await connect([
      messageOf([thinking, streamedUse("a")]),
      invalid("messages.1.content.0: Invalid `signature` in `thinking` block"),
      messageOf([later, streamedUse("b")]),
      say("Done"),
    ])
    const first = answered((await send()).message)
    const second = answered((await send(first)).message).slice(opening.length)
    await send([...first, ...second])
    await send(first, { session: "another" })

    expect(server.requests[3].messages).toMatchObject([
      {},
      { content: [use("a")] },
      {},
      { content: [later, use("b")] },
      {},
    ])
    expect(server.requests[4].messages[1].content).toEqual([thinking, use("a")])
    expect(warnings).toHaveLength(1)
  })
})

const begun = { type: "content_block_start", index: 0, content_block: text("Let me") }

it.each([
  ["Unreachable", "529: Overloaded", respond(529, error("overloaded_error", "Overloaded"))],
  ["Unreachable", "Overloaded", namedEvents([begun, error("overloaded_error", "Overloaded")])],
  ["Unreachable", "502: Bad gateway", { status: 502, headers: {}, body: "Bad gateway" }],
  ["Unreachable", "broke off", namedEvents([begun])],
  ["Unreachable", "failed", namedEvents([begun], "cut")],
  ["Unreachable", "broken JSON", { ...namedEvents([]), body: 'event: message_start\ndata: {"ty\n\n' }],
  ["Unreachable", "no message of", respond(200, { choices: [] })],
  ["RateLimited", "Slow", namedEvents([error("rate_limit_error", "Slow")])],
  ["RateLimited", "Slow", respond(429, error("rate_limit_error", "Slow"))],
  ["ContextOverflow", "too long", invalid("prompt is too long: 210000 tokens > 200000 maximum")],
  ["Denied", "billing", invalid("Your credit balance is too low")],
  ["Denied", "api_key", respond(401, error("authentication_error", "Wrong key"))],
  ["Rejected", "signature", invalid("Invalid `signature` in `thinking` block")],
])("a failure is %s and says %j, after one try", async (reason, words, answer) => {
  const { server, fail } = await connect([answer])

  expect(await fail()).toMatchObject({ reason, message: expect.stringContaining(words) })
  expect(server.requests).toHaveLength(1)
})
