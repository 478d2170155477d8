export { configured } from "./config.ts";
export { loader } from "./loader.ts";
