import { mock, run, step } from "proviso";
import { expectTypeOf } from "vitest";

const draft = step((name: string) => `Write to ${name}.`, { label: "draft" });

mock(draft, (name, { prompt }) => {
  expectTypeOf([name, prompt]).toEqualTypeOf<string[]>();
  return prompt;
});

run(draft, { mocks: { draft: (_name, { prompt }) => expectTypeOf(prompt).toEqualTypeOf<string>() } });
run(draft, { mocks: { draft: (name: string) => name } });
run(draft, { mocks: {} as Record<string, unknown> });
