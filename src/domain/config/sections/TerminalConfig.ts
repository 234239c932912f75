import * as Schema from "effect/Schema"
import { JsonObject } from "../../tools/ToolCall.ts"
import { Commands, integerFrom, optional, Seconds, Text, Texts, Variables, withDefault } from "./Fields.ts"
import { PodSpec } from "./PodSpec.ts"

const size = /^(\d+(?:\.\d+)?) ?(?:([kmgt])i?)?b?$/i

const Size = Schema.String.pipe(Schema.pattern(size, { description: "a size such as 512M or 16G" }))

/** The bytes in a size of the config. Units are powers of 1024, as in Docker. */
export const bytesIn = (text: string): number => {
  const [, amount, unit = " "] = size.exec(text) ?? []

  return Math.round(Number(amount) * 1024 ** " kmgt".indexOf(unit.toLowerCase()))
}

const common = {
  type: withDefault(Text, "local", "Where commands run: local, docker, kubernetes, or a plugin's terminal."),
  working_dir: optional(Text, "The workspace's path."),
  env_vars: withDefault(Variables, {}, "Variables for every process."),
  session_commands: withDefault(Commands, [], "Shell commands that run before every process."),
  setup_commands: withDefault(Commands, [], "Shell commands that run once, when the sandbox opens."),
  command_timeout: withDefault(Seconds, 300, "Seconds that one command may take."),
  max_output_bytes: optional(integerFrom(1), "The most output that is kept of one command."),
}

const local = {
  include_os_env_vars: optional(Schema.Boolean, "Pass the user's variables on, less credentials."),
}

const container = {
  base_image: optional(Text, "The image, for a task that names none."),
  registry: optional(Text, "A registry to put before the names of images."),
  platform: optional(
    Schema.String.pipe(Schema.pattern(/^\w+\/\w+(\/\w+)?$/, { description: "a platform such as linux/amd64" })),
    "The platform of the images, such as linux/amd64.",
  ),
  extra_labels: optional(Texts, "Labels for each container or pod."),
  mem_limit: optional(Size, "The most memory that a sandbox may use."),
  cpu_limit: optional(Schema.Positive, "The most cores that a sandbox may use."),
}

const docker = {
  pids_limit: optional(integerFrom(1), "The most processes in a container."),
  network: optional(
    Schema.Literal("bridge", "none", "setup"),
    "When a container has the network: always, never, or during set-up.",
  ),
}

const kubernetes = {
  namespace: optional(Text, "The namespace of the pods."),
  pod_name: optional(Text, "The pod's name."),
  image_pull_secret: optional(Text, "The secret that images are pulled with."),
  kube_config: optional(Text, 'The path of a kubeconfig, or "incluster".'),
  kube_context: optional(Text, "A context of the kubeconfig."),
  pod_spec_kwargs: optional(PodSpec, "Fields to merge into the pod's spec."),
  pod_start_timeout: optional(Seconds, "Seconds that a pod may take to be placed, pulled and started."),
  pod_deadline: optional(Seconds, "Seconds after which the cluster ends a pod."),
}

const plugin = { options: optional(JsonObject, "The options of a plugin's terminal.") }

const Keys = Schema.Struct({ ...common, ...local, ...container, ...docker, ...kubernetes, ...plugin })

const ownKeys = new Map<string, object>([
  ["local", local],
  ["docker", { ...container, ...docker }],
  ["kubernetes", { ...container, ...kubernetes }],
])

const hasKey = (type: string, key: string): boolean => key in common || key in (ownKeys.get(type) ?? plugin)

/** Whether a sandbox is known to be a machine of its own, in which things may be installed. */
export const isContainer = ({ type }: TerminalConfig): boolean => type === "docker" || type === "kubernetes"

/** The keys that are set although this type of terminal does not have them. */
export const foreignKeys = (config: typeof Keys.Type): ReadonlyArray<string> =>
  Object.entries(config).flatMap(([key, value]) =>
    value === undefined || hasKey(config.type, key) || (key === "network" && value === "bridge") ? [] : [key],
  )

/** To pass over one of these would leave the user believing in a barrier that is not there. */
const barriers = ["network", "mem_limit", "cpu_limit", "pids_limit"]

const cannotHonour = (config: typeof Keys.Type) =>
  foreignKeys(config)
    .filter((key) => barriers.includes(key))
    .map((key) => ({
      path: [key],
      message: `cannot be honoured by the ${config.type} terminal. Remove it, or use docker.`,
    }))

/** The `terminal` section. */
export const TerminalConfig = Keys.pipe(Schema.filter(cannotHonour))
export type TerminalConfig = typeof TerminalConfig.Type

/** The defaults of the keys that only one type has. */
export const terminalDefaults = {
  local: { include_os_env_vars: true },
  docker: { mem_limit: "16G", pids_limit: 4096, network: "bridge" },
  kubernetes: { mem_limit: "4G", pod_start_timeout: 900, pod_deadline: 86_400 },
} as const
