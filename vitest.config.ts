import { availableParallelism } from "node:os"
import { defineConfig } from "vitest/config"

/** These replace a module or the clock for good, so each needs a worker of its own. */
const alone = ["test/interpreters/llm/azure/SignIn.test.ts", "test/interpreters/llm/wire/Patience.test.ts"]

/** Tests spend a part of their time waiting, so more workers than cores keep the cores busy. */
const workers = availableParallelism() + 2

const common = {
  setupFiles: ["test/support/FileSetup.ts"],
  testTimeout: 120_000,
  hookTimeout: 120_000,
  unstubEnvs: true,
}

export default defineConfig({
  test: {
    globalSetup: ["test/support/GlobalSetup.ts"],
    // With fewer at least than at most, the pool may end an idle worker twice, and fail the run.
    minWorkers: workers,
    maxWorkers: workers,
    // A worker loads Effect and the sources once, for all the files that it runs. More room means fewer collections.
    poolOptions: { forks: { isolate: false, execArgv: ["--max-semi-space-size=64"] } },
    projects: [
      { test: { ...common, name: "shared", include: ["test/**/*.test.ts", "examples/*.test.ts"], exclude: alone } },
      { test: { ...common, name: "alone", include: alone, pool: "threads" } },
    ],
  },
})
