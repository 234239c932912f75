import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { loose } from "../../domain/text/Json.ts"
import { ListedTool } from "../../domain/tools/mcp/Offers.ts"
import { type Server, ServerError } from "../../domain/tools/mcp/Server.ts"
import * as Session from "./Session.ts"

const Page = Schema.Struct({
  tools: Schema.Array(ListedTool),
  nextCursor: loose(Schema.String),
})

const mostPages = 1000

/** Connects to a server for as long as it takes to list its tools. A cursor that comes again ends the list. */
export const listTools = (server: Server): Effect.Effect<ReadonlyArray<ListedTool>, ServerError> =>
  Effect.gen(function* () {
    const { ask } = yield* Session.open(server)
    const tools: Array<ListedTool> = []
    const seen = new Set<string>()

    for (let params = {}; seen.size < mostPages; ) {
      const { tools: page, nextCursor: cursor } = yield* ask("tools/list", params, Page)
      tools.push(...page)
      if (!cursor || seen.has(cursor)) return tools

      seen.add(cursor)
      params = { cursor }
    }

    return yield* new ServerError({ reason: "Refused", message: `lists over ${mostPages} pages of tools` })
  }).pipe(Effect.scoped)
