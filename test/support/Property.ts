import * as FastCheck from "effect/FastCheck"
import { isThorough } from "./Thorough.ts"

/** Checks a property on the same cases each time. */
export const holds = <A>(property: FastCheck.IRawProperty<A>) =>
  FastCheck.assert(property, { seed: 20, numRuns: isThorough ? 300 : 100 })
