import { misconfigured } from "../base/errors.ts";
import { checkOption, checkOptions, given, is } from "../base/options.ts";
import { warn } from "../context/warn.ts";
import { type AnyCheck, toContracts } from "../contracts/checks.ts";
import { commandChecks } from "../contracts/command-checks.ts";
import { type AnyMethod, type Applied, type Decorator, roleDecorator } from "../contracts/decorate.ts";
import type { Content } from "../model/attachment.ts";
import { type Call, defineCall } from "../run/call.ts";
import { callSite, type Schema, TypeSchema } from "../schema/schema.ts";
import { knownLabels } from "../settings/known-labels.ts";
import { brokenStage } from "../stages/stage.ts";
import { isContent } from "../step/question.ts";
import { argumentFaults, type OwnMethod, ownMethod } from "../tools/method-signature.ts";
import { isOwnTools, type OwnTools, toolsFor } from "./agent.ts";
import { mockable } from "./mock.ts";
import { compileStep, STEP_RULES, type StepOptions } from "./step.ts";

const prompts = new WeakMap<object, { content: Content; context?: unknown }>();

/** What a `@command` method returns: its step's prompt. The method's declared `Call<T>` gives the type. */
export function prompt<T = string>(content: Content, options: { context?: unknown } = {}): Call<T> {
  checkOption("prompt", "the prompt", content, isContent);
  checkOptions("prompt", options, { context: is.anything });
  const misuse = misconfigured(
    "It is only for a @command method, which must not be async, to return. Elsewhere, use step or ask.",
  );
  const call = defineCall<T, unknown>(async (_settings, problems) =>
    brokenStage({ kind: "prompt", maxModelRequests: 0, stages: [] }, misuse, problems),
  );
  prompts.set(call, { content, ...given(options) });
  return call;
}

/** The options of a command's step. Its label is the method's name unless it is given one. */
export interface CommandOptions<This = unknown, T = unknown>
  extends Omit<StepOptions, "schema" | "tools" | "ensure"> {
  /** In place of the declared type. */
  schema?: Schema;
  /** What the model may call. */
  tools?: OwnTools<This>;
  /** Checks on the value. A failed one's message goes back to the model. */
  ensure?: readonly AnyCheck<[value: T]>[];
}

/** Makes a method one step. It returns `prompt("…")`, and its declared `Call<T>` gives the schema. */
export function command<This, M extends AnyMethod>(...decorated: Parameters<Decorator<This, M>>): Applied;
/** Makes a method one step, with options. It returns `prompt("…")`, and its declared `Call<T>` gives the schema. */
export function command<This, M extends AnyMethod>(
  options?: CommandOptions<This, Awaited<ReturnType<M>>>,
): Decorator<This, M>;
export function command(...args: unknown[]): unknown {
  return roleDecorator<CommandOptions>("command", callSite(command), args, (body, declaration, options) => {
    const where = `@command on ${declaration.name}`;
    checkOptions(where, options, { ...STEP_RULES, tools: isOwnTools });
    const listed = toContracts("ensure", where, options.ensure ?? []);
    knownLabels.set(options.label ?? declaration.name, true);

    return function (this: unknown, ...values) {
      const method = ownMethod(declaration, this);
      const returned = body.apply(this, values);
      const asked = prompts.get(returned as object);
      if (!asked) {
        // An async method has run the prompt by now, and that has failed.
        if (returned instanceof Promise) returned.catch(() => {});
        throw misconfigured(
          `${method.origin} is a @command, so it must return prompt("…"), and must not be async.`,
        );
      }
      if (options.context !== undefined && asked.context !== undefined)
        warn(
          `${method.origin} gives a context to both @command and prompt, and the model is shown only prompt's. Put both in prompt's context.`,
          undefined,
        );
      const { content, ...context } = asked;
      const own = {
        ...options,
        ...context,
        label: options.label ?? declaration.name,
        schema: options.schema ?? declaredSchema(method),
        tools: toolsFor(this, options.tools, where),
        ensure: commandChecks(declaration, method.origin, listed, this, values),
      };
      return defineCall(
        mockable(own.label, async (settings, problems) => {
          const wrong = await argumentFaults(method, values);
          if (wrong) problems.push(wrong);
          return compileStep(content, own, settings, problems);
        }),
      );
    };
  });
}

const schemas = new WeakMap<OwnMethod["signature"], Schema>();

/** The schema of the `T` in a method's `Call<T>`. Plain text needs none. */
function declaredSchema({ signature, origin }: OwnMethod): Schema | undefined {
  const { answer, answerError, classes } = signature;
  if (!answer)
    throw misconfigured(
      answerError ?? `${origin} is a @command, so declare what it returns, as in Call<Invoice>.`,
    );
  if (answer.type === "string" && Object.keys(answer).length === 1) return undefined;
  if (!schemas.has(signature)) schemas.set(signature, new TypeSchema(() => ({ schema: answer, classes })));
  return schemas.get(signature);
}
