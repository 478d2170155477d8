import { isRecord, type ModelRequest, misconfigured, nearest } from "@proviso/core";
import type { ScriptedReply } from "./scripted-reply.ts";

/** Makes a reply from what was sent. `index` counts from 0 the requests that its script has been given. */
export type Responder = (request: ModelRequest, index: number) => ScriptedReply | Promise<ScriptedReply>;

/** Replies in order, or one function that makes them all. */
export type Script = readonly (ScriptedReply | Responder)[] | Responder;

/** What a script has for one request. */
interface Line {
  entry: ScriptedReply | Responder;
  index: number;
  /** What errors call it, such as `reply 2 for "draft"`. */
  name: string;
}

type Reader = (request: ModelRequest) => Line;

/** Gives the function that finds each request's line, in one script or in the script of the request's label. */
export function readerOf(scripts: Script | Readonly<Record<string, Script>>): Reader {
  if (isScript(scripts)) return inOrder(scripts, "");
  if (!isRecord(scripts) || Object.keys(scripts).length === 0) {
    throw misconfigured(
      'scriptedModel: the script must be a list of replies, a function of the request, or one of those for each label, as in { draft: ["Hello."] }.',
    );
  }
  const readers = new Map<string, Reader>();
  for (const [label, script] of Object.entries(scripts)) {
    if (!isScript(script)) {
      throw misconfigured(
        `scriptedModel: the script for the label "${label}" must be a list of replies, or a function of the request. Write [reply] to give a reply once, or () => reply to give it every time.`,
      );
    }
    readers.set(label, inOrder(script, ` for "${label}"`));
  }
  return (request) => {
    const { label } = request;
    const reader = label === undefined ? undefined : readers.get(label);
    if (reader) return reader(request);
    const labels = nearest(label ?? "", readers.keys()).join(", ");
    throw misconfigured(
      label === undefined
        ? `scriptedModel: a step with no label made a request, and the scripts are for: ${labels}. Give the step a label, or make the whole script one function of the request. The last message was: ${lastText(request)}`
        : `scriptedModel: there is no script for the label "${label}". The scripts are for: ${labels}. Add one, or check the spelling.`,
    );
  };
}

function isScript(value: unknown): value is Script {
  return typeof value === "function" || Array.isArray(value);
}

function inOrder(script: Script, whose: string): Reader {
  let count = 0;
  return (request) => {
    const index = count++;
    if (typeof script !== "function" && index >= script.length) {
      throw misconfigured(
        `scriptedModel: the script${whose} has no reply for request ${index + 1}. Add one. The last message was: ${lastText(request)}`,
      );
    }
    const entry = typeof script === "function" ? script : (script[index] as Line["entry"]);
    return { entry, index, name: `reply ${index + 1}${whose}` };
  };
}

function lastText({ messages }: ModelRequest): string {
  return (messages.at(-1)?.content ?? []).map((part) => ("text" in part ? part.text : part.name)).join("\n");
}
