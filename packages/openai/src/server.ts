/** Where a provider's server is, how to be let in, and what to say when it fails. */
export interface Server {
  /** Its name in a sentence. */
  title: string;
  /** The function that makes its models. */
  maker: string;
  /** The environment variables that may hold its key. */
  keyVariables: readonly string[];
  needsKey?: boolean;
  /** Where it is, unless the options say. Read at the first request. */
  baseURL?(): string;
  /** Whether the SDK's own environment variables are meant for it. */
  isOpenAI?: boolean;
  /** What to do when no connection can be made. */
  unreachable?: string;
  /** What else can be done about a prompt that is too long. */
  tooLong?: string;
  /** What to do about a 404. */
  notFound?: string;
}
