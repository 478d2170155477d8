import { loadDevalue } from "../base/lossless.ts";
import { isPlainData } from "../base/plain-data.ts";
import { Scale } from "../base/scale.ts";
import { isRecord } from "../base/type-guards.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import { put } from "../schema/json-schema.ts";
import { plainCopy } from "../schema/plain-copy.ts";
import { toJson } from "../schema/to-json.ts";
import type { CallRecord } from "./events.ts";

/** A {@link CallRecord} as JSON. `data` has its input and result, packed so that a `Date` or a `Map` comes back as one. */
export type StoredCall = Omit<CallRecord, "input" | "result" | "secrets"> & { data?: string };

/** Turns the record of a call into JSON and back. */
export interface CallCodec {
  store(call: CallRecord): StoredCall;
  load(stored: StoredCall): CallRecord;
}

/** A result that takes more memory than this is not stored. */
const MOST_BYTES = 64_000_000;

/** The paths that some `called` compares. Those inside a bound value that is not stored get fingerprints of their own. */
export const comparedPaths = new Set<string>();

/** It is had ahead of need, since a replay must not wait between an outcome and what follows from it. */
export async function callCodec(): Promise<CallCodec> {
  const { stringify, parse } = await loadDevalue();
  return {
    store({ input, result, secrets, ...call }) {
      if (!input) return toJson(call) as StoredCall;
      const scale = new Scale(MOST_BYTES);
      scale.add(result);
      // Packing it would take several times that. Guards take a call with no `data` for one whose result is forgotten.
      if (scale.bytes > MOST_BYTES)
        return toJson({ ...call, ...(call.first && { first: { ...call.first, text: "" } }) }) as StoredCall;
      const kept: Record<string, unknown> = {};
      const digests = { ...call.digests };
      for (const [name, value] of Object.entries(input)) {
        // A bound transaction, entity or secret is not for the disk, but `called` can still compare its fingerprint.
        if (isPlainData(value) && !secrets?.includes(name)) put(kept, name, plainCopy(value));
        else for (const [path, part] of comparedParts(name, value)) put(digests, path, fingerprint(part));
      }
      const json = toJson({ ...call, ...(Object.keys(digests).length > 0 && { digests }) }) as StoredCall;
      return { ...json, data: stringify([kept, result], { Record: pairsOf }) };
    },
    load({ data, ...call }) {
      if (data === undefined) return call;
      const [input, result] = parse(data, { Record: Object.fromEntries });
      return { ...call, input, ...(result !== undefined && { result }) };
    },
  };
}

function comparedParts(name: string, value: unknown): [string, unknown][] {
  const inner = [...comparedPaths].filter((path) => path.startsWith(`${name}.`));
  return [name, ...inner].map((path) => [
    path,
    path
      .split(".")
      .slice(1)
      .reduce((holder, key) => Object(holder)[key], value),
  ]);
}

/** devalue refuses an object that has the key `__proto__`, so that one is packed as pairs. */
function pairsOf(value: unknown): unknown {
  return isRecord(value) && Object.hasOwn(value, "__proto__") && Object.entries(value);
}
