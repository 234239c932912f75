import * as Arr from "effect/Array"
import type * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { identity } from "effect/Function"
import * as Predicate from "effect/Predicate"
import * as Record from "effect/Record"
import * as Redacted from "effect/Redacted"
import type { ConfigError } from "../../../domain/config/ConfigError.ts"
import { errorAt } from "../../../domain/config/Document.ts"
import { findAccess } from "../../../domain/config/model/Access.ts"
import { apiOf, type ModelEntry } from "../../../domain/config/model/ModelEntry.ts"
import { decodeParameters, requestSettings } from "../../../domain/config/model/ModelParameters.ts"
import { withoutSecrets } from "../../../domain/config/Secrets.ts"
import { partReasoning, withoutSystem } from "../../../domain/llm/Manners.ts"
import type { ModelInfo } from "../../../domain/llm/Reply.ts"
import type { Prompt } from "../../../domain/llm/Window.ts"
import { isCredential, redactor, type Secrets } from "../../../domain/sandbox/Credentials.ts"
import { mapStrings } from "../../../domain/text/Substitution.ts"
import type { JsonObject } from "../../../domain/tools/ToolCall.ts"
import type { Provider } from "../../../interpreters/llm/Provider.ts"
import * as Providers from "../../../interpreters/llm/Providers.ts"
import type { Tokenizer } from "../../../interpreters/llm/Tokenizer.ts"
import type { LoadedConfig } from "../LoadConfig.ts"
import { findEntry, variables } from "./ModelFile.ts"
import { loadTokenizer, nameTokenizer } from "./ModelTokenizer.ts"

/** All that a config and `llm.yaml` say of a model, ready for use. */
export interface ModelSetup {
  readonly info: ModelInfo
  readonly secrets: ReadonlyArray<Redacted.Redacted<string>>
  /** One for each endpoint. */
  readonly providers: Arr.NonEmptyReadonlyArray<Provider>
  readonly silence: Duration.Duration | undefined
  readonly replyLimit: number | undefined
  /** Loads it anew at each run. */
  readonly tokenizer: Effect.Effect<Tokenizer>
}

/** The credentials among headers or parameters, without a leading word such as `Bearer`. */
const credentialsIn = (values: JsonObject): Secrets =>
  new Map(
    Object.entries(Record.filter(values, Predicate.isString))
      .map(([name, value]) => [name, value.replace(/^\w+ /, "")] as const)
      .filter(([name, value]) => value !== "" && isCredential(name.replaceAll("-", "_"), value)),
  )

const preparation = ({ system_prompt_support }: ModelEntry): ((prompt: Prompt) => Prompt) =>
  system_prompt_support === false ? withoutSystem : identity

/** A provider that gets its prompts as the entry's model takes them, and parts the reasoning from its replies. */
const withManners = (provider: Provider, entry: ModelEntry): Provider => {
  const endToken = apiOf(entry) === "chat" ? entry.reasoning_end_token : undefined

  return {
    ...provider,
    send: (attempt) =>
      Effect.map(provider.send({ ...attempt, prompt: preparation(entry)(attempt.prompt) }), (completion) =>
        endToken ? { ...completion, message: partReasoning(completion.message, endToken) } : completion,
      ),
  }
}

const describe = (name: string, entry: ModelEntry, body: JsonObject, loaded: LoadedConfig): ModelInfo => {
  const { context_limit, price } = entry
  const { model, ...parameters } = Record.filter(body, Predicate.isNotUndefined)
  const tokenizer = nameTokenizer(entry, loaded)

  return {
    name,
    id: typeof model === "string" ? model : entry.model,
    parameters,
    ...(context_limit && { contextLimit: Math.round(context_limit * 1000) }),
    ...(price && {
      price: {
        input: price.input,
        cachedInput: price.cached_input ?? price.input,
        ...(price.cache_write !== undefined && { cacheWrite: price.cache_write }),
        output: price.output,
      },
    }),
    ...(tokenizer && { tokenizer }),
  }
}

/** Finds and checks the model that a config names. It contacts nothing. */
export const setUpModel = (loaded: LoadedConfig): Effect.Effect<ModelSetup, ConfigError> =>
  Effect.gen(function* () {
    const { config, document } = loaded
    if (config.llm === undefined) {
      const sentence =
        'the config names no model. Add "llm: {name: NAME}" or pass -p llm.name=NAME, for an entry of llm.yaml or a model\'s id.'

      return yield* errorAt(document, ["llm"], sentence)
    }

    const { name, llm_config_file_path: _path, ...ofRun } = config.llm
    const found = yield* findEntry(name, loaded)
    const { entry } = found

    const { body, headers, query, silence, replyLimit } = requestSettings(entry, {
      ...(yield* decodeParameters(entry.generate_kwargs, found.document, [name, "generate_kwargs"])),
      ...(yield* decodeParameters(ofRun, document, ["llm"])),
    })
    const { addresses, ...access } = yield* findAccess(name, found, variables)

    const keys = { api_key: access.apiKey && Redacted.value(access.apiKey), token: entry.tokenizer_kwargs?.token }
    const secrets = [keys, headers, query, body].map(credentialsIn).concat(found.secrets)
    const hide = (info: ModelInfo, some: Secrets) => mapStrings(withoutSecrets(info, some), redactor(some))

    const providers = yield* Effect.forEach(addresses, (endpoint) =>
      Providers.make(apiOf(entry), { ...access, endpoint, query, headers: { ...access.headers, ...headers } }, body),
    )

    return {
      info: secrets.reduce(hide, describe(name, entry, body, loaded)),
      secrets: Arr.dedupe(secrets.flatMap((some) => [...some.values()])).map(Redacted.make),
      providers: Arr.map(providers, (provider) => withManners(provider, entry)),
      silence,
      replyLimit,
      tokenizer: loadTokenizer(entry, { body, prepare: preparation(entry) }, loaded),
    }
  })
