/** What a frame would draw, as hashes. Equal hashes mean equal pixels, whatever the scene's source text says. */

import { passCount } from "../sampling/pattern.ts";
import { hashOf } from "../support/hash.ts";
import { VERSION } from "../support/version.ts";
import { shotAt } from "./auto_samples.ts";
import type { Moment } from "./jobs.ts";
import { type Plan, type Shot, timeOfFrame } from "./plan.ts";
import type { Pool } from "./pool.ts";
import type { Started } from "./source.ts";

/** For each pass, two words for each band of rows. */
export type BandHashes = readonly Int32Array[];

/** Comparing two frames costs as much as evaluating one, so it must save drawing a third of the bands. */
export function isWorthKeeping(bands: Uint8Array): boolean {
  return 3 * bands.filter(Boolean).length >= bands.length;
}

export async function printOf(plan: Plan, frame: number, started: Started): Promise<FramePrint> {
  const time = timeOfFrame(plan, frame);
  return new FramePrint(time, await shotAt(plan, time, started), started);
}

export class FramePrint {
  readonly #evaluator: Pool;
  readonly #moment: Moment;
  #glance: Promise<Int32Array> | undefined;
  #hashes: Promise<BandHashes> | undefined;

  constructor(readonly time: number, readonly shot: Shot, { evaluator, scene }: Started) {
    this.#evaluator = evaluator;
    this.#moment = { scene, shot, time };
  }

  get isHashed(): boolean {
    return this.#hashes !== undefined;
  }

  /** Takes the hashes that drawing the frame gave, which saves evaluating it again. */
  adopt(hashes: BandHashes): void {
    this.#hashes ??= Promise.resolve(hashes);
  }

  /** The hashes hold the geometry, paints and assets. The rest is added here. */
  async full(): Promise<string> {
    const { view: { width, height }, pattern: { dx, dy }, background, averaging, engine, filter } = this.shot;
    return hashOf([VERSION, width, height, dx, dy, background, averaging, engine, filter, await this.#whole()]);
  }

  /** Whether one sample of each shows enough of the two frames to be the same. */
  async resembles(other: FramePrint): Promise<boolean> {
    if (this.shot !== other.shot) return false;
    const [mine, theirs] = await Promise.all(
      [this, other].map((print) => print.#glance ??= print.#evaluator.run("glance", print.#moment)),
    );
    const drawnOn = agreement([mine], [theirs]).filter((same, band) => !same || mine[2 * band] !== 0);
    return isWorthKeeping(drawnOn);
  }

  /** 1 for each band that is the same in both. */
  async bandsShared(other: FramePrint): Promise<Uint8Array | undefined> {
    return this.shot === other.shot ? agreement(...await Promise.all([this.#whole(), other.#whole()])) : undefined;
  }

  #whole(): Promise<BandHashes> {
    const passes = Array.from({ length: passCount(this.shot.pattern) }, (_, pass) => pass);
    return this.#hashes ??= this.#evaluator.run("hash", { ...this.#moment, passes });
  }
}

function agreement(one: BandHashes, other: BandHashes): Uint8Array {
  const agrees = (at: number): boolean => one.every((words, pass) => words[at] === other[pass][at]);
  return Uint8Array.from({ length: one[0].length / 2 }, (_, band) => Number(agrees(2 * band) && agrees(2 * band + 1)));
}
