import * as Schema from "effect/Schema"
import { loose } from "../../../../domain/text/Json.ts"

// The parts of the API's objects that are read here.

const Text = loose(Schema.String)

const listOf = <A, I>(item: Schema.Schema<A, I>) =>
  Schema.optionalWith(Schema.Array(item), { nullable: true, default: () => [] })

const explained = { reason: Text, message: Text }

/** How a request or an exec ended. */
export const Status = Schema.Struct({
  status: Text,
  ...explained,
  details: Schema.optional(Schema.Struct({ causes: listOf(Schema.Struct(explained)) })),
})
export type Status = typeof Status.Type

const ContainerState = Schema.Struct({
  waiting: Schema.optional(Schema.Struct(explained)),
  running: Schema.optional(Schema.Struct({})),
  terminated: Schema.optional(Schema.Struct({ ...explained, exitCode: Schema.Number })),
})

const ContainerStatus = Schema.Struct({ name: Schema.String, state: Schema.optional(ContainerState) })

/** A pod. */
export const Pod = Schema.Struct({
  metadata: Schema.Struct({
    name: Schema.String,
    uid: Schema.String,
    labels: Schema.optionalWith(Schema.Record({ key: Schema.String, value: Schema.String }), { default: () => ({}) }),
    deletionTimestamp: Text,
  }),
  spec: Schema.Record({ key: Schema.String, value: Schema.Unknown }),
  status: Schema.Struct({
    phase: Text,
    ...explained,
    conditions: listOf(Schema.Struct({ type: Schema.String, status: Schema.String, ...explained })),
    initContainerStatuses: listOf(ContainerStatus),
    containerStatuses: listOf(ContainerStatus),
  }),
})
export type Pod = typeof Pod.Type

/** Pods, and the version from which to watch them. */
export const PodList = Schema.Struct({
  metadata: Schema.Struct({ resourceVersion: Schema.String }),
  items: listOf(Pod),
})

/** A line of a watch. Any other kind of line ends it. */
export const PodChange = Schema.Struct({ type: Schema.Literal("ADDED", "MODIFIED", "DELETED"), object: Pod })

/** What the cluster has noted about an object. */
export const EventList = Schema.Struct({ items: listOf(Schema.Struct({ type: Text, ...explained })) })
