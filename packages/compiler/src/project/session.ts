import { dirname } from "node:path";
import { type TS, ts } from "../typescript.ts";
import { areUnchanged, type Dependencies, isInstalled, noted, readTracked } from "./dependencies.ts";
import { projectOf } from "./tsconfig.ts";

/** A server reads its types in a burst, and should not hold whole programs for the rest of its life. */
const IDLE_MS = 2000;

/** Something that was worked out from files, with those files. */
export interface Tracked<T> {
  value: T;
  dependencies: Dependencies;
}

/** Parsed files, by name and settings, each with the hash of its text. */
type Parsed = Map<string, { hash: string; source: TS.SourceFile }>;

/** Sessions that overlap share their parsed files, which are freed with the last of them. */
let lastParsed: WeakRef<Parsed> | undefined;

/** What the compilations of one burst share: each file is read, each import resolved and each tsconfig parsed once. */
export class Session {
  /** The project's own files that were read or looked for. Installed packages are taken to stay as they are. */
  readonly seen: Dependencies = {};
  /** Parsing is most of a compilation, and the files of one project import much the same things. */
  readonly parsed: Parsed = lastParsed?.deref() ?? new Map();
  readonly #files = new Map<string, ReturnType<typeof readTracked>>();
  readonly #remembered = new Map<string, unknown>();

  constructor() {
    lastParsed = new WeakRef(this.parsed);
  }

  read(file: string, dependencies: Dependencies): string | undefined {
    if (!this.#files.has(file)) this.#files.set(file, readTracked(file));
    return noted(file, this.#files.get(file), dependencies);
  }

  /** What `make` gave the first time that it was asked for under this key. */
  once<T>(key: string, make: () => T): T {
    if (!this.#remembered.has(key)) this.#remembered.set(key, make());
    return this.#remembered.get(key) as T;
  }

  /** The project that `file` belongs to. */
  projectOf(file: string): Tracked<TS.ParsedCommandLine> {
    const nearest = ts.findConfigFile(dirname(file), ts.sys.fileExists);
    const known = this.once(`projects ${nearest}`, (): Tracked<TS.ParsedCommandLine>[] => []);
    const found = known.find(({ value }) => value.fileNames.includes(file));
    if (found)
      return { value: found.value, dependencies: { ...found.dependencies, ...absentConfigs(file, nearest) } };
    const dependencies: Dependencies = {};
    const project = { value: projectOf(file, dependencies), dependencies };
    known.push(project);
    return project;
  }

  /** Notes files whose change must end the session. */
  dependOn(dependencies: Dependencies): void {
    for (const file in dependencies) if (!isInstalled(file)) this.seen[file] = dependencies[file] ?? null;
  }
}

/** The places between a file and its tsconfig where a new one would take over. */
function absentConfigs(file: string, nearest: string | undefined): Dependencies {
  const absent: Dependencies = {};
  for (
    let folder = dirname(file);
    nearest && folder.length > dirname(nearest).length;
    folder = dirname(folder)
  )
    absent[`${folder}/tsconfig.json`] = null;
  return absent;
}

/**
 * Gives a function that gives the current session. One ends when it lies idle, or when a file that it saw changes.
 * @param isBuild Files are expected to change, at any moment, and to be read again after that.
 */
export function sessions({ isBuild = false } = {}): () => Session {
  let current: Session | undefined;
  let timer: NodeJS.Timeout | undefined;
  let isChecked = false;
  return () => {
    if (!current || (!isChecked && !areUnchanged(current.seen))) current = new Session();
    // A toolset reads all its classes without a pause, and looking at every file again for each would be slow.
    isChecked = !isBuild;
    void Promise.resolve().then(() => {
      isChecked = false;
    });
    clearTimeout(timer);
    timer = setTimeout(() => {
      // A build's new session holds on to the parsed files, for the next change.
      current = isBuild ? new Session() : undefined;
    }, IDLE_MS);
    timer.unref?.();
    return current;
  };
}
