import { type Asked, canonical, type Exchange } from "./exchange.ts";
import { RECORD_AGAIN } from "./file.ts";

/** A UUID, a date, a time of day, or a long run of digits such as `Date.now()` gives. */
const ID_OR_TIME =
  /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|\d{4}-\d\d-\d\d|\d\d?:\d\d(?::\d\d)?(?:\.\d+)?|\d{10,}/gi;

/** What to do about a request that is not in a recording. Recording again cannot help if it differs in every run. */
export function adviceFor(asked: Asked, exchanges: readonly Exchange[]): string {
  const recorded = exchanges.map((exchange) => exchange.asked);
  const tools = changedTools(asked, recorded);
  if (tools.length > 0) {
    const mocks = tools.map((name) => `${/^[a-z_]\w*$/i.test(name) ? name : `"${name}"`}: result`).join(", ");
    return [
      `Only the result of ${tools.join(" and ")} differs. Tools run afresh in a replay, so one that gives a new id or the time never matches, however often it is recorded.`,
      `Give the run toolMocks: { ${mocks} } with the recorded result, or give the tool a fixed clock and fixed ids and record once more.`,
      `If the new result is the same in every run, the recording is just out of date. ${RECORD_AGAIN}`,
    ].join("\n");
  }
  const blanked = (request: Asked) => canonical(request).replace(ID_OR_TIME, "");
  const wanted = blanked(asked);
  return recorded.some((request) => blanked(request) === wanted)
    ? `Only an id or a time differs. If it is new in every run, no recording will match: first give the prompt, context and input fixed ones.\n${RECORD_AGAIN}`
    : RECORD_AGAIN;
}

/** The tools whose latest results are all that sets a request apart from a recorded one. */
function changedTools(asked: Asked, recorded: readonly Asked[]): string[] {
  const beforeResults = (request: Asked) =>
    canonical({ ...request, messages: request.messages.slice(0, -1) });
  const wanted = beforeResults(asked);
  const twin = recorded.find(
    (request) => request.messages.length === asked.messages.length && beforeResults(request) === wanted,
  );
  if (!twin) return [];
  const before = twin.messages.at(-1)?.content ?? [];
  const changed = (asked.messages.at(-1)?.content ?? []).flatMap((part, at) =>
    part.type === "tool_result" && canonical(part) !== canonical(before[at]) ? [part.callId] : [],
  );
  const names = (asked.messages.at(-2)?.content ?? []).flatMap((part) =>
    part.type === "tool_call" && changed.includes(part.id) ? [part.name] : [],
  );
  return [...new Set(names)];
}
