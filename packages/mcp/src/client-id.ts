/** Proviso's client sends a random id in this header, by which Proviso's server knows it again without a session. */
export const CLIENT_ID_HEADER = "proviso-client-id";
