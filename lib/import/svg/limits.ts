/** How large a document may be. Each limit holds after entities, `use` and clip paths are expanded. */

import { ShutterlineError } from "../../support/errors.ts";
import { MAX_DEPTH } from "../../support/limits.ts";

const MAX_MEGABYTES = 64;
const MAX_NODES = 1_000_000;

/** `when` ends the complaint, as in " once its entities are expanded". */
export function checkSize(bytes: number, when = ""): void {
  if (bytes <= MAX_MEGABYTES * 2 ** 20) return;
  throw new ShutterlineError(`it is larger than ${MAX_MEGABYTES} MB${when}; simplify it or split it`);
}

export function checkCount(nodes: number, when = ""): void {
  if (nodes <= MAX_NODES) return;
  throw new ShutterlineError(`it has more than a million nodes${when}; simplify it or split it`);
}

/** `what` is plural, as in "elements". */
export function checkDepth(levels: number, what: string): void {
  if (levels > MAX_DEPTH) throw new ShutterlineError(`its ${what} are nested more than ${MAX_DEPTH} levels deep`);
}
