import type { ElicitRequestFormParams, InputRequiredResult } from "@modelcontextprotocol/server";
import {
  type ApprovalRequest,
  type Approver,
  childSignal,
  fingerprint,
  Halt,
  publicCalls,
} from "@proviso/core";
import { NO_TIMEOUT } from "../sdk.ts";
import type { Asked, Server } from "./sdk.ts";

/** A way to put one call's approval to the client's user. */
export interface Asking {
  /** Absent if the client cannot ask. */
  approve?: Approver;
  /** In the new revision, what to answer the call with, so that the client asks and then makes it again. */
  question?: InputRequiredResult;
}

/** @param gone Fires when the client has left. Nothing else would end the wait for its answer. */
export function askClient(server: Server, tool: string, asked: Asked, gone: AbortSignal): Asking {
  const elicitation = server.getClientCapabilities()?.elicitation;
  // A client that names no mode has forms.
  if (!elicitation || (!elicitation.form && elicitation.url)) return {};
  return asked.round ? inRounds(tool, asked.round) : { approve: whileWaiting(server, asked, gone) };
}

function whileWaiting(server: Server, { id: relatedRequestId }: Asked, gone: AbortSignal): Approver {
  return async (request) => {
    const { signal, release } = childSignal(request.signal, gone);
    try {
      return isYes(
        await server.elicitInput(formFor(request), { relatedRequestId, signal, timeout: NO_TIMEOUT }),
      );
    } catch (error) {
      if (gone.aborted) return { approved: false, reason: "The client left before it answered." };
      throw error;
    } finally {
      release();
    }
  };
}

/** The server keeps nothing between the rounds, so any of its processes may get the second. */
function inRounds(tool: string, { state, responses }: NonNullable<Asked["round"]>): Asking {
  let isFirst = true;
  const asking: Asking = {
    approve(request) {
      // The second round starts the call afresh, and would repeat what its body had done before an inner call.
      if (request.name !== tool || !isFirst)
        return { approved: false, reason: "The client cannot be asked while another tool is running." };
      isFirst = false;
      // An answer holds only for the arguments that the user was shown.
      const shown = fingerprint([request.name, shownArguments(request)]);
      if (state === shown && responses?.approval) return isYes(responses.approval);
      const approval = { method: "elicitation/create", params: formFor(request) } as const;
      asking.question = { resultType: "input_required", inputRequests: { approval }, requestState: shown };
      throw new Halt("needs_approval", `${tool} needs approval.`);
    },
  };
  return asking;
}

/** The arguments without the bound ones, which a client never sees, and which may differ from one round to the next. */
function shownArguments(request: ApprovalRequest): unknown {
  return publicCalls({ pending: [request], stopReason: "needs_approval" })[0]?.arguments;
}

function formFor(request: ApprovalRequest): ElicitRequestFormParams {
  const { name, reason } = request;
  return {
    mode: "form",
    message: `Run ${name} with ${JSON.stringify(shownArguments(request))}?${reason ? ` ${reason}` : ""}`,
    // A client may accept a form that has no fields without showing it.
    requestedSchema: {
      type: "object",
      properties: { approve: { type: "boolean", title: "Approve", default: false } },
      required: ["approve"],
    },
  };
}

function isYes(answer: unknown): boolean {
  const { action, content } = Object(answer);
  return action === "accept" && content?.approve === true;
}
