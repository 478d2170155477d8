import { isPlainData } from "../base/plain-data.ts";
import { fingerprint } from "../schema/fingerprint.ts";

/**
 * Fingerprints a bound value. A class instance with an `id` is identified by that alone, because its other fields, such
 * as a `lastSeenAt`, may change while a call waits for approval.
 */
export function boundDigest(value: unknown): string {
  const { id } = Object(value);
  return fingerprint(isPlainData(value) || id === undefined || id === null ? value : { id });
}

export function boundDigests(bound: Readonly<Record<string, unknown>>): Record<string, string> | undefined {
  const digests = Object.entries(bound).map(([name, value]) => [name, boundDigest(value)]);
  return digests.length > 0 ? Object.fromEntries(digests) : undefined;
}
