import { checkOption } from "../base/options.ts";
import type { Model } from "../model/model.ts";
import { isModel } from "../model/resolve-model.ts";
import { type Call, defineCall, type Work } from "../run/call.ts";
import { compilerOf } from "../run/compile.ts";

/** Sets the model of each step inside that has none of its own. */
export function withModel<T, Input = unknown>(call: Work<T, Input>, model: string | Model): Call<T, Input> {
  const compile = compilerOf("withModel", call);
  checkOption("withModel", "the model", model, isModel);
  return defineCall((settings, problems) => compile({ ...settings, model }, problems));
}
