/** Whether the tests run at full size: in CI, or with DG_TEST_THOROUGH. A quick run has the same tests, but smaller. */
export const isThorough = Boolean(process.env.CI || process.env.DG_TEST_THOROUGH)
