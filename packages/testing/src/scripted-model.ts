import {
  checkOptions,
  is,
  type Model,
  type ModelRequest,
  misconfigured,
  type TokenUsage,
} from "@proviso/core";
import { streamReply } from "./deltas.ts";
import { checkUsage, replyOf, type ScriptedReply } from "./scripted-reply.ts";

/** Makes a reply from what was sent. `index` counts the model's requests from 0. */
export type Responder = (request: ModelRequest, index: number) => ScriptedReply | Promise<ScriptedReply>;

/** Replies in order, or one function that makes them all. */
export type Script = readonly (ScriptedReply | Responder)[] | Responder;

/** What a scripted model says of itself. */
export interface ScriptedOptions {
  /** Default: `"scripted"`. */
  id?: string;
  /** The tokens that each reply reports, unless it has a `usage` of its own. Default: none. */
  usage?: Partial<TokenUsage>;
}

/** A model that follows a script. */
export interface ScriptedModel extends Model {
  /** It reaches no provider, so tests may use it while real requests are forbidden. */
  readonly offline: true;
  /** Every request so far, each with the transcript as it then stood. */
  readonly requests: readonly ModelRequest[];
}

/** Plays the model's part, while tools, contracts and schemas stay real. Models with one `id` share cache entries. */
export function scriptedModel(script: Script, options: ScriptedOptions = {}): ScriptedModel {
  if (typeof script !== "function" && !Array.isArray(script)) {
    throw misconfigured("scriptedModel: the script must be a list of replies, or a function of the request.");
  }
  checkOptions("scriptedModel", options, { id: is.text, usage: is.object });
  const { id = "scripted", usage } = options;
  checkUsage(usage);
  const requests: ModelRequest[] = [];
  return {
    id,
    offline: true,
    requests,
    supportsOutput: () => true,
    async generate(live) {
      live.signal.throwIfAborted();
      const request = { ...live, messages: [...live.messages] };
      const index = requests.push(request) - 1;
      if (typeof script !== "function" && index >= script.length) {
        throw misconfigured(
          `scriptedModel: the script has no reply for request ${index + 1}. Add one. The last message was: ${lastText(request)}`,
        );
      }
      const entry = typeof script === "function" ? script : (script[index] as ScriptedReply | Responder);
      const reply = replyOf(
        typeof entry === "function" ? await entry(request, index) : entry,
        request,
        index,
        usage,
      );
      await streamReply(reply.content, request);
      return reply;
    },
  };
}

function lastText({ messages }: ModelRequest): string {
  return (messages.at(-1)?.content ?? []).map((part) => ("text" in part ? part.text : part.name)).join("\n");
}
