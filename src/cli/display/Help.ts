import type { HelpDoc } from "@effect/cli/HelpDoc"
import type { Span } from "@effect/cli/HelpDoc/Span"
import type { Flag } from "../arguments/Misuse.ts"
import { paint, wrap } from "./Output.ts"

// @effect/cli's own help gives five lines to a flag, and lists every flag of every command on its first page.

type Row = readonly [term: string, meaning: string]

const plain = (span: Span): string => {
  if (span._tag === "Sequence") return plain(span.left) + plain(span.right)

  return typeof span.value === "string" ? span.value : plain(span.value)
}

const partsOf = (doc: HelpDoc): ReadonlyArray<HelpDoc> =>
  doc._tag === "Sequence" ? [...partsOf(doc.left), ...partsOf(doc.right)] : [doc]

const paragraphsOf = (doc: HelpDoc): ReadonlyArray<string> =>
  partsOf(doc).flatMap((part) => (part._tag === "Paragraph" ? [plain(part.value)] : []))

/** A flag's own description follows one of its type. */
const meaningOf = (doc: HelpDoc): string => paragraphsOf(doc)[1] ?? ""

const table = (rows: ReadonlyArray<Row>): string => {
  const width = Math.max(...rows.map(([term]) => term.length)) + 4

  return rows
    .map(
      ([term, meaning]) =>
        paint("cyan", `  ${term}`.padEnd(width)) +
        wrap(meaning, 100 - width).replaceAll("\n", `\n${" ".repeat(width)}`),
    )
    .join("\n")
}

const page = (usage: string, description: string, rows: ReadonlyArray<Row>): string =>
  `${paint("bold", `Usage: ${usage}`)}\n\n${wrap(description, 100)}\n\n${table(rows)}`

/** The help of one command. */
export const commandHelp = (name: string, summary: string, doc: HelpDoc, flags: ReadonlyArray<Flag>): string => {
  const rows = partsOf(doc)
    .flatMap((part) => (part._tag === "DescriptionList" ? part.definitions : []))
    .map(([term, meaning]): Row => [plain(term).replace(/[()<>]/g, ""), meaningOf(meaning)])

  const positional = rows.map(([term]) => term).filter((term) => !term.startsWith("-"))
  const required = flags.flatMap(({ names, value, occurs }) =>
    occurs === "Required" && value ? [names[0], value] : [],
  )

  return page(["dg", name, ...positional, ...required, "[FLAGS]"].join(" "), summary, rows)
}

/** The first page of help: the commands, in this order. */
export const overview = (description: string, commands: ReadonlyMap<string, { readonly summary: string }>): string => {
  const rows = [...commands].map(([name, { summary }]): Row => [name, summary])

  return `${page("dg COMMAND [FLAGS]", description, rows)}\n\ndg COMMAND --help shows a command's flags, and dg --version the release.`
}
