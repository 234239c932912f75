import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Order from "effect/Order"
import { shorten } from "../../../domain/text/Clip.ts"
import { applyEdits } from "../../../domain/text/Spans.ts"
import * as TextFile from "../../../domain/text/TextFile.ts"
import { count, paragraphs } from "../../../domain/text/Wording.ts"
import { atLine, firstOf } from "../../../domain/tools/lsp/Listing.ts"
import { isName, lastName, spanEdit } from "../../../domain/tools/lsp/Places.ts"
import type { TextEdit } from "../../../domain/tools/lsp/Protocol.ts"
import type { Server } from "../../../domain/tools/lsp/Servers.ts"
import { LanguageServer, type Source } from "../../../services/debugging/LanguageServer.ts"
import { refuse, save } from "../editing/Saving.ts"
import { breakage, mentions } from "./LspBreakage.ts"
import { firstAnswer, type Target } from "./LspQuestions.ts"

const mostChanged = 20
const mostLeft = 5

/** One file's part in a rename, and the lines that it changes as they will be. */
const changeOf = (symbol: string, source: Source, edits: ReadonlyArray<TextEdit>) =>
  Effect.gen(function* () {
    if (source.kind === "withheld")
      return yield* refuse(`${symbol} is also in a file that is hidden from the file tools.`)
    if (source.kind === "library") return yield* refuse(`${symbol} is also in ${source.path}, outside the workspace.`)

    const { path, file } = source
    const after = yield* applyEdits(
      file,
      edits.map((edit) => spanEdit(file, edit)),
    )
    const renamed = yield* TextFile.parse(path, after)
    const lines = Arr.sort(new Set(edits.map(({ range }) => range.start.line)), Order.number)

    return { path, before: file.bytes, after, shown: lines.map((line) => atLine(path, renamed, line)) }
  })

/** A server misses uses in strings and on objects of unknown type, so the model is told where the old name stands. */
const leftovers = (server: Server, name: string) =>
  mentions(server, [name]).pipe(
    Effect.map((lines) => lines.map(({ path, line, text }) => `${path}:${line}: ${shorten(text.trim())}`)),
    Effect.map((lines) => lines.length > 0 && `Left as they were, and worth a look:\n${firstOf(lines, mostLeft)}`),
  )

/** Renames a symbol in all of its files or in none. */
export const rename = (server: Server, target: Target, name: string) =>
  Effect.gen(function* () {
    const { document, symbol } = target
    if (!isName(server.language, name))
      return yield* refuse(`"${shorten(name, 80)}" is not a name. Give one word, and no keyword, as new_name.`)
    if (name === lastName(symbol)) return yield* refuse(`${symbol} has that name already.`)

    const plan = yield* (yield* LanguageServer).consult(server, (session) =>
      firstAnswer(session, target, (point) => session.rename(document, point, name)),
    )
    if (plan === undefined) {
      return yield* refuse(`The language server cannot rename ${symbol} there. It may be undefined, or a library's.`)
    }

    const unordered = yield* Effect.forEach(plan.answer, ({ source, edits }) => changeOf(symbol, source, edits))
    // A link leads to a file that is in the plan already.
    const distinct = Arr.dedupeWith(unordered, (one, other) => one.path === other.path)
    const changes = Arr.sortWith(distinct, ({ path }) => path, Order.string)
    const events = yield* save(changes.map(({ path, before, after }) => ({ path, before, after })))

    // The files are written, so nothing may keep the events from the other tools.
    const remarks = Effect.all([leftovers(server, lastName(symbol)), breakage(server, changes)])
    const text = paragraphs(
      `Renamed ${symbol} to ${name} in ${count(changes.length, "file")}:`,
      firstOf(
        changes.flatMap(({ shown }) => shown),
        mostChanged,
      ),
      ...(yield* Effect.orElseSucceed(remarks, () => [])),
    )

    return { text, events }
  })
