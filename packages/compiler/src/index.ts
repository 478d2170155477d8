export { buildProject, watchProject } from "./build/build-project.ts";
export { embedSchemas } from "./build/embed.ts";
export { MAY_NEED_SCHEMAS } from "./build/insertions.ts";
export { lowerDecorators } from "./build/lower-decorators.ts";
export { renameRequire } from "./build/rename-require.ts";
export { isSource, transform } from "./build/transform.ts";
export { type StaticMethod, staticMethods } from "./reader/static-reader.ts";
export { createTypeReader, type TypeReaderOptions, typeReader } from "./reader/type-reader.ts";
export { loadCompiler, type TS } from "./typescript.ts";
