import { stripVTControlCharacters } from "node:util"
import { spawn } from "@lydell/node-pty"
import { expect, onTestFinished, vi } from "vitest"
import { builtCommand } from "./Lab.ts"

/** Runs the built command on a real terminal, in a lab's folder. */
export const onTerminal = (lab: { root: string; env: NodeJS.ProcessEnv }, ...words: Array<string>) => {
  const env = { ...lab.env, NO_COLOR: "", TERM: "xterm" }
  const child = spawn(process.execPath, [...builtCommand, ...words], { cwd: lab.root, env, cols: 100, rows: 30 })

  let [output, read, isRunning] = ["", 0, true]
  child.onData((data) => {
    output += data
  })

  const exitCode = new Promise<number>((done) =>
    child.onExit((exit) => {
      isRunning = false
      done(exit.exitCode)
    }),
  )
  onTestFinished(() => void (isRunning && child.kill("SIGKILL")))

  const text = () => stripVTControlCharacters(output)

  /** Types some keys, and waits for a text to appear after the last one that was waited for. */
  const type = async (keys: string, expected: string) => {
    child.write(keys)
    await vi.waitFor(() => expect(text().slice(read)).toContain(expected), { timeout: 30_000 })
    read = text().indexOf(expected, read) + expected.length
  }

  return { child, type, exitCode, text, raw: () => output }
}
