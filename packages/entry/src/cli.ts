#!/usr/bin/env node
import { main } from "@proviso/cli";
import manifest from "../../../package.json" with { type: "json" };
import "./index.ts";

await main(manifest.version);
