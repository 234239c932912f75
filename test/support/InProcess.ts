// Starting Node and loading the command costs more than most tests' work, so a quick run calls the command instead.

import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Fiber from "effect/Fiber"
import { onTestFinished, vi } from "vitest"
import { dg } from "../../src/cli/Dg.ts"
import { isThorough } from "./Thorough.ts"

let isBusy = false

/** Whether a command can be called now. A process has only one folder and one environment to lend. */
export const mayCall = () => !isThorough && !isBusy

/** Changes the variables in place, since only then does the system see them. */
const setVariables = (variables: NodeJS.ProcessEnv) => {
  for (const name of Object.keys(process.env)) delete process.env[name]
  for (const [name, value] of Object.entries(variables)) if (value !== undefined) process.env[name] = value
}

/** Takes what is written to a stream, until it is asked for the text. */
const capture = (stream: NodeJS.WriteStream) => {
  const chunks: Array<Buffer> = []
  const spy = vi.spyOn(stream, "write").mockImplementation((data, done) => {
    chunks.push(Buffer.from(data))
    done?.()

    return true
  })

  return () => {
    spy.mockRestore()

    return Buffer.concat(chunks).toString()
  }
}

/** Runs the whole command but for `main.ts` in this process, in a folder and with these variables alone. */
export const call = async (words: Array<string>, folder: string, variables: NodeJS.ProcessEnv) => {
  const before = { folder: process.cwd(), variables: { ...process.env }, argv: process.argv }
  const [stdout, stderr] = [capture(process.stdout), capture(process.stderr)]

  isBusy = true
  process.chdir(folder)
  process.argv = [process.execPath, "dg", ...words]
  setVariables(variables)

  const fiber = Effect.runFork(dg(words))
  onTestFinished(() => Effect.runPromise(Effect.asVoid(Fiber.interrupt(fiber))))
  const exit = await Effect.runPromise(Fiber.await(fiber))

  setVariables(before.variables)
  process.argv = before.argv
  process.chdir(before.folder)
  isBusy = false

  return { stdout: stdout(), stderr: stderr(), code: Exit.getOrElse(exit, () => null) }
}
