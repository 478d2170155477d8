import { inert, inertLine, lookalikeWarnings, messageOf, type Tool, type Toolset } from "@proviso/core";
import { hosting, loadTools } from "./load.ts";
import { serviceWarnings, tokensOf } from "./service-warnings.ts";
import { warningsFor } from "./tool-warnings.ts";

/** `proviso tools`. Gives the exit code. */
export async function tools(file: string, options: { json?: boolean; check?: boolean }): Promise<number> {
  let set: Toolset;
  try {
    set = await hosting(file, () => loadTools(file));
  } catch (error) {
    // Each faulty method has a line of its own.
    for (const line of messageOf(error).split("\n")) console.error(`proviso: ${inertLine(line, 2000)}`);
    return 2;
  }
  const specs = set.specs();
  // Through its own class, since a CommonJS project has a second copy of Proviso.
  const own = set.constructor as typeof Toolset;
  const offered = own.tools(set);
  const described = new Map(own.described(set).map((each) => [each.name, each]));
  const lookalikes = lookalikeWarnings([...offered.values()]);
  const ofSpecs = warningsFor(specs);
  let hasFailed = false;
  const report = specs.map((spec, at) => {
    const tool = offered.get(spec.name) as Tool;
    const { name, description, inputSchema } = spec;
    const general = ofSpecs[at] ?? [];
    if (tool.outputError)
      general.push(`Its result goes to the model unchecked, with every property. ${tool.outputError}`);
    const specific = serviceWarnings(tool, lookalikes.get(tool));
    const { guards = [], requires = [], ensures = [], warnings: unmet = [] } = described.get(name) ?? {};
    hasFailed ||= general.length > 0 || specific.some(({ unsafe }) => unsafe);
    return {
      ...spec,
      tokens: tokensOf({ name, description, inputSchema }),
      guards,
      requires,
      ensures,
      // The tool that a `called` names may be in another service, so that is no failure.
      warnings: [...general, ...specific.map(({ text }) => text), ...unmet],
      leftOut: tool.notes?.leftOut ?? [],
    };
  });
  const warnings = report.flatMap((tool) => tool.warnings).length;

  const sections = report.map((tool) => {
    const { name, tokens, description, inputSchema, guards, requires, ensures, warnings, leftOut } = tool;
    const lines = [
      description,
      JSON.stringify(inputSchema, null, 2),
      guards.length > 0 && `guards: ${guards.join(", ")}`,
      ...requires.map((text) => `require: ${text}`),
      ...ensures.map((text) => `ensure: ${text}`),
      leftOut.length > 0 && `left out: ${leftOut.join("; ")}`,
      ...warnings.map((text) => `warning: ${text}`),
    ];
    return `${name} (about ${tokens} tokens)\n${lines
      .filter(Boolean)
      .join("\n")
      .replace(/^(?=.)/gm, "  ")}`;
  });
  const total = report.reduce((sum, { tokens }) => sum + tokens, 0);
  const summary = `${counted(specs.length, "tool")}, about ${total} tokens, ${counted(warnings, "warning")}`;
  const text = options.json ? JSON.stringify(report, null, 2) : [...sections, summary].join("\n\n");
  process.stdout.write(`${inert(text)}\n`);
  return options.check && hasFailed ? 1 : 0;
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
