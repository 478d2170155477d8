import type { Program, Work } from "./program.ts";

/** The smallest program that still fails, of those that can be reached by taking one thing out at a time. */
export async function shrink(
  program: Program,
  fails: (program: Program) => Promise<boolean>,
): Promise<Program> {
  for (const smaller of smallerPrograms(program)) if (await fails(smaller)) return shrink(smaller, fails);
  return program;
}

function* smallerPrograms(program: Program): Generator<Program> {
  const { host, work, mishaps, seed } = program;
  for (const fewer of withoutOne(mishaps)) yield { ...program, mishaps: fewer };
  for (const name of ["second", "redact", "batch"] as const)
    if (name in program)
      yield Object.fromEntries(Object.entries(program).filter(([key]) => key !== name)) as Program;
  if (host !== "run") yield { ...program, host: "run" };
  for (const smaller of smallerWorks(work)) {
    yield { ...program, work: smaller };
    // With less work before it, a mishap must come sooner to meet the same moment.
    for (const [at, mishap] of mishaps.entries())
      for (let sooner = mishap.at - 1; sooner >= 0; sooner--)
        yield { ...program, work: smaller, mishaps: mishaps.with(at, { ...mishap, at: sooner }) };
  }
  if (seed !== 0) yield { ...program, seed: 0 };
}

function* smallerWorks(work: Work): Generator<Work> {
  if ("wrap" in work) {
    yield work.work;
    for (const smaller of smallerWorks(work.work)) yield { ...work, work: smaller };
  } else if ("join" in work) {
    const { works } = work;
    yield* works;
    if (works.length > 2) for (const fewer of withoutOne(works)) yield { ...work, works: fewer };
    for (const [at, part] of works.entries())
      for (const smaller of smallerWorks(part)) yield { ...work, works: works.with(at, smaller) };
  } else if ("ways" in work) {
    const { ways, acts } = work;
    if (ways.length > 1) for (const fewer of withoutOne(ways)) yield { ways: fewer, acts };
    for (const fewer of withoutOne(acts)) yield { ways, acts: fewer };
    for (const [at, way] of ways.entries()) if (way !== "step") yield { ways: ways.with(at, "step"), acts };
  }
}

function withoutOne<T>(items: readonly T[]): T[][] {
  return items.map((_, at) => items.toSpliced(at, 1));
}
