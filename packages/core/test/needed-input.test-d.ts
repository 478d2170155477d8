// Checked by `npm run typecheck`, and never run.
import {
  type Call,
  cache,
  each,
  mock,
  parallel,
  pipe,
  type RunOptions,
  resolve,
  retry,
  run,
  step,
  task,
  type Work,
} from "proviso";
import { expectTypeOf } from "vitest";

const model = "a:b";
const sort = step((email: string) => `Sort: ${email}`);
const total = task("total", (order: { cents: number }) => order.cents);

// @ts-expect-error The input is missing.
resolve(sort);
// @ts-expect-error The input is missing.
run(sort, { model });
// @ts-expect-error The input is missing.
resolve(retry(pipe(total, String)), { model, approve: ({ name }) => name === "" });
// @ts-expect-error The list is missing.
resolve(each(step("Translate.")), { model });
// @ts-expect-error The input is missing.
resolve((cents: number) => cents + 1);
// @ts-expect-error The mock reads the input.
resolve(mock(sort, (email) => email.trim()));

// It is given, or may be.
expectTypeOf(await resolve(total, { input: { cents: 1 } })).toEqualTypeOf<number>();
expectTypeOf(await resolve((cents: number) => [cents], { input: 1 })).toEqualTypeOf<number[]>();
declare const options: RunOptions<string>;
declare const loose: ReturnType<typeof JSON.parse>;
resolve(sort, options);
resolve(sort, { ...options, model });
resolve(sort, loose);
resolve(loose);
resolve<string, string>(sort, { input: "" });

// It is not needed.
expectTypeOf(await resolve(async () => 1)).toEqualTypeOf<number>();
resolve(step("Greet."));
resolve(step((name?: string) => `Greet ${name}.`));
resolve(parallel([step("One."), () => 2]), { model });
resolve(sort, { mocks: { sort: "billing" } });
resolve(mock(sort, "billing"));
resolve(
  pipe(
    mock(sort, () => "billing"),
    sort,
  ),
);
resolve(cache(mock(sort, "billing"), { key: (email) => email.trim() }), { input: "" });

// Generic code cannot know.
export const bare = <T, Input>(work: Work<T, Input>): Promise<T> => resolve(work, { model });
export const called = <T, Input>(call: Call<T, Input>) => run(call);
export const passed = <T, Input, O extends RunOptions<Input>>(call: Call<T, Input>, given: O) =>
  run(call, given);
export const fed = <T, Input extends string>(call: Call<T, Input>, input: Input) => resolve(call, { input });
export const mocked = <T, Input>(call: Call<T, Input>, value: T): Call<T, Input> => mock(call, value);
export const all = (calls: Call<number>[]): Promise<number[]> =>
  Promise.all(calls.map((call) => resolve(call)));
export const forwarded = (...args: Parameters<typeof run>) => run(...args);
