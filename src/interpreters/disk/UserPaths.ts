import { statSync } from "node:fs"
import { homedir } from "node:os"
import * as Either from "effect/Either"

/** A path with a leading `~` written out, as a shell would. */
export const expandHome = (path: string): string => path.replace(/^~(?=$|[/\\])/, () => homedir())

/** What stands at a path, through any links. A pipe counts as a file, and what may not be looked at as missing. */
export const kindOf = (path: string): "file" | "folder" | "missing" =>
  Either.try(() => (statSync(path).isDirectory() ? "folder" : "file")).pipe(Either.getOrElse(() => "missing" as const))
