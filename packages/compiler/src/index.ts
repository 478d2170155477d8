export { createTypeReader, type TypeReaderOptions, typeReader } from "./reader/type-reader.ts";
