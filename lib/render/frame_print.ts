/** What a frame would draw, as a hash. Equal fingerprints mean equal pixels, whatever the scene's source text says. */

import { passCount } from "../sampling/pattern.ts";
import { hashOf } from "../support/hash.ts";
import { VERSION } from "../support/version.ts";
import type { Shot } from "./plan.ts";

/** The hash of each pass's display list, when it is cut short to `sampleLimit` samples. */
export type HashSource = (time: number, passes: readonly number[], sampleLimit?: number) => Promise<string[]>;

export class FramePrint {
  readonly #shot: Shot;
  readonly #hashesOf: HashSource;
  #glance: Promise<string[]> | undefined;
  #hashes: Promise<string[]> | undefined;

  constructor(readonly time: number, shot: Shot, hashesOf: HashSource) {
    this.#shot = shot;
    this.#hashesOf = hashesOf;
  }

  /** Takes the hashes that drawing the frame gave, which saves evaluating it again. */
  adopt(hashes: string[]): void {
    this.#hashes ??= Promise.resolve(hashes);
  }

  /** The lists hold the geometry, paints, assets and sample offsets. The rest is added here. */
  async full(): Promise<string> {
    const { view: { width, height }, pattern, background, averaging, engine, filter } = this.#shot;
    this.#hashes ??= this.#hashesOf(this.time, Array.from({ length: passCount(pattern) }, (_, pass) => pass));
    return hashOf([VERSION, width, height, background, averaging, engine, filter, await this.#hashes]);
  }

  /** One sample is enough to tell most frames apart, at a fraction of the cost. */
  async equals(other: FramePrint): Promise<boolean> {
    const glanceAt = (print: FramePrint): Promise<string[]> => print.#glance ??= print.#hashesOf(print.time, [0], 1);
    const [[mine], [theirs]] = await Promise.all([glanceAt(this), glanceAt(other)]);
    return mine === theirs && new Set(await Promise.all([this.full(), other.full()])).size === 1;
  }
}
