import type { MaybeAsync } from "../base/maybe-async.ts";
import { is, type Rule } from "../base/options.ts";
import { isRecord } from "../base/type-guards.ts";
import type { RequestUsage } from "../base/usage.ts";

/** Dollars for a million tokens. Cached tokens cost what other input does, unless they have a price. */
export interface Price {
  input: number;
  output: number;
  /** For input that is read from the provider's prompt cache. */
  cacheRead?: number;
  /** For input that is written to it. */
  cacheWrite?: number;
  /** For entries that are kept for an hour. Defaults to `cacheWrite`. */
  cacheWrite1h?: number;
  /** Dollars for one search of the web by the provider. Defaults to nothing. */
  webSearch?: number;
  /** Dollars for one search of stored files by the provider. Defaults to nothing. */
  fileSearch?: number;
}

/** A model's price, which may rise with the size of the prompt. */
export type Tariff = (inputTokens: number) => Price;

/** One price in the price list, which may have tiers by the size of the prompt. */
export type Rate = number | { base: number; tiers: { start: number; price: number }[] } | undefined;

const OPTIONAL_RATES = ["cacheRead", "cacheWrite", "cacheWrite1h", "webSearch", "fileSearch"];

export const isPrices: Rule = [
  "{ input, output, cacheRead?, cacheWrite?, cacheWrite1h? } in dollars for a million tokens, with { webSearch?, fileSearch? } in dollars for one, by model id",
  (value) =>
    isRecord(value) &&
    Object.values(value).every((price) => {
      if (!isRecord(price)) return false;
      const { input, output, ...others } = price;
      const rates = [input, output, ...Object.values(others).filter((rate) => rate !== undefined)];
      return rates.every(is.amount[1]) && Object.keys(others).every((name) => OPTIONAL_RATES.includes(name));
    }),
];

/**
 * What one request cost, in dollars. Null if it used tokens that have no price.
 * @param tariffOf Gives the price of another model that did a part of the work.
 */
export function costOf(
  usage: RequestUsage,
  tariff: Tariff | undefined,
  tariffOf: TariffOf,
): MaybeAsync<number | null> {
  return usage.parts ? costOfParts(usage, tariff, tariffOf) : costOfPass(usage, tariff);
}

type TariffOf = (model: string) => Promise<Tariff | undefined>;

async function costOfParts(
  usage: RequestUsage,
  tariff: Tariff | undefined,
  tariffOf: TariffOf,
): Promise<number | null> {
  const { parts = [], ...rest } = usage;
  const costs: (number | null)[] = [];
  for (const { model, ...part } of parts) {
    costs.push(costOfPass(part, model ? await tariffOf(model) : tariff));
    for (const name of Object.keys(part) as (keyof typeof part)[])
      rest[name] = (rest[name] ?? 0) - (part[name] ?? 0);
  }
  return costs.reduce(
    (sum, cost) => (sum === null || cost === null ? null : sum + cost),
    costOfPass(rest, tariff),
  );
}

function costOfPass(usage: RequestUsage, tariff: Tariff | undefined): number | null {
  const { inputTokens = 0, outputTokens = 0, cacheReadTokens = 0, cacheWriteTokens = 0 } = usage;
  if (!tariff) return inputTokens + outputTokens === 0 ? 0 : null;
  const { cacheWrite1hTokens = 0, webSearches = 0, fileSearches = 0 } = usage;
  const price = tariff(inputTokens);
  const { input, output, cacheRead = input, cacheWrite = input, cacheWrite1h = cacheWrite } = price;
  const forTokens =
    Math.max(0, inputTokens - cacheReadTokens - cacheWriteTokens) * input +
    cacheReadTokens * cacheRead +
    Math.max(0, cacheWriteTokens - cacheWrite1hTokens) * cacheWrite +
    cacheWrite1hTokens * cacheWrite1h +
    outputTokens * output;
  return forTokens / 1e6 + webSearches * (price.webSearch ?? 0) + fileSearches * (price.fileSearch ?? 0);
}
