import { inertLine, messageOf } from "@proviso/core";
import { Command, Option } from "commander";
import { build, embed } from "./build.ts";
import { cacheCommand } from "./cache.ts";
import { mcp } from "./mcp.ts";
import { printPlan } from "./plan.ts";
import { runsCommand } from "./runs.ts";
import { tools } from "./tools.ts";
import { trace } from "./trace/command.ts";

/** Runs the `proviso` command on the process's arguments. It exits with 1 for findings, and 2 if it could not run. */
export async function main(version: string): Promise<void> {
  const program = new Command("proviso")
    .version(version)
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2));

  program
    .command("tools")
    .description("print a file's tools as a model sees them, and warn of what makes models misuse tools")
    .argument("<file>", "a module that exports classes, instances or toolsets")
    .option("--json", "print JSON")
    .option("--check", "exit with 1 if there is a warning")
    .action(async (file, options) => exit(await tools(file, options)));

  program
    .command("plan")
    .description("print what a pipeline would do, and exit with 1 if something would keep it from running")
    .argument("<file>", "a module whose default export is a call")
    .option("--model <provider:id>", "the model of the steps that have none")
    .option("--input <json>", "the first stage's input, by which cache hits are found")
    .option("--json", "print JSON")
    .addOption(new Option("--mermaid", "print a Mermaid flowchart").conflicts("json"))
    .action(async (file, options) => exit(await printPlan(file, options)));

  program
    .command("mcp")
    .description("serve a file's tools to an MCP client, on stdio")
    .argument("<file>", "a module whose default export is a class, an instance, a toolset, or a list of them")
    .option(
      "--port <number>",
      "serve over HTTP on loopback instead, with the token in PROVISO_MCP_TOKEN if set",
    )
    .option("--ask-client", "ask the client's user about calls that need approval, instead of refusing them")
    .action(async (file, options) => {
      await mcp(file, options);
      if (options.port === undefined) exit(0);
    });

  program
    .command("build")
    .description("compile a project as tsc does, with schemas written into the output")
    .option("-p, --project <path>", "a tsconfig file, or its folder", ".")
    .option("-w, --watch", "build again when a file changes")
    .option("--no-verify", "write the output even if Node could not load it as it stands")
    .action(build);

  program
    .command("embed")
    .description("write schemas into the JavaScript of another compiler, such as that of nest build")
    .argument("[folder]", "the build's output, with source maps", "dist")
    .action(embed);

  program
    .command("trace")
    .description("print a trace file as a tree, or a table of the tools in a folder of them")
    .argument("<path>", "a file that traceFile() or trace.toJSONL() wrote, or a folder of .jsonl files")
    .option("--html <out>", "write one self-contained page instead")
    .option("--json", "print the runs and the tools' figures as JSON")
    .action(async (path, options) => exit(await trace(path, options)));
  cacheCommand(program);
  runsCommand(program);

  // A reader that stops early, as `head` does, has what it came for.
  process.stdout.on("error", (error) => {
    if (error.code === "EPIPE") return;
    report(`Cannot write the output: ${error.message}`);
    process.exit(2);
  });
  try {
    await program.parseAsync();
  } catch (error) {
    report(messageOf(error));
    exit(2);
  }
}

function report(message: string): void {
  console.error(`proviso: ${inertLine(message, 2000)}`);
}

/** A loaded file may have opened a server or a pool, which would keep the command from ending. */
function exit(code: number): void {
  // A write that failed is told of after its callback.
  process.stdout.write("", () => setImmediate(() => process.exit(code)));
}

export { serviceWarnings } from "./service-warnings.ts";
