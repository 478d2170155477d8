// A lease in a SQLite file says which process holds it, so that one whose process has died need not be waited for.
import { readFileSync, readlinkSync } from "node:fs";
import { hostname, uptime } from "node:os";

let ownSpace: string | undefined;

/**
 * What `journal_leases` stores for an owner in this process. Releases up to 0.2.0 stored a bare host name in the first
 * word, and compare that word with their own host name. So they and this release wait for each other's leases to lapse.
 */
export function holderOf(owner: string): string {
  return `${pidSpace()} ${process.pid} ${owner}`;
}

/** Whether the process of a {@link holderOf} is known to have ended. One that cannot be seen from here may be alive. */
export function isDead(holder: string): boolean {
  const [space, pid] = holder.split(" ");
  try {
    if (space === pidSpace()) process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}

/**
 * One word that two processes share only if a process id means the same to both. A host name is not enough: two
 * containers may have the same one, and neither sees the other's processes.
 */
function pidSpace(): string {
  ownSpace ??= `${encodeURIComponent(hostname())}/${bootAndNamespace() ?? crypto.randomUUID()}`;
  return ownSpace;
}

/** Undefined where the system does not say, as on Windows or with no `/proc`. */
function bootAndNamespace(): string | undefined {
  try {
    // macOS has no pid namespaces, so the minute at which it booted is enough.
    if (process.platform === "darwin") return String(Math.round((Date.now() / 1000 - uptime()) / 60));
    const boot = readFileSync("/proc/sys/kernel/random/boot_id", "utf8").trim();
    return `${boot}/${readlinkSync("/proc/self/ns/pid")}`;
  } catch {
    return undefined;
  }
}
