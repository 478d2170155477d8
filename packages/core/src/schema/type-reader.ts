import { Installed } from "../base/installed.ts";
import type { TypeReader } from "./extraction.ts";

export const installedTypeReader = new Installed<TypeReader>();
