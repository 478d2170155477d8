import { withProviso } from "proviso/next";
import { expect, test } from "vitest";

// Real builds are rows of the toolchain matrix.
const isOurs = (rule) => /next-loader\.js$/.test(rule.loader ?? rule.loaders?.[0]);

test("the app's own settings, rules and webpack function are kept", () => {
  const [own, svg] = [{ loaders: ["own"] }, { loaders: ["svgr"] }];
  const config = withProviso({
    output: "standalone",
    serverExternalPackages: ["pg"],
    turbopack: { root: "/app", rules: { "*.svg": svg, "*.{ts,tsx,mts,cts}": own } },
    webpack: () => ({ module: { rules: [own] } }),
  });
  expect(config).toMatchObject({
    output: "standalone",
    serverExternalPackages: ["pg", "proviso"],
    turbopack: { root: "/app", rules: { "*.svg": svg } },
  });
  expect(config.turbopack.rules["*.{ts,tsx,mts,cts}"].map(isOurs)).toEqual([false, true]);
  expect(config.webpack({}, { nextRuntime: "nodejs" }).module.rules.map(isOurs)).toEqual([false, true]);
  expect(config.webpack({}, {}).module.rules).toEqual([own]);
});

test("a config may be an async function of the phase, or be left out", async () => {
  const config = await withProviso(async (phase) => ({ distDir: phase }))("build");
  expect(config).toMatchObject({ distDir: "build", serverExternalPackages: ["proviso"] });
  expect(withProviso().serverExternalPackages).toEqual(["proviso"]);
  expect(() => withProviso([])).toThrow("takes a Next.js config");
});
