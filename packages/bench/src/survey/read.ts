// The process whose cost is measured: it reads the types of the files that it is given, and so fills the cache.
import { staticMethods } from "@proviso/compiler";

for (const file of process.argv.slice(2)) staticMethods(file);
