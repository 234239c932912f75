import { setImmediate } from "node:timers/promises"
import { afterEach } from "vitest"

// Vitest fails a run whose worker has read no message for a minute, and tests that never wait would let it read none.
afterEach(() => setImmediate())
