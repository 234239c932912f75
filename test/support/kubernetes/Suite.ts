import { it } from "@effect/vitest"
import * as Effect from "effect/Effect"
import { describe, onTestFinished } from "vitest"
import * as PodTerminal from "../../../src/interpreters/terminal/kubernetes/PodTerminal.ts"
import { isThorough } from "../Thorough.ts"
import { canContain } from "./Container.ts"
import { type StandIn, startStandIn } from "./StandIn.ts"

/** A suite that needs the stand-in, which is slow. Where that cannot run it is skipped, but never in CI. */
export const describeOnStandIn = describe.skipIf(!isThorough || (!process.env.CI && !canContain()))

/** A stand-in for one test. */
export const standIn = async () => {
  const cluster = await startStandIn()
  onTestFinished(cluster.close)

  return cluster
}

/** A test on a stand-in of its own. */
export const onStandIn = (name: string, body: (cluster: StandIn, context) => Generator) =>
  it.scopedLive(name, (context) =>
    Effect.flatMap(
      Effect.promise(() => standIn()),
      (cluster) => Effect.gen(() => body(cluster, context)),
    ),
  )

/** The requests of one kind, such as "create pods". */
export const asked = (cluster: StandIn, kind: string) => cluster.requests.filter(({ what }) => what === kind)

/** Opens a sandbox on a stand-in. */
export const openOn = (cluster: StandIn, { options = {}, request = {}, ...surroundings } = {}) =>
  Effect.flatMap(PodTerminal.make({ kube_config: cluster.path, ...options }, surroundings), ({ open }) =>
    open({ name: "task", variables: {}, ...request }),
  )

/** Why a sandbox does not open, once all is cleaned up. */
export const failureOn = (...given: Parameters<typeof openOn>) =>
  Effect.map(Effect.flip(Effect.scoped(openOn(...given))), ({ reason, message }) => `${reason}: ${message}`)
