export * from "@proviso/testing";
