import { buildProject, watchProject } from "@proviso/compiler";

/** `proviso build`. */
export function build({ project, watch }: { project: string; watch?: boolean }): void {
  const report = (errors: string[]) => {
    for (const error of errors) console.error(error);
    if (watch)
      console.log(errors.length > 0 ? "Not built. Watching for changes." : "Built. Watching for changes.");
    else process.exitCode = errors.length > 0 ? 1 : 0;
  };
  if (watch) watchProject(project, report);
  else report(buildProject(project));
}
