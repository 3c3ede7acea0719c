/** The values of the properties of the nodes that a walk drew, so that two walks that disagree can say where. */

import { hashOf } from "../../support/hash.ts";
import { same } from "../../support/same.ts";
import { Node } from "../node.ts";
import { read, varies } from "../track.ts";

export class Readings {
  /** By place and property, as a message names them. */
  readonly #values = new Map<string, unknown>();

  /** Nodes beyond the first `room` are left out. */
  constructor(private room = Infinity) {}

  note(place: () => string, { tracks, given }: Pick<Node, "tracks" | "given">, time: number): void {
    if (this.room-- <= 0) return;
    const prefix = place();
    for (const key in tracks) {
      if (!varies(tracks[key]) && !(key in given)) continue;
      try {
        this.#values.set(`${prefix}${key}`, withoutNodes(read(tracks[key], time)));
      } catch {
        // A property that drawing had no need of, such as a hidden node's, need not make sense.
      }
    }
  }

  /** The place and name of the first property that has another value in `other`. */
  firstDifference(other: Readings): string | undefined {
    for (const [name, value] of this.#values) {
      const theirs = other.#values.get(name);
      if (theirs !== undefined && !same(value, theirs) && digestOf(value) !== digestOf(theirs)) return name;
    }
  }

  /** For another thread to compare. */
  digests(): Map<string, string> {
    return new Map([...this.#values].map(([name, value]) => [name, digestOf(value)]));
  }
}

/** The nodes within a value are noted when they are drawn, so here they count by type alone. */
function withoutNodes(value: unknown): unknown {
  if (value instanceof Node) return value.type;
  return Array.isArray(value) && typeof value[0] !== "number" ? value.map(withoutNodes) : value;
}

function digestOf(value: unknown): string {
  try {
    return hashOf(value);
  } catch {
    // It refers to itself, as a font's tables may.
    return "";
  }
}
