import * as Arr from "effect/Array"
import * as Either from "effect/Either"
import * as Option from "effect/Option"
import * as Predicate from "effect/Predicate"
import * as Record from "effect/Record"
import * as Schema from "effect/Schema"
import { JsonObject } from "../../tools/ToolCall.ts"
import type { ConfigError } from "../ConfigError.ts"
import { type Document, decodeAt, errorAt } from "../Document.ts"
import { showPath, valueAt } from "../reading/KeyPath.ts"
import { optional, required, Text, withDefault } from "../sections/Fields.ts"

/** What a template leaves to fill in, such as `[YOUR_API_KEY]`. Without quotes, YAML reads it as a list. */
const isUnfilled = (value: unknown): boolean =>
  Array.isArray(value) ? value.some(isUnfilled) : typeof value === "string" && /^\[?YOUR_\w+\]?$/.test(value.trim())

const parseUrl = Option.liftThrowable((text: string) => new URL(text))

/** What is wrong with an endpoint, to follow its name. It is never quoted, as it may hold a secret. */
export const endpointProblem = (text: string): string | undefined => {
  const url = Option.getOrUndefined(parseUrl(text))

  if (url === undefined || !/^https?:\/\/\S+$/i.test(text)) {
    return "is not an http or https address. Write it like http://localhost:8000/v1."
  }
  if (url.username !== "" || url.password !== "") {
    return "holds a user name or password. Give credentials as api_key, or under generate_kwargs.extra_headers."
  }
  if (/[?#]/.test(text))
    return 'holds a "?" or "#". Remove that part, and put a query under generate_kwargs.extra_query.'

  const route = /(\/chat\/completions|\/responses|\/v1\/messages)\/?$/.exec(text)?.[1]

  return route && `ends in "${route}". Remove that part.`
}

/** What is wrong with a key, to follow its name. */
export const keyProblem = (key: string): string | undefined =>
  /^[ -~]*$/.test(key)
    ? undefined
    : "holds a line break or a character outside ASCII, so it cannot go in a header. Paste it again."

const Endpoint = Schema.Trim.pipe(Schema.filter(endpointProblem))
const Key = Schema.Trim.pipe(Schema.filter(keyProblem))
const Names = Schema.Array(Schema.String)

/** A larger window than any model has, which shows that the limit was written in tokens. */
const mostThousands = 16_000

const ContextLimit = Schema.Number.pipe(
  Schema.filter((limit) => limit > 0 && limit <= mostThousands, {
    description: "a number of thousands of tokens, such as 128 for a window of 128,000",
  }),
)

const Dollars = Schema.Number.pipe(
  Schema.filter((dollars) => Number.isFinite(dollars) && dollars >= 0, {
    description: "a number of dollars for a million tokens, such as 2.5",
  }),
)

const Price = Schema.Struct({
  input: required(Dollars, "For the prompt."),
  cached_input: optional(Dollars, "For the part of the prompt that was cached. By default, as input."),
  cache_write: optional(Dollars, "For the part that Anthropic's API wrote to its cache. By default, as input."),
  output: required(Dollars, "For the reply, with its reasoning."),
})

/** The options of Python's `AutoTokenizer` that bear on a count. */
export const TokenizerOptions = Schema.Struct({
  revision: optional(Text, "The branch, tag or commit on the Hub."),
  subfolder: optional(Schema.String, "The folder of the repository that holds the tokenizer."),
  token: optional(Schema.Union(Key, Schema.Boolean), "The token for the Hub, or false for none. By default, HF_TOKEN."),
  cache_dir: optional(Text, "The folder that the Hub's files are cached in."),
  local_files_only: optional(Schema.Boolean, "Use only what is cached."),
  chat_template: optional(Text, "A chat template in place of the tokenizer's own."),
})

/** One entry of `llm.yaml`. */
export const ModelEntry = Schema.Struct({
  model: required(Text, "The model's id at its endpoint."),
  context_limit: optional(ContextLimit, "The context window, in thousands of tokens."),
  endpoint: optional(Endpoint, "The base address of the API. By default, the provider's own."),
  endpoints: optional(Schema.Array(Endpoint), "Replicas, which episodes take in turn. They beat endpoint."),
  api_key: optional(Schema.Redacted(Key), "The key for the endpoint."),
  tags: withDefault(Names, [], "Labels, of which some pick the provider."),
  api: optional(Schema.Literal("chat", "responses"), "Which of OpenAI's APIs is spoken. By default, chat."),
  api_version: optional(Schema.String, "The version of Azure's API."),
  scope: optional(Schema.Trim, "The scope for signing in to Azure without a key."),
  tokenizer: optional(Schema.Trim, "What counts tokens: an OpenAI model, a repository on the Hub, or a folder."),
  tokenizer_kwargs: optional(Schema.Struct(TokenizerOptions.fields, JsonObject), "Options for the tokenizer."),
  trust_remote_code: optional(Schema.Boolean, "Has no effect: a tokenizer's own code is never run."),
  apply_chat_template: optional(Schema.Boolean, "Count the prompt with the tokenizer's chat template."),
  enable_thinking: optional(Schema.Boolean, "Turn thinking on in the chat template."),
  thinking_param_name: optional(Schema.String, "The chat template's name for enable_thinking."),
  reasoning_end_token: optional(Schema.String, "The text that parts a reply's reasoning from its answer."),
  system_prompt_support: optional(Schema.Boolean, "Whether the model takes a system message."),
  generate_kwargs: withDefault(JsonObject, {}, "Parameters for every request."),
  ignore_kwargs: withDefault(Names, [], "Parameters that are never sent."),
  price: optional(Price, "Dollars for a million tokens."),
})
export type ModelEntry = typeof ModelEntry.Type

/** Who serves a model. `vllm` stands for every server that renders a Hugging Face chat template. */
export type Host = "azure" | "vllm" | "anthropic" | "openai"

/** The host that some tags pick. */
export const hostOf = (tags: ReadonlyArray<unknown>): Host => {
  if (tags.includes("azure openai")) return "azure"
  if (tags.includes("vllm")) return "vllm"

  return tags.includes("anthropic") ? "anthropic" : "openai"
}

/** The API that an entry's requests speak. */
export const apiOf = ({ tags, api = "chat" }: ModelEntry): "chat" | "responses" | "anthropic" =>
  hostOf(tags) === "anthropic" ? "anthropic" : api

const unsupportedTags = ["copilot openai", "copilot claude"]

const placeholders = { endpoint: "ENDPOINT", endpoints: "ENDPOINT", api_key: "API_KEY", scope: "SCOPE" }

/** Of these keys an entry needs only one, so the other may be left unfilled. */
const spareKeys = (written: JsonObject): ReadonlyArray<string> => {
  const isFilled = (key: string) => Boolean(written[key]) && !isUnfilled(written[key])
  const isAzure = hostOf(Arr.ensure(written.tags)) === "azure"

  return [
    ...(isFilled("endpoints") ? ["endpoint"] : []),
    ...(isFilled("api_key") ? ["scope"] : []),
    ...(isFilled("scope") && isAzure ? ["api_key"] : []),
  ]
}

/** Checks the entry of this name. */
export const decodeEntry = (document: Document, name: string): Either.Either<ModelEntry, ConfigError> => {
  const written = valueAt(document.value, [name])
  if (!Predicate.isRecord(written)) return decodeAt(ModelEntry, document, [name])

  const refusal = (key: string, why: string) =>
    Either.left(errorAt(document, [name, key], `"${showPath([name, key])}" ${why}`))

  const tag = unsupportedTags.find((one) => Arr.ensure(written.tags).includes(one))
  if (tag !== undefined) {
    return refusal(
      "tags",
      `has "${tag}", but dg cannot sign in to Copilot. Give an endpoint and a key, without that tag.`,
    )
  }

  const spare = spareKeys(written)
  const inUse = Record.filter<string, unknown>(written, (value, key) => !(spare.includes(key) && isUnfilled(value)))

  const unfilled = Object.entries(placeholders).find(([key]) => isUnfilled(inUse[key]))
  if (unfilled !== undefined) {
    return refusal(unfilled[0], `is still the placeholder [YOUR_${unfilled[1]}]. Fill it in, or remove it.`)
  }

  return decodeAt(ModelEntry, document, [name], inUse)
}
