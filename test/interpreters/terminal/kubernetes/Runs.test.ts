import * as Effect from "effect/Effect"
import { expect, it } from "vitest"
import { terminated } from "../../../support/kubernetes/Node.ts"
import { describeOnStandIn, standIn } from "../../../support/kubernetes/Suite.ts"
import { openLab } from "../../../support/Lab.ts"
import { call } from "../../../support/ModelServer.ts"
import { until } from "../../../support/TerminalContract.ts"

const labOn = (cluster, terminal = {}, script = []) =>
  openLab({ script, config: { terminal: { type: "kubernetes", kube_config: cluster.path, ...terminal } } })

/** Starts a run that stays in its set-up, and waits until it has a pod. */
const startSlowRun = async (cluster) => {
  const lab = await labOn(cluster, { setup_commands: "sleep 600" })
  const before = cluster.node.pods.size
  const run = lab.start("run", "--config", "config.yaml")
  await Effect.runPromise(until(Effect.sync(() => cluster.node.pods.size > before && cluster.sockets.size > 0)))

  return { lab, ...run }
}

describeOnStandIn("dg on Kubernetes leaves no pod", () => {
  it("after an episode that went on in a second pod, as its first was evicted", async () => {
    const cluster = await standIn()
    const evict = () => {
      cluster.node.end([...cluster.node.pods.values()][0], terminated("Error", 137, { reason: "Evicted" }))

      return call("bash", { command: "sleep 1; echo $MARK; : >main.py" })
    }
    const lab = await labOn(cluster, {}, [call("bash", { command: "export MARK=kept" }), evict])

    expect(await lab.run()).toMatchObject({ code: 0, stderr: expect.stringContaining("was evicted") })
    expect([lab.seen[1].trim(), lab.result()]).toMatchObject(["kept", { status: "resolved", recoveries: 1 }])
    expect(cluster.node.pods.size).toBe(0)
  })

  it("after an error", async () => {
    const cluster = await standIn()

    expect(await (await labOn(cluster, { setup_commands: "false" })).run()).toMatchObject({ code: 1 })
    expect([cluster.node.history.at(-1).type, cluster.node.pods.size]).toEqual(["DELETED", 0])
  })

  it("after Ctrl-C, or kill -9 and dg clean, which spares a live run and another user", async () => {
    const cluster = await standIn()
    const names = () => [...cluster.node.pods.keys()]
    const [live, dead] = [await startSlowRun(cluster), await startSlowRun(cluster)]
    const [livePod, deadPod] = names()

    const labels = { ...cluster.node.pods.get(deadPod).metadata.labels, "dg-owner": "someone-else" }
    cluster.node.add({ metadata: { name: "theirs", namespace: "dg", labels }, spec: {} })
    dead.child.kill("SIGKILL")
    await dead.ended

    expect((await dead.lab.dg("clean", "--config", "config.yaml")).stdout).toContain(deadPod)
    expect(names()).toEqual([livePod, "theirs"])

    live.child.kill("SIGINT")
    expect([(await live.ended).code, names()]).toEqual([130, ["theirs"]])
  })
})
