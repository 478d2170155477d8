import { columns, duration, inertLine } from "@proviso/core";
import type { ToolReport } from "./tool-tally.ts";

export const COLUMNS = ["Tool", "Calls", "Errors", "Violations", "Median", "p95", "Max"];
const CONTRACTS_SHOWN = 3;

/** A tool's row, in the terminal and on the page. */
export function cellsOf({ name, calls, errors, violations, unenforced, latencyMs }: ToolReport): string[] {
  const share = errors > 0 ? ` (${Math.max(1, Math.round((errors / calls) * 100))}%)` : "";
  const times = [latencyMs?.median, latencyMs?.p95, latencyMs?.max];
  return [
    name,
    `${calls}`,
    errors + share,
    `${violations}${unenforced ? ` (+${unenforced} not enforced)` : ""}`,
    ...times.map((ms) => (ms === undefined ? "-" : duration(ms))),
  ];
}

/** A tool's most often broken contracts, a line each, and then those that were broken but not enforced. */
export function brokenContracts({ contracts }: ToolReport): string[] {
  return [undefined, false].flatMap((enforced) => {
    const all = contracts.filter((contract) => contract.enforced === enforced);
    const note = enforced === false ? " (not enforced)" : "";
    const lines = all
      .slice(0, CONTRACTS_SHOWN)
      .map(({ count, kind, message }) => `${count}× ${kind}${note}: ${message}`);
    return all.length > lines.length ? [...lines, `and ${all.length - lines.length} more${note}`] : lines;
  });
}

/** The tools as a table for the terminal, and then the contracts that were broken. */
export function toolTable(tools: ToolReport[]): string {
  if (tools.length === 0) return "No tool was called.";
  const rows = [COLUMNS, ...tools.map(cellsOf)].map((cells) => cells.map((cell) => inertLine(cell, 64)));
  const table = columns(rows, COLUMNS.length - 1);
  const contracts = tools
    .filter(({ contracts }) => contracts.length > 0)
    .flatMap((tool) => [
      inertLine(tool.name),
      ...brokenContracts(tool).map((line) => `  ${inertLine(line)}`),
    ]);
  return [...table, ...(contracts.length > 0 ? ["", "Most often broken contracts", ...contracts] : [])].join(
    "\n",
  );
}
