// Nothing runs this. Next's file tracing reads it, and so puts in standalone output what Proviso loads by a `require`
// that no tool can follow.
require("@keyv/sqlite");
