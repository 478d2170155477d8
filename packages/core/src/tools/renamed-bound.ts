import type { ToolOptions } from "../contracts/tool-options.ts";
import type { ExtractedMethod } from "../schema/extraction.ts";

/**
 * A tool's options, less each inherited `bound` name whose parameter an override has dropped, or has renamed and bound
 * again. A name whose parameter was renamed and left to the model stays, and is an error when the tool is offered.
 * @param own The override's own options.
 * @param signatures From the base class down.
 */
export function withRenamedBound(
  options: ToolOptions,
  own: ToolOptions | undefined,
  signatures: readonly (ExtractedMethod | undefined)[],
): ToolOptions {
  const { bound } = options;
  if (!bound || signatures.length < 2) return options;
  const parameters = signatures.at(-1)?.parameters.map(({ name }) => name) ?? [];
  const properties = signatures.at(-1)?.input?.properties ?? {};
  const isAccountedFor = (name: string) => {
    if (own?.bound?.includes(name) || parameters.includes(name) || Object.hasOwn(properties, name))
      return false;
    const position = signatures
      .map((each) => each?.parameters.findIndex((parameter) => parameter.name === name) ?? -1)
      .findLast((at) => at >= 0);
    if (position === undefined || options.input) return false;
    const successor = parameters[position];
    return successor === undefined || bound.includes(successor);
  };
  return { ...options, bound: bound.filter((name) => !isAccountedFor(name)) };
}
