import { buildProject, embedSchemas, watchProject } from "@proviso/compiler";

/** `proviso build`. */
export function build({
  project,
  watch,
  verify,
}: {
  project: string;
  watch?: boolean;
  verify: boolean;
}): void {
  const reportAndWait = (errors: string[]) => {
    for (const error of errors) console.error(error);
    console.log(errors.length > 0 ? "Not built. Watching for changes." : "Built. Watching for changes.");
  };
  if (watch) watchProject(project, reportAndWait, { verify });
  else report(buildProject(project, { verify }));
}

/** `proviso embed`. */
export function embed(folder: string): void {
  report(embedSchemas(folder));
}

function report(errors: string[]): void {
  for (const error of errors) console.error(error);
  process.exitCode = errors.length > 0 ? 1 : 0;
}
