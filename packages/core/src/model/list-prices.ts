import type { Rate, Tariff } from "./price.ts";

/** The price list's name for each provider that bills by the token. */
const PROVIDERS = new Map([
  ["anthropic", "anthropic"],
  ["openai", "openai"],
  ["gemini", "google"],
]);

const tariffs = new Map<string, Promise<Tariff | undefined>>();

/** The list price of `"provider:id"`, from data that is loaded when first needed and never fetched. */
export function listPrice(model: string): Promise<Tariff | undefined> {
  const tariff = tariffs.get(model) ?? lookUp(model);
  tariffs.set(model, tariff);
  return tariff;
}

async function lookUp(model: string): Promise<Tariff | undefined> {
  const [provider = "", ...id] = model.split(":");
  if (provider === "ollama") return () => ({ input: 0, output: 0 });
  // Bedrock's name for Claude, alone or at the end of an ARN.
  const bedrockId = provider === "anthropic" ? /([\w-]+\.)?anthropic\.[^/]+$/.exec(model)?.[0] : undefined;
  const providerId = bedrockId ? "aws" : PROVIDERS.get(provider);
  if (!providerId) return undefined;
  // The whole list takes longer to load than all of Proviso, and its search for a model costs a fifth of a turn.
  const rates =
    (await import("./common-prices.ts")).COMMON_PRICES[model] ??
    (await import("@pydantic/genai-prices")).calcPrice({}, bedrockId ?? id.join(":"), { providerId })
      ?.model_price;
  if (rates?.input_mtok === undefined) return undefined;
  return (inputTokens) => {
    const at = (rate: Rate) =>
      typeof rate === "object"
        ? (rate.tiers.findLast(({ start }) => inputTokens > start)?.price ?? rate.base)
        : rate;
    return {
      input: at(rates.input_mtok) ?? 0,
      output: at(rates.output_mtok) ?? 0,
      cacheRead: at(rates.cache_read_mtok),
      cacheWrite: at(rates.cache_write_mtok),
      cacheWrite1h: at(rates.cache_write_1h_mtok),
      webSearch: (at(rates.web_searches_kcount) ?? 0) / 1000,
      fileSearch: (at(rates.storage_searches_kcount) ?? 0) / 1000,
    };
  };
}
