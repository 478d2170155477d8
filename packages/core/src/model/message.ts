/** Text from the user or the model. */
export interface TextPart {
  type: "text";
  text: string;
  /** It was made from text that an `untrusted` tool gave. */
  untrusted?: boolean;
  /** If it is given, `grounded` trusts no more of the text than this. */
  trusted?: string[];
}

/** An image or a PDF. */
export interface FilePart {
  type: "file";
  mediaType: "image/png" | "image/jpeg" | "image/gif" | "image/webp" | "application/pdf";
  /** Base64. */
  data: string;
  name?: string;
}

/** The model's request to run a tool. */
export interface ToolCallPart {
  type: "tool_call";
  id: string;
  name: string;
  /** As the model sent them: not yet repaired or validated. */
  arguments: unknown;
  /** The strings in `arguments` that the model wrote as numbers, which JavaScript would have rounded. */
  unquoted?: string[];
}

/** The answer to one tool call. Its text is never empty. */
export interface ToolResultPart {
  type: "tool_result";
  callId: string;
  text: string;
  isError: boolean;
  /** The images and PDFs in the result. `text` has a numbered mark for each. */
  files?: FilePart[];
  /** It came from an `untrusted` tool, or has an `@untrusted` field. */
  untrusted?: boolean;
  /** If it is given, `grounded` trusts these texts of the result and no others. */
  trusted?: string[];
}

/** A prompt, a correction, or the results of one turn's tool calls. */
export interface UserMessage {
  role: "user";
  content: (TextPart | FilePart | ToolResultPart)[];
  /** A model wrote it, in place of earlier messages. It is not the user's own words. */
  summary?: boolean;
  /** It tells the model what came of a call that had waited. It is not the user's own words. */
  notice?: boolean;
}

/** One reply of the model. */
export interface AssistantMessage {
  role: "assistant";
  content: (TextPart | ToolCallPart)[];
  /** The reply in the provider's own form, thinking included. That provider's adapter sends it back untouched. */
  native?: {
    provider: string;
    content: unknown;
    /** A digest of all that came before it, by which the adapter tells whether signed thinking still holds. */
    seal?: string;
    /** The provider's sandbox, in which a server tool's call may still be running. */
    container?: string;
  };
}

/** An entry in a transcript. Messages are plain JSON, and never change once appended. */
export type Message = UserMessage | AssistantMessage;
