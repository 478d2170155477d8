// `withProviso` hands Next.js the path of this file.
export { loader as default } from "@proviso/next";
