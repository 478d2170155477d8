// What the provider adapters share. None of it is public.
export { callIds, portableName, readArguments, readCall } from "./calls.ts";
export { closedSchemas, noted } from "./closed-schema.ts";
export {
  type ConnectionOptions,
  checkModelOptions,
  noApiKey,
  readApiKey,
  secretsOf,
  TOOL_LIST,
} from "./connection.ts";
export { extraBodyRule, withExtras } from "./extras.ts";
export {
  endedEarly,
  type Failure,
  isMisreading,
  malformed,
  SPEND_LIMIT,
  saysTooLong,
  textIn,
  toModelError,
} from "./failure.ts";
export { Fold } from "./fold.ts";
export { asReported, isReported } from "./telemetry.ts";
export { transcriptFor, wellFormed } from "./transcript.ts";
