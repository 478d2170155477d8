import { expect, test } from "vitest";
import { saysTooLong } from "./failure.ts";

test.each([
  [413, [], true],
  [400, ["invalid_request_error", "prompt is too long: 9 tokens > 8 maximum"], true],
  [400, ["input length and `max_tokens` exceed context limit: 9 + 1 > 8"], true],
  [400, ["The input token count (9) exceeds the maximum number of tokens allowed (8)."], true],
  [undefined, ["context_length_exceeded", undefined], true],
  [400, ["max_tokens: 9 > 8, which is the maximum allowed number of output tokens"], false],
  [400, ["Unknown parameter: 'tools[0].search_context_size'."], false],
  [429, ["Too many tokens."], false],
  [undefined, ["throttlingException", "Too many tokens."], false],
  [undefined, ["Too many tokens, please wait before trying again."], false],
])("with the status %s, %j means a prompt that is too long: %s", (status, words, expected) => {
  expect(saysTooLong(status, words)).toBe(expected);
});
