import { it } from "vitest"

/** Whether the tests run in full: in CI, or with DG_TEST_THOROUGH. A quick run has smaller ones, and skips the slow. */
export const isThorough = Boolean(process.env.CI || process.env.DG_TEST_THOROUGH)

/** A test that costs several seconds of a core, which only a thorough run has. */
export const slow = it.runIf(isThorough)
