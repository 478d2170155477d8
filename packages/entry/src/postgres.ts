import "./index.ts";

export * from "@proviso/postgres";
