import { misconfigured } from "../base/errors.ts";
import { checkOptions, given } from "../base/options.ts";
import {
  type AnyMethod,
  type Applied,
  type Decorator,
  decorate,
  isApplication,
} from "../contracts/decorate.ts";
import { TOOL_RULES, type ToolOptions } from "../contracts/tool-options.ts";
import { callSite } from "../schema/schema.ts";

/** Offers a method to models. Its signature and doc comment become the tool's spec. */
export function tool<This, M extends AnyMethod>(...decorated: Parameters<Decorator<This, M>>): Applied;
/** Offers a method to models, with options. Its signature and doc comment become the tool's spec. */
export function tool<This, M extends AnyMethod>(
  options?: ToolOptions<This, Parameters<M>>,
): Decorator<This, M>;
export function tool(...args: unknown[]): unknown {
  const site = callSite(tool);
  const withOptions =
    (options: unknown) =>
    (...decorated: unknown[]) =>
      decorate("tool", site, decorated, (declaration) => {
        const where = `@tool on ${declaration.name}`;
        if (declaration.tool) throw misconfigured(`${where} is there twice. Keep one.`);
        checkOptions(where, options, TOOL_RULES);
        declaration.tool = given(options as ToolOptions);
      });
  return isApplication(args) ? withOptions({})(...args) : withOptions(args[0] ?? {});
}
