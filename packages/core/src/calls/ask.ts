import type { Content } from "../model/attachment.ts";
import type { Call } from "../run/call.ts";
import { type StepOptions, step } from "./step.ts";

/**
 * Text in, text out.
 * @example console.log(await ask("Name three rivers."))
 */
export function ask(
  prompt: Content,
  options?: Pick<StepOptions, "model" | "system" | "context" | "label">,
): Call<string> {
  return step(prompt, options);
}
