import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { isBeyondGrep, literal } from "../../domain/sandbox/SearchPattern.ts"
import { shorten } from "../../domain/text/Clip.ts"
import { count, paragraphs } from "../../domain/text/Wording.ts"
import { flag, positive, programText, text } from "../../domain/tools/Parameters.ts"
import { ToolError } from "../../domain/tools/ToolError.ts"
import * as Tool from "../../services/episode/Tool.ts"
import { Workspace } from "../../services/sandbox/Workspace.ts"

const longestLine = 300
const mostResults = 5000

/** Finds the lines that match a pattern. */
export const tool: Tool.Tool<Workspace> = Tool.make({
  name: "grep",
  description: "Find lines in the workspace's text files. Each match is shown as path:line: text.",
  parameters: Schema.Struct({
    pattern: programText("An extended regular expression, matched within one line."),
    path: Schema.optional(text("A file, a folder, or a glob such as *.py. By default, the whole workspace.")),
    max_results: Schema.optional(positive("The most lines to show: 100 by default.")),
    regex: Schema.optional(flag("False takes the pattern as plain text. True by default.")),
    case_sensitive: Schema.optional(flag("True by default.")),
  }),
  repeatable: true,
  run: ({ pattern, path = ".", max_results = 100, regex = true, case_sensitive = true }) =>
    Effect.gen(function* () {
      if (pattern === "" || pattern.includes("\n")) {
        return yield* new ToolError({ message: "The pattern must be one line, and not empty." })
      }

      const expression = regex ? pattern.replace(/^\(\?i\)/, "") : literal(pattern)
      if (isBeyondGrep(expression)) {
        return yield* new ToolError({ message: "grep has no look-arounds or inline flags. Use a plainer pattern." })
      }

      const { lines, more, files } = yield* (yield* Workspace).search({
        pattern: expression,
        caseSensitive: case_sensitive && !(regex && pattern.startsWith("(?i)")),
        path,
        limit: Math.min(max_results, mostResults),
      })

      const found = lines.map((match) => `${match.path}:${match.line}: ${shorten(match.text, longestLine)}`).join("\n")
      const rest = `There are more matches, in ${count(files, "file")} in all. Narrow the pattern or path, or raise max_results.`

      return { text: paragraphs(found, more && rest) || "No line matches." }
    }),
})
