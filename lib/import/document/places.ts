/** Property paths, such as `children[2].points.keyframes[1]`, in messages. */

import { tooDeep } from "../../scene/node.ts";
import { show, ShutterlineError } from "../../support/errors.ts";
import { MAX_DEPTH } from "../../support/limits.ts";

/** Where a value lies in a document. */
export interface Place {
  readonly path: string;
  /** How many nodes it is inside. */
  readonly depth: number;
}

export const TOP: Place = { path: "", depth: 0 };

export function member({ path, depth }: Place, key: string): Place {
  return { path: path === "" ? key : `${path}.${key}`, depth };
}

export function item({ path, depth }: Place, index: number): Place {
  return { path: `${path}[${index}]`, depth };
}

/** The place of the properties of the node at `path`. */
export function insideNode({ path, depth }: Place): Place {
  if (depth > MAX_DEPTH) throw new ShutterlineError(`${path.split(".", 3).join(".")}…: ${tooDeep().message}`);
  return { path, depth: depth + 1 };
}

/** Runs a check on data, which unlike a script's values may hide `toString` behind a key of that name. */
export function checkAt<T>({ path }: Place, value: unknown, check: (value: unknown, name: string) => T): T {
  try {
    return check(value, path);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    throw new ShutterlineError(`${path} is ${show(value)} of a kind that does not belong there`, { cause: error });
  }
}
