import type { Bound } from "../settings/bind.ts";
import type { Parameter } from "./definition.ts";
import type { Tool } from "./offer.ts";

/**
 * For each tool, a warning of each parameter that is left to the model though it looks like one that is bound: by its
 * name but for case and underscores, or by its named type.
 * @param around What the run binds, whether or not a tool takes it.
 */
export function lookalikeWarnings(tools: readonly Tool[], around: Bound = {}): Map<Tool, string[]> {
  const letters = (name: string) => name.replace(/[_-]/g, "").toLowerCase();
  const bound: Parameter[] = [
    ...tools.flatMap(({ hidden = [], bound, unbound }) => [
      ...hidden,
      ...[...Object.keys(bound), ...unbound].map((name) => ({ name })),
    ]),
    ...Object.entries(around).map(([name, value]) => ({ name, type: Object(value).constructor?.name })),
  ];
  const warnings = new Map<Tool, string[]>();
  if (bound.length === 0) return warnings;
  const byName = new Map(bound.map(({ name }) => [letters(name), name]));
  const byType = new Map(bound.map(({ name, type }) => [type, name]));
  for (const tool of tools) {
    const texts = tool.open.flatMap(({ name, type }) => {
      const twin = byName.get(letters(name)) ?? (type && byType.get(type));
      if (!twin) return [];
      const likeness = byName.has(letters(name)) ? "its name is like that of" : `it is a ${type} like`;
      return `${tool.origin} leaves "${name}" to the model, though ${likeness} the bound "${twin}". If the server supplies it, bind "${name}" too.`;
    });
    if (texts.length > 0) warnings.set(tool, texts);
  }
  return warnings;
}
