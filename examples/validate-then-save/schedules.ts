import { called, require, ToolError, tool } from "proviso";

export class Schedules {
  readonly saved: string[] = [];

  /** Check a cron expression of five fields. */
  @tool({ effect: "read" })
  validate(cron: string): string {
    const fields = cron.trim().split(/\s+/);
    if (fields.length !== 5) throw new ToolError(`It has ${fields.length} fields, not five.`);
    return "It is valid.";
  }

  /** Save a schedule. */
  @tool({ effect: "write" })
  @require(called("validate"), "Call validate first.")
  // The first says that something was validated, and this one that it was the same thing.
  @require(called("validate", { same: ["cron"] }), "Save exactly the expression that you validated.")
  save(cron: string): void {
    this.saved.push(cron);
  }
}
