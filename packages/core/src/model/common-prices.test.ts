import { calcPrice, findProvider } from "@pydantic/genai-prices";
import { expect, test } from "vitest";
import { listPrice } from "./list-prices.ts";

const FAMILIES = [
  ["anthropic", "anthropic", /^claude-[a-z]/],
  ["openai", "openai", /^(gpt-(4o|4\.1|[5-9])|o\d)(?!.*(audio|image|realtime|search|transcribe|tts|:|ft-))/],
  ["gemini", "google", /^gemini-[2-9](?!.*(image|live|tts))/],
] as const;

const USED = /^(input|output|cache_read|cache_write|cache_write_1h)_mtok$|_searches_kcount$/;

const HEADER = `// Made from @pydantic/genai-prices by the test beside this file. To bring it up to date, run that test with -u.
import type { Rate } from "./price.ts";

/** The chat models whose list price has never changed, and is not due to. */
// biome-ignore format: one line for each model.
export const COMMON_PRICES: Partial<Record<string, Record<string, Rate>>> = {`;

test("the common prices are those of the installed list", async () => {
  const rows = FAMILIES.flatMap(([provider, providerId, family]) =>
    findProvider({ providerId })
      .models.filter(({ id }) => family.test(id))
      .flatMap(({ id }) => {
        const listed = calcPrice({}, id, { providerId });
        if (!listed || Array.isArray(listed.model.prices)) return [];
        const rates = Object.entries(listed.model_price).filter(([name]) => USED.test(name));
        return `  "${provider}:${id}": ${JSON.stringify(Object.fromEntries(rates))},`;
      }),
  );
  await expect([HEADER, ...rows, "};", ""].join("\n")).toMatchFileSnapshot("./common-prices.ts");
});

test("a model that is not among them has the price that the whole list gives", async () => {
  const dated = await listPrice("anthropic:claude-haiku-4-5-20251001");
  expect(dated(1000)).toEqual((await listPrice("anthropic:claude-haiku-4-5"))(1000));
  expect(dated(1000).input).toBeGreaterThan(0);
});
