import * as Pattern from "effect/RegExp"
import { quote } from "../../sandbox/ShellWord.ts"
import type { Task } from "../../task/Task.ts"
import { paragraphs } from "../../text/Wording.ts"
import { type Contents, leftOut } from "./Copy.ts"
import { activation, type Project } from "./Project.ts"
import { protection } from "./Protection.ts"

/** What is known of a project that is to be fixed. */
export interface Findings {
  readonly project: Project
  readonly contents: Contents
  /** The texts of the files that may configure pytest. */
  readonly settings: ReadonlyArray<string>
  /** The other spellings of its folder, such as one through a link. */
  readonly aliases: ReadonlyArray<string>
  readonly inImage: boolean
  /** What the user says of the bug. */
  readonly message: string | undefined
}

/**
 * A test command for the copy. The project's own path in it would run the original's tests, and the copy has no
 * environment for a relative path to lead to.
 */
export const commandInCopy = (
  { folder, environment, testCommand }: Project,
  aliases: ReadonlyArray<string>,
): string => {
  const folders = [folder, ...aliases].map(Pattern.escape).join("|")
  const relative = testCommand.replace(new RegExp(`(?<=^|[\\s"'=:])(?:${folders})(?=$|[\\s"'/:;&])`, "g"), ".")
  if (!environment?.startsWith(`${folder}/`)) return relative

  const name = Pattern.escape(environment.slice(folder.length + 1))

  return relative.replace(new RegExp(`(?<=^|[\\s;&(])(["']?)(?:\\./)?${name}(?=/bin/)`, "g"), (_, opening: string) =>
    opening === "" ? quote(environment) : opening + environment,
  )
}

/** Puts the copy's packages before any that are installed. In an image, the installed ones cannot be traced to it. */
const importFolders = ({ contents: { kept }, inImage }: Findings): ReadonlyArray<string> => {
  const hasSource = kept.some((path) => /^src\/.*\.py$/.test(path)) && !kept.includes("src/__init__.py")
  const folders = [...(hasSource ? ["$PWD/src"] : []), ...(inImage ? ["$PWD"] : [])]

  return folders.length === 0 ? [] : [`export PYTHONPATH="${folders.join(":")}\${PYTHONPATH:+:$PYTHONPATH}"`]
}

/** The task of a project's folder, with all that was found out about it. */
export const projectTask = (plain: Task, findings: Findings): Task => {
  const { project, contents, settings, aliases, inImage, message } = findings
  const entrypoint = commandInCopy(project, aliases)
  const excluded = plain.source !== undefined && "folder" in plain.source ? plain.source.exclude : []

  return {
    ...plain,
    instructions: paragraphs(
      `This project's tests fail when they are run with \`${entrypoint}\`. Find the cause, and change the code so that ` +
        "they pass. The tests and their configuration are read-only. Install and remove no packages.",
      message && `\nThe programmer says:\n${message}`,
    ),
    source: { folder: project.folder, exclude: [...new Set([...excluded, ...leftOut(contents)])] },
    session: [...(inImage ? [] : activation(project)), ...importFolders(findings)],
    entrypoint,
    readOnly: protection(entrypoint, contents.kept, settings),
    patchOnly: true,
  }
}
