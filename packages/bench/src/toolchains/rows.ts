import { setTimeout as sleep } from "node:timers/promises";
import { Project, type Setup } from "./project.ts";

/** One way to run the fixture. It leaves report.json in the project. */
export interface Row extends Setup {
  name: string;
  run(project: Project): Promise<unknown>;
}

type Run = Row["run"];
type Command = (project: Project) => string[];

const tsx: Run = (project) => project.node([project.bin("tsx"), "src/main.ts"]);

const vitest =
  (...flags: string[]): Run =>
  (project) =>
    project.node([project.bin("vitest"), "run", "--globals", ...flags]);

const jest: Run = (project) => project.node(["--experimental-vm-modules", project.bin("jest")]);

const tsc: Run = async (project) => {
  await project.node([project.bin("typescript", "tsc"), "--sourceMap"]);
  await project.node(["out/main.js"]);
};

const embedded: Run = async (project) => {
  await project.node([project.bin("typescript", "tsc"), "--sourceMap"]);
  await built(() => [project.bin("proviso"), "embed", "out"], "main.js")(project);
};

const provisoBuild: Command = (project) => [project.bin("proviso"), "build"];
const esbuild: Command = () => ["esbuild.mjs"];
const esbuildCommonJs: Command = () => ["esbuild.mjs", "--cjs"];
const webpack: Command = (project) => [project.bin("webpack")];
const rollup: Command = (project) => [project.bin("rollup"), "-c"];
const vite: Command = (project) => [project.bin("vite"), "build", "-c", "vite.plugin.mjs"];

/** A build whose output imports the installed package. */
const built =
  (command: Command, entry: string): Run =>
  async (project) => {
    await project.node(command(project));
    project.dropSources();
    await project.node([`out/${entry}`]);
  };

/** A build whose output holds everything. */
const bundled =
  (command: Command, entry: string): Run =>
  async (project) => {
    await project.node(command(project));
    await project.runAlone(entry);
  };

/** Starts with a wrong type, and mends it. */
const watched =
  (command: Command, entry: string): Run =>
  async (project) => {
    const wrong = Project.WRONG_NAME;
    const mend = project.breakType();
    const output = () => project.read(`out/${entry}`);
    await project.during([...command(project), "--watch"], async (until) => {
      await until("the first build", () => output().includes(wrong));
      // A bundler may start to watch only after its first build is on disk.
      await sleep(2000);
      mend();
      await until("a second build", () => output().includes("report.json") && !output().includes(wrong));
      // The file may still be half written.
      await sleep(1000);
    });
    project.dropSources();
    await project.node([`out/${entry}`]);
  };

const experimental = { experimentalDecorators: true, emitDecoratorMetadata: true };

/** Under both kinds of decorator. */
const bothModes = (row: Row): Row[] => [
  row,
  {
    ...row,
    name: `${row.name}, experimentalDecorators`,
    compilerOptions: { ...row.compilerOptions, ...experimental },
  },
];

const forJest = { workspace: "typescript5", compilerOptions: { isolatedModules: true }, run: jest } as const;

/** The matrix. Every row must give the report that the first one gives. */
export const rows: Row[] = [
  ...bothModes({ name: "tsx", run: tsx }),
  { name: "tsx, CommonJS", type: "commonjs", run: tsx },
  ...bothModes({ name: "vitest on Vite 7", workspace: "vite7", run: vitest() }),
  ...bothModes({ name: "vitest on Vite 8", workspace: "vite8", run: vitest("-c", "vite.plugin.mjs") }),
  { name: "vitest 5", workspace: "vitest5", runtime: "node24", run: vitest("-c", "vite.plugin.mjs") },
  ...bothModes({ name: "Jest, ES modules", ...forJest }),
  { name: "Jest, CommonJS, Node 24", ...forJest, type: "commonjs", runtime: "node24" },
  ...bothModes({ name: "tsc 7 with source maps", run: tsc }),
  ...bothModes({ name: "tsc 7 and proviso embed", run: embedded }),
  ...bothModes({ name: "proviso build, ES modules", run: built(provisoBuild, "main.js") }),
  ...bothModes({ name: "proviso build, CommonJS", type: "commonjs", run: built(provisoBuild, "main.js") }),
  {
    name: "proviso build, TypeScript 7's es2025",
    compilerOptions: { target: "es2025" },
    run: built(provisoBuild, "main.js"),
  },
  ...bothModes({ name: "esbuild, minified", run: bundled(esbuild, "main.mjs") }),
  { name: "esbuild, minified CommonJS", run: bundled(esbuildCommonJs, "main.cjs") },
  { name: "webpack with ts-loader", workspace: "typescript5", run: bundled(webpack, "main.cjs") },
  { name: "Rollup", run: built(rollup, "main.mjs") },
  { name: "Vite 8 build", workspace: "vite8", run: built(vite, "main.mjs") },
  { name: "watch: esbuild", run: watched(esbuild, "main.mjs") },
  { name: "watch: webpack", workspace: "typescript5", run: watched(webpack, "main.cjs") },
  { name: "watch: Rollup", run: watched(rollup, "main.mjs") },
  { name: "watch: Vite 8 build", workspace: "vite8", run: watched(vite, "main.mjs") },
  ...([20, 22, 24] as const).flatMap((node): Row[] => [
    { name: `Node ${node}, tsx`, runtime: `node${node}`, run: tsx },
    {
      name: `Node ${node}, proviso build`,
      runtime: `node${node}`,
      type: "commonjs",
      run: built(provisoBuild, "main.js"),
    },
  ]),
  ...bothModes({ name: "Bun", runtime: "bun", run: (project) => project.node(["src/main.ts"]) }),
  {
    name: "Deno",
    runtime: "deno",
    run: (project) => project.node(["run", "-A", "--sloppy-imports", "src/main.ts"]),
  },
];
