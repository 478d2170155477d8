// What the provider adapters share. None of it is public.
export { callIds, readArguments } from "./calls.ts";
export { closedSchemas, noted } from "./closed-schema.ts";
export {
  type ConnectionOptions,
  checkModelOptions,
  noApiKey,
  readApiKey,
  secretsOf,
  TOOL_LIST,
} from "./connection.ts";
export { endedEarly, type Failure, PROMPT_TOO_LONG, SPEND_LIMIT, toModelError } from "./failure.ts";
export { Fold } from "./fold.ts";
export { transcriptFor, wellFormed } from "./transcript.ts";
