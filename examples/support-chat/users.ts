import { createHmac, timingSafeEqual } from "node:crypto";

export interface User {
  id: string;
  role: "customer" | "supervisor";
  /** What a customer proves who they are with. */
  postcode?: string;
}

declare module "proviso" {
  interface Register {
    caller: { id: string };
  }
}

// Your own accounts and sessions go here. In this demo, whoever picks a name is signed in under it.
const USERS: User[] = [
  { id: "customer-a", role: "customer", postcode: "1011" },
  { id: "customer-b", role: "customer", postcode: "2022" },
  { id: "supervisor", role: "supervisor" },
];
const SECRET = process.env.SESSION_SECRET ?? "for the demo only";

export function userById(id: string): User | undefined {
  return USERS.find((user) => user.id === id);
}

export function cookieFor({ id }: User): string {
  return `session=${id}.${signature(id)}; Path=/; HttpOnly; SameSite=Strict`;
}

export function signedIn(cookies = ""): User | undefined {
  const [, id = "", given = ""] = /(?:^|; )session=([\w-]+)\.([0-9a-f]{64})/.exec(cookies) ?? [];
  return given && timingSafeEqual(Buffer.from(given), Buffer.from(signature(id))) ? userById(id) : undefined;
}

function signature(id: string): string {
  return createHmac("sha256", SECRET).update(id).digest("hex");
}
