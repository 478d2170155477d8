import type { Rule } from "../base/options.ts";
import { isPlainData } from "../base/plain-data.ts";
import { isRecord } from "../base/type-guards.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import { toJson, toText } from "../schema/to-json.ts";

/**
 * Types `caller` everywhere.
 * @example declare module "proviso" { interface Register { caller: User } }
 */
// biome-ignore lint/suspicious/noEmptyInterface: users add to it.
export interface Register {}

/** On whose behalf work is done. It is `unknown` until {@link Register} says otherwise. */
export type Caller = Register extends { caller: infer Registered } ? Registered : unknown;

/**
 * What may be given as a caller. `undefined` and `null` say that there is none. Callers that were stored are not held to
 * this, so that their work still opens.
 */
export const isCaller: Rule = [
  "plain data (no instance of a class) whose id has a value, such as { id: user.id } or { id: token.sub }",
  (value) => value === undefined || value === null || (isPlainData(value) && namesSomeone(value)),
];

/**
 * `{ id: token.id }` is `{ id: undefined }` if the token has only `sub`. Every user would then have one identity, and
 * share caches and conversations. A caller with no `id` field is known by its other fields, so one of those needs a value.
 */
function namesSomeone(caller: unknown): boolean {
  return hasValue(toJson(isRecord(caller) && "id" in caller ? caller.id : caller));
}

/** @param json What `toJson` gave, which is what an identity is made from. It writes NaN as text. */
function hasValue(json: unknown): boolean {
  if (typeof json === "string") return json.trim() !== "" && json !== "NaN";
  return typeof json === "object" ? Object.values(json ?? {}).some(hasValue) : json !== undefined;
}

/** The fields by which apps commonly name a tenant. Ids are often unique only within one. */
const TENANT_FIELDS = ["tenant", "tenantId", "tenant_id", "orgId", "org_id", "organizationId"];

/** Release 0.2 knew a tenant whose `id` is an object by this text, so what it stored for one names no tenant. */
const ANY_OBJECT = "[object Object]";

/** Whether two fingerprints of tenants are both known, and differ. */
export function areOtherTenants(a: string | undefined, b: string | undefined): boolean {
  return !!a && !!b && a !== b && ![a, b].includes(fingerprint(ANY_OBJECT));
}

/** A caller, with what it is known by. Each is fixed when it is first read, which is before any tool runs. */
export class KnownCaller {
  #identity: string | undefined;
  #digest: string | undefined;
  #tenant: string | undefined;

  private constructor(readonly value: unknown) {}

  static of(value: unknown): KnownCaller | undefined {
    return value === undefined || value === null ? undefined : new KnownCaller(value);
  }

  /** Who it is: a fingerprint of its `id`, or without one, of all of it. It owns histories, runs and conversations. */
  get identity(): string {
    const { id } = Object(this.value);
    this.#identity ??= id === undefined || id === null ? this.digest : fingerprint({ id });
    return this.#identity;
  }

  /** A fingerprint of its tenant, if it names one. */
  get tenant(): string | undefined {
    const named = TENANT_FIELDS.map((field) => Object(this.value)[field]).find(
      (each) => each !== undefined && each !== null,
    );
    if (named === undefined) return undefined;
    const id = Object(named).id ?? toText(named);
    this.#tenant ??= fingerprint(String(id) === ANY_OBJECT ? toText(id) : String(id));
    return this.#tenant;
  }

  /** Its identity and its tenant, for keeping callers apart in a map. User 1 of two tenants has two keys. */
  get key(): string {
    return this.identity + (this.tenant ?? "");
  }

  /** A fingerprint of all of it, for cache keys, since a change of role may change an answer. */
  get digest(): string {
    this.#digest ??= fingerprint(this.value);
    return this.#digest;
  }
}

/** Whose some stored work is. */
export interface Owner {
  identity?: string;
  tenant?: string;
}

/** Why a caller may not go on with stored work, as the end of a sentence about that work, and with the fix. */
export function whyNotOwner(
  owner: Owner | null | undefined,
  caller: KnownCaller | undefined,
): string | undefined {
  if (owner?.identity === caller?.identity) {
    return areOtherTenants(owner?.tenant, caller?.tenant)
      ? "belongs to another caller, who has the same id in another tenant. Put the tenant in its id."
      : undefined;
  }
  const whose = owner?.identity ? "belongs to another caller" : "was started with no caller";
  const hasNoId = owner?.identity && isRecord(caller?.value) && !("id" in caller.value);
  const hint = hasNoId ? " A caller with no id field is known by all its fields, so give it one." : "";
  return `${whose}. Go on as it was started, or use a new id.${hint}`;
}

/** A key of some work, made the caller's own. With no caller it stays as it is, since such keys are stored. */
export function ownedBy<Key>(caller: KnownCaller | undefined, key: Key): Key | [Key, string] {
  return caller ? [key, caller.identity] : key;
}
