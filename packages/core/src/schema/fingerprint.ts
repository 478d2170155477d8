import { toJson } from "./to-json.ts";

/** A hash of a value's content, the same whatever order its keys are in. Stored keys are made of it, so it must not change. */
export function fingerprint(value: unknown): string {
  return sha256(sorted(toJson(value, [], ofBytes)));
}

let hash: typeof import("node:crypto").hash | undefined;

export function sha256(data: string | Uint8Array): string {
  // Loaded here, since it would add much to the cost of importing Proviso.
  hash ??= process.getBuiltinModule("node:crypto").hash;
  return hash("sha256", data, "hex");
}

function ofBytes(bytes: ArrayBufferView | ArrayBuffer): string {
  const view = ArrayBuffer.isView(bytes)
    ? new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength)
    : new Uint8Array(bytes);
  return `[bytes ${sha256(view)}]`;
}

function sorted(json: unknown): string {
  if (typeof json !== "object" || json === null) return JSON.stringify(json) ?? "null";
  if (Array.isArray(json)) return `[${json.map(sorted).join()}]`;
  const fields = Object.keys(json).sort();
  return `{${fields.map((key) => `${JSON.stringify(key)}:${sorted((json as Record<string, unknown>)[key])}`).join()}}`;
}
