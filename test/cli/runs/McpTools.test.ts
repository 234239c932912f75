// biome-ignore-all lint/suspicious/noTemplateCurlyInString: configs name variables so.

import * as fs from "node:fs"
import { join } from "node:path"
import { expect, it, vi } from "vitest"
import { openLab, play, readTree } from "../../support/Lab.ts"
import { call, silence } from "../../support/ModelServer.ts"
import { scriptedServer, startEverything } from "../../support/mcp/Servers.ts"
import { slow } from "../../support/Thorough.ts"

const bash = (command: string) => call("bash", { command })

slow("an agent calls server-everything over stdio, streamable HTTP and SSE", async () => {
  const transports = ["stdio", "streamable_http", "sse"]
  const calls = {
    "get-sum": { a: 2, b: 40 },
    "get-tiny-image": {},
    "get-structured-content": { location: "Chicago" },
    "get-resource-reference": { resourceType: "Text", resourceId: 1 },
    echo: {},
  }
  const sections = transports.map(async (transport) => [
    transport,
    { ...(await startEverything(transport)).section, tool_prefix: `${transport}_`, tools: Object.keys(calls) },
  ])

  const lab = await play({
    config: { tools: ["submit"], mcp_servers: Object.fromEntries(await Promise.all(sections)) },
    script: transports.flatMap((one) => Object.entries(calls).map(([name, input]) => call(`${one}_${name}`, input))),
  })

  const answers = [
    /is 42/,
    /\[image, image\/png, \d+ bytes: not shown\]/,
    /^{"temp[^\n]+$/,
    /\[resource demo:/,
    /failed.*message/s,
  ]
  expect(lab.seen).toEqual(transports.flatMap(() => answers.map((answer) => expect.stringMatching(answer))))
  expect(lab.model.requests[0].tools.length).toBe(16)
})

it("recovery, resume, fork and replay repeat no call, and no secret is shown or stored", async () => {
  const server = scriptedServer()
  const args = [...server.section.args, "--token", "hush-in-args"]
  const env = { API_KEY: "hush-in-env", PASSWORD: "hush", SECRET: "${PLAIN}" }
  const loseSandboxOnce = bash('[ -e "$HOME/lost" ] || { touch "$HOME/lost"; rm -rf "$(dirname "$PWD")"; }')
  const script = [call("bump"), call("surroundings"), loseSandboxOnce, bash("echo ${PLAIN:-unset}"), silence]
  const lab = await openLab({ script, config: { mcp_servers: { a: { ...server.section, args, env } } } })
  lab.env.PLAIN = "hush-in-variable"

  const dry = await lab.run("--dry-run")
  expect([dry.code, server.started()]).toEqual([0, 0])

  const { child, ended } = lab.start("run", "--config", "config.yaml", "-vv")
  await vi.waitFor(() => expect(lab.model.requests.length).toBe(5), 60_000)
  child.kill("SIGTERM")
  const first = await ended
  expect(first.stderr).toContain("Going on in a new sandbox")

  const resumed = await lab.dg("run", "--resume", lab.output)
  const forked = await lab.dg("fork", lab.file(""), "--at", "2")
  expect([resumed.code, forked.code, lab.result().drifted], resumed.stderr + forked.stderr).toEqual([0, 0, false])

  const starts = server.started()
  delete lab.env.PLAIN
  expect((await lab.dg("replay", lab.file("trajectory.jsonl"))).code).toBe(0)
  expect([server.calls(), server.started(), server.running()]).toEqual([["bump", "surroundings"], starts, []])

  const shown = JSON.stringify([dry, first, resumed, forked, lab.model.requests, readTree(join(lab.root, "out"))])
  expect(shown.match(/hush-in.{8}|NOISE/g)).toBe(null)
  expect(dry.stdout + fs.readFileSync(join(lab.output, "experiment_info.jsonl"))).not.toContain("hush")

  lab.env.PLAIN = "again"
  const fewer = await lab.run("-p", "mcp_servers.a.tools=[bump]")
  expect([fewer.code, fewer.stderr]).toEqual([2, expect.stringContaining('"mcp_servers.a.tools" has changed')])
})

slow("a server ends even when dg is killed", async () => {
  const server = scriptedServer()
  const lab = await openLab({ script: [call("hang")], config: { mcp_servers: { a: server.section } } })

  const { child } = lab.start("run", "--config", "config.yaml")
  await vi.waitFor(() => expect([server.calls(), server.running().length]).toEqual([["hang"], 2]), 60_000)
  child.kill("SIGKILL")

  await vi.waitFor(() => expect(server.running()).toEqual([]), 60_000)
})
