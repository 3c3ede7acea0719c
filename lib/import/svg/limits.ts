/** How large a document may be. Each limit holds after entities and all references are expanded. */

import { ShutterlineError } from "../../support/errors.ts";
import { MAX_DEPTH } from "../../support/limits.ts";

const MAX_MEGABYTES = 64;
export const MAX_BYTES = MAX_MEGABYTES * 2 ** 20;
const MAX_NODES = 1_000_000;

/** `when` ends the complaint, as in " once its entities are expanded". */
export function checkSize(bytes: number, when = ""): void {
  if (bytes <= MAX_BYTES) return;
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

const MAX_MEGAPIXELS = 40;
const MAX_PRIMITIVES = 256;
const MAX_DOCUMENT_DEPTH = 8;

/** What a layer counts for in nodes: that of a pattern, or each step of a filter. */
export const LAYER_WEIGHT = 50;

/** What a document, and all that are embedded in it, may unpack. */
export class Allowance {
  #bytes = 0;
  #pixels = 0;
  #nodes = 0;

  get bytesLeft(): number {
    return Math.max(1, MAX_BYTES - this.#bytes);
  }

  spendBytes(count: number): void {
    checkSize(this.#bytes += count, " once it is unpacked");
  }

  spendPixels(count: number): void {
    if ((this.#pixels += count) <= MAX_MEGAPIXELS * 1e6) return;
    throw new ShutterlineError(`its images have more than ${MAX_MEGAPIXELS} megapixels; make them smaller`);
  }

  spendNodes(count: number): void {
    checkCount(this.#nodes += count, " once its references are expanded");
  }
}

export function checkPrimitives(count: number): void {
  if (count > MAX_PRIMITIVES) throw new ShutterlineError(`it has a filter of more than ${MAX_PRIMITIVES} primitives`);
}

export function checkEmbedding(depth: number): void {
  if (depth > MAX_DOCUMENT_DEPTH) {
    throw new ShutterlineError(`its SVG images are nested more than ${MAX_DOCUMENT_DEPTH} deep`);
  }
}
