import { misconfigured, ProvisoError } from "../base/errors.ts";
import { checkOption, checkOptions, given, is, type Rule } from "../base/options.ts";
import { isRecord } from "../base/type-guards.ts";
import type { Scrub } from "../redaction/redact.ts";
import { Call, defineCall, type InputOfAll, type ValueOf, type Work } from "../run/call.ts";
import { type Compile, compileAll, compilerOf } from "../run/compile.ts";
import { withPlanInputs } from "../stages/plan-inputs.ts";
import { mostRequests, rejectUnlessAny, runStage, type Stage } from "../stages/stage.ts";
import { glimpseOf } from "../trace/glimpse.ts";
import { mockable } from "./mock.ts";

type RouteKey = string | number | boolean;

/** A route for each key that a chooser can give. For a type as wide as `string`, only the run can tell. */
type RoutesFor<K extends RouteKey, Input> = { readonly [Name in `${K}`]: RouteTaking<Input> };

/** A method's parameter is compared both ways, so a route may ask more of the input than the chooser does. */
type RouteTaking<Input> = { "~types"(input: Input): unknown } | { take(input: Input): unknown }["take"];

interface RouteOptions {
  /** Its name in plans, traces and `mocks`. */
  label?: string;
}

const isRoutes: Rule = [
  "a record of calls that is not empty, as in { billing, bug }",
  (value) => isRecord(value) && !(value instanceof Call) && Object.keys(value).length > 0,
];

/**
 * Sends its input down one of several routes. `choose` is given the input, and gives the key of the route to take.
 * That route is given the same input. A key that has no route stops the run with `no_route`.
 * @example route(branch("Which desk?", { choices: ["billing", "bug"] }), { billing, bug })
 */
export function route<
  K extends RouteKey,
  const Routes extends { readonly [key: string]: RouteTaking<Input> },
  Input = unknown,
>(
  choose: Work<K, Input>,
  routes: Routes & NoInfer<RoutesFor<K, Input>>,
  options?: RouteOptions,
): Call<ValueOf<Routes[keyof Routes]>, Input & InputOfAll<Routes[keyof Routes]>>;
export function route(choose: unknown, routes: object, options: RouteOptions = {}): Call<unknown> {
  const compileChooser = compilerOf("The first argument of route", choose);
  checkOption("route", "its second argument", routes, isRoutes);
  checkOptions("route", options, { label: is.text });
  const { label } = options;
  const keys = Object.keys(routes);
  const compilers = Object.entries(routes).map(([key, work]) => compilerOf(`Route "${key}"`, work));

  const compile: Compile = async (settings, problems) => {
    const chooser = await compileChooser(settings, problems);
    const stages = await compileAll(compilers, settings, problems);
    const stageFor = (key: unknown) => (isKey(key) ? stages[keys.indexOf(String(key))] : undefined);
    return {
      plan: withPlanInputs(() => keys, {
        kind: "route",
        ...given({ label }),
        routes: keys,
        get maxModelRequests() {
          return withDearest(chooser, stages);
        },
        stages: [chooser, ...stages].map(({ plan }) => plan),
      }),
      reject: rejectUnlessAny(stages),
      async predict(input) {
        const key = await chooser.predict?.(input);
        if (!key) {
          for (const stage of stages) await stage.predict?.(input);
          return undefined;
        }
        const known = await stageFor(key.value)?.predict?.(input);
        return known && { value: known.value, isCertain: known.isCertain && key.isCertain };
      },
      async execute(input, context) {
        const key = await runStage(chooser, input, context);
        const stage = stageFor(key);
        if (!stage) throw noRoute(key, keys, settings.scrub);
        return runStage(stage, input, context);
      },
    };
  };
  return defineCall(mockable(label, compile));
}

function isKey(value: unknown): value is RouteKey {
  return typeof value === "string" || typeof value === "number" || typeof value === "boolean";
}

/** The most requests that a chooser and any one route can make. */
function withDearest(chooser: Stage, routes: readonly Stage[]): number | null {
  const bounds = routes.map((stage) => mostRequests([chooser, stage]));
  return bounds.every((bound) => bound !== null) ? Math.max(...bounds) : null;
}

function noRoute(key: unknown, keys: readonly string[], scrub: Scrub | undefined): ProvisoError {
  if (typeof key === "object" && key !== null)
    return misconfigured(
      "route: its first argument must give a key, and gave an object. Pick the key out, as in route(pipe(classify, (value) => value.topic), routes).",
    );
  const shown = isKey(key) ? `"${glimpseOf(key, scrub)}"` : String(key);
  const fix = keys.includes("default")
    ? 'A route named "default" is taken only for that key, so have the chooser give "default" for the rest.'
    : "Add a route, or hold the chooser to these keys, as branch(prompt, { choices }) does.";
  return new ProvisoError("no_route", `There is no route for ${shown}, only for ${keys.join(", ")}. ${fix}`);
}
