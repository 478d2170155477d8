import { Recent } from "../base/recent.ts";

const MOST_LABELS = 10_000;

/**
 * The latest labels that the program has given to calls. A plan cannot see a step that a function awaits, so this is
 * how a mock of one that was never reached is told from a misspelt mock.
 */
export const knownLabels = new Recent<true>(MOST_LABELS);
