import assert from "node:assert/strict";
import type { Check, Context } from "./check.ts";
import { Project, type Setup } from "./project.ts";

const PACKAGES = {
  "@nestjs/cli": "12.0.15",
  "@nestjs/common": "12.6.3",
  "@nestjs/core": "12.6.3",
  "@nestjs/platform-express": "12.6.3",
  "@nestjs/swagger": "12.1.3",
  "@swc/cli": "0.8.2",
  "@swc/core": "1.16.31",
  "@types/node": "20.19.43",
  "reflect-metadata": "0.2.2",
  rxjs: "7.8.2",
};

const compilerOptions = {
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  sourceMap: true,
  removeComments: true,
  outDir: "dist",
  paths: { "@shop/*": ["./src/*"] },
};

/** The fixture service in a Nest app that has a path alias, an asset and Swagger's plugin. */
async function app({ installs }: Context, type: Setup["type"], more = {}): Promise<Project> {
  const setup = { type, compilerOptions: { ...compilerOptions, ...more } };
  const project = Project.fixture(await installs.apart("nest-cli", PACKAGES), setup);
  project.overlay("nest");
  return project;
}

const originsIn = (printed: string) => printed.match(/(?<=Listening on )\S+(?=\n)/g) ?? [];
const get = async (url: string) => (await fetch(url)).text();

const built = (builder: string, type: Setup["type"], ...flags: string[]): Check => ({
  name: `Nest CLI, build with ${builder}`,
  async check(context) {
    const project = await app(context, type);
    await project.node([project.bin("@nestjs/cli", "nest"), "build", "--builder", builder, ...flags]);
    await project.node([project.bin("proviso"), "embed"]);
    project.dropSources();
    await project.during(["dist/main.js"], async (until) => {
      const origin = await until("Nest to listen", (printed) => originsIn(printed)[0]);
      await context.checkReport(await get(`${origin}/report`));
      assert.equal(await get(`${origin}/greeting`), "Hello.\n");
      const { components } = JSON.parse(await get(`${origin}/docs-json`));
      assert.deepEqual(components.schemas.NoteDto.properties, { text: { type: "string" } });
    });
  },
});

const watched = (builder: string, type: Setup["type"], more?: object): Check => ({
  name: `Nest CLI, start --watch with ${builder}`,
  async check(context) {
    const project = await app(context, type, more);
    const mend = project.breakType();
    const command = [project.bin("@nestjs/cli", "nest"), "start", "--watch", "--builder", builder];
    await project.during(command, async (until) => {
      const reportWhere = (isWanted: (report: string) => boolean) =>
        until("a report", async (printed) => {
          // A server may be stopped at any moment, to be started again.
          const report = await get(`${originsIn(printed).at(-1)}/report`).catch(() => "");
          return report !== "" && isWanted(report) && report;
        });
      await reportWhere((report) => report.includes(Project.WRONG_NAME));
      mend();
      await context.checkReport(await reportWhere((report) => !report.includes(Project.WRONG_NAME)));
    });
  },
});

export const nestCliChecks: Check[] = [
  built("tsc", "module"),
  // Under swc, Swagger's plugin runs only with the type check.
  built("swc", "commonjs", "--type-check"),
  watched("tsc", "commonjs"),
  // Nest starts the app again only if swc's JavaScript differs, as it does for a type when the map is inside it.
  watched("swc", "module", { sourceMap: undefined, inlineSourceMap: true }),
];
