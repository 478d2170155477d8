import { serviceWarnings } from "@proviso/cli";
import type { StaticMethod } from "@proviso/compiler";
import { lookalikeWarnings, messageOf, SIGNATURES, type Tool, Toolset } from "@proviso/core";
import { tool, toolset } from "proviso";

/** What Proviso makes of one method. */
export type Outcome = { method: StaticMethod; file: string; bound: string[] } & (
  | { tool: Tool; warnings: string[]; error?: undefined }
  | { tool?: undefined; error: string }
);

const CAUSES: [cause: string, pattern: RegExp][] = [
  ["the result is unchecked", /unchecked|inferred as any/],
  ["a type cannot be resolved", /cannot be resolved/],
  ["a parameter's type is generic", /depends on a type parameter/],
  [
    "a parameter is bytes, a stream or a promise",
    /type (Buffer|Uint8Array|ArrayBuffer|Readable|Writable|\w*Stream|Promise)\b/,
  ],
  [
    "a parameter is a function, or an object with methods",
    /no JSON form|non-public|cannot be loaded|from its constructor/,
  ],
  ["a bound name is also nested in the input", /cannot reach/],
  ["an open parameter looks like the caller", /looks like the caller|to the model, though/],
  ["a result field looks like a secret", /looks like a secret/],
  ["a getter or grouped field is left out", /is left out/],
  ["a validator is neither shown nor enforced", /neither shown nor enforced/],
  ["a transform expects text", /expect text/],
  ["the input or result is large", /is large/],
];

/** The kind of an error or a warning, for counting. */
export function causeOf(message: string): string {
  return CAUSES.find(([, pattern]) => pattern.test(message))?.[0] ?? "other";
}

/**
 * Makes the tools of one class as a server would, from a stand-in that has its signatures and none of its code.
 * @param context The names of parameters, or of their types, that the server supplies.
 */
export function judge(file: string, methods: StaticMethod[], context: string[]): Outcome[] {
  const outcomes = methods.map((method): Outcome => {
    const { className, name, signature } = method;
    const { parameters, parameterTypes = {}, input, lone } = signature;
    const isContext = (each: string) =>
      context.includes(each) || context.includes(parameterTypes[each] ?? "");
    const own = parameters.map((each) => each.name).filter(isContext);
    const bound = lone && own.length === 0 ? Object.keys(input?.properties ?? {}).filter(isContext) : own;

    const service = Object.assign({ [className]: class {} }[className] as new () => object, {
      [SIGNATURES]: () => ({ [name]: signature }),
    });
    const descriptor = { value() {}, configurable: true };
    Reflect.apply(tool({ bound }), undefined, [service.prototype, name, descriptor]);
    Object.defineProperty(service.prototype, name, descriptor);
    try {
      const [offered] = Toolset.tools(toolset(new service())).values();
      return { method, file, bound, tool: offered as Tool, warnings: [] };
    } catch (error) {
      return { method, file, bound, error: messageOf(error) };
    }
  });
  const lookalikes = lookalikeWarnings(outcomes.flatMap(({ tool }) => tool ?? []));
  for (const outcome of outcomes) {
    if (!outcome.tool) continue;
    const { outputError } = outcome.tool;
    outcome.warnings = serviceWarnings(outcome.tool, lookalikes.get(outcome.tool)).map(({ text }) => text);
    if (outputError) outcome.warnings.push(`Its result goes to the model unchecked. ${outputError}`);
  }
  return outcomes;
}
