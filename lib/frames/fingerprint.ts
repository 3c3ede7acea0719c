/** What a frame would draw, as hashes. Equal hashes mean equal pixels, whatever the scene's source text says. */

import { hashOf } from "../support/hash.ts";
import { VERSION } from "../support/version.ts";
import { shotAt } from "./auto_samples.ts";
import type { Moment } from "./jobs.ts";
import { type Plan, type Shot, timeOfFrame } from "../render/plan.ts";
import type { Pool } from "../threads/job_runner.ts";
import type { Started } from "../render/source.ts";

/** For each batch, two words for each tile. */
export type TileHashes = readonly Int32Array[];

/** Comparing two frames costs as much as evaluating one, so it must save drawing a third of the tiles. */
export function isWorthKeeping(tiles: Uint8Array): boolean {
  return 3 * tiles.filter(Boolean).length >= tiles.length;
}

export async function printOf(plan: Plan, frame: number, started: Started): Promise<FramePrint> {
  const time = timeOfFrame(plan, frame);
  return new FramePrint(time, await shotAt(plan, time, started), started);
}

export class FramePrint {
  readonly #evaluator: Pool;
  readonly #moment: Moment;
  #glance: Promise<Int32Array> | undefined;
  #hashes: Promise<TileHashes> | undefined;

  constructor(readonly time: number, readonly shot: Shot, { evaluator, scene }: Started) {
    this.#evaluator = evaluator;
    this.#moment = { scene, shot, time };
  }

  get isHashed(): boolean {
    return this.#hashes !== undefined;
  }

  /** Takes the hashes that drawing the frame gave, which saves evaluating it again. */
  adopt(hashes: TileHashes): void {
    this.#hashes ??= Promise.resolve(hashes);
  }

  /** The hashes hold the geometry, paints and assets. The rest is added here. */
  async full(): Promise<string> {
    const { view: { width, height }, pattern: { dx, dy }, background, averaging, engine, filter, dither, adaptive } =
      this.shot;
    return hashOf([
      VERSION,
      width,
      height,
      dx,
      dy,
      background,
      averaging,
      engine,
      filter,
      dither,
      adaptive,
      await this.#whole(),
    ]);
  }

  /** Whether one sample of each shows enough of the two frames to be the same. */
  async resembles(other: FramePrint): Promise<boolean> {
    if (this.shot !== other.shot) return false;
    const [mine, theirs] = await Promise.all(
      [this, other].map((print) => print.#glance ??= print.#evaluator.run("glance", print.#moment)),
    );
    const drawnOn = agreement([mine], [theirs]).filter((same, tile) => !same || mine[2 * tile] !== 0);
    return isWorthKeeping(drawnOn);
  }

  /** 1 for each tile that is the same in both. */
  async tilesShared(other: FramePrint): Promise<Uint8Array | undefined> {
    return this.shot === other.shot ? agreement(...await Promise.all([this.#whole(), other.#whole()])) : undefined;
  }

  #whole(): Promise<TileHashes> {
    return this.#hashes ??= this.#evaluator.run("hash", this.#moment);
  }
}

function agreement(one: TileHashes, other: TileHashes): Uint8Array {
  const agrees = (at: number): boolean => one.every((words, batch) => words[at] === other[batch][at]);
  return Uint8Array.from({ length: one[0].length / 2 }, (_, tile) => Number(agrees(2 * tile) && agrees(2 * tile + 1)));
}
