import * as Schema from "effect/Schema"
import { optional, Seconds, Text, textsWhere, Variables, withDefault } from "./Fields.ts"

/** A variable or a secret's placeholder may stand for any part of it, so such a one is checked once it is filled in. */
const Address = Schema.String.pipe(
  Schema.filter((url) => /\$\{|^\[redacted:/.test(url) || (/^https?:\/\//i.test(url) && URL.canParse(url)), {
    message: () => "is no address. Write it like http://localhost:8000/sse.",
    jsonSchema: {},
  }),
)

const Headers = textsWhere(
  (name, value) => /^[\w!#$%&'*+.^`|~-]+$/.test(name) && /^[\t -~]*$/.test(value.trim()),
  "cannot be a header. Write it as Name: value, on one line of ASCII.",
)

const Keys = Schema.Struct({
  transport: optional(
    Schema.Literal("sse", "streamable_http", "stdio"),
    "How the server is reached. By default sse, or stdio where there is a command.",
  ),
  url: optional(Address, "The server's address, for sse and streamable_http."),
  headers: optional(Headers, "Headers for each request, for sse and streamable_http."),
  command: optional(Text, "The program to start on this machine, for stdio."),
  args: optional(Schema.Array(Schema.String), "The program's arguments."),
  env: optional(Variables, "The program's variables."),
  tool_prefix: optional(Schema.String, "Put before the name of each of its tools."),
  tools: optional(Schema.Array(Text), "The tools to offer, by the server's names. By default, all."),
  timeout: withDefault(Seconds, 60, "Seconds that connecting, or one call, may take."),
})

/** The transport that a server has, whether or not its section names one. */
export const transportOf = ({ transport, command, url }: typeof Keys.Type) =>
  transport ?? (command !== undefined && url === undefined ? "stdio" : "sse")

const fitsTransport = (server: typeof Keys.Type): Schema.FilterOutput => {
  const transport = transportOf(server)
  const needed = transport === "stdio" ? "command" : "url"
  const foreign = transport === "stdio" ? (["url", "headers"] as const) : (["command", "args", "env"] as const)

  const stray = foreign.find((key) => server[key] !== undefined)
  if (stray !== undefined)
    return { path: [stray], message: `is not for the transport ${transport}. Remove it, or change "transport".` }

  return server[needed] !== undefined || { path: [needed], message: `is missing. The transport ${transport} needs it.` }
}

/** One server of `mcp_servers`. */
export const McpServer = Keys.pipe(Schema.filter(fitsTransport))
export type McpServer = typeof McpServer.Type

/** The `mcp_servers` section: servers by their ids. */
export const McpServers = Schema.Record({ key: Schema.String, value: McpServer })
export type McpServers = typeof McpServers.Type
