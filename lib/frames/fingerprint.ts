/** What a frame would draw, as hashes. Equal hashes mean equal pixels, whatever the scene's source text says. */

import { hashOf } from "../support/hash.ts";
import { VERSION } from "../support/version.ts";
import { settingsAt } from "./auto_samples.ts";
import type { FrameAt, SceneRunners } from "./jobs.ts";
import { type FrameSettings, type Plan, timeOfFrame } from "./plan.ts";

/** For each batch, two words for each tile. */
export type TileHashes = readonly Int32Array[];

/** Comparing two frames costs as much as evaluating one, so it must save drawing a third of the tiles. */
export function isWorthKeeping(tiles: Uint8Array): boolean {
  return 3 * tiles.filter(Boolean).length >= tiles.length;
}

export async function fingerprintOfFrame(plan: Plan, frame: number, runners: SceneRunners): Promise<Fingerprint> {
  const time = timeOfFrame(plan, frame);
  return new Fingerprint(time, await settingsAt(plan, time, runners), runners);
}

export class Fingerprint {
  readonly #evaluating: SceneRunners["evaluating"];
  readonly #frame: FrameAt;
  #quickHash: Promise<Int32Array> | undefined;
  #hashes: Promise<TileHashes> | undefined;

  constructor(readonly time: number, readonly settings: FrameSettings, { evaluating, scene }: SceneRunners) {
    this.#evaluating = evaluating;
    this.#frame = { scene, settings, time };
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
      this.settings;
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
  async resembles(other: Fingerprint): Promise<boolean> {
    if (this.settings !== other.settings) return false;
    const [mine, theirs] = await Promise.all(
      [this, other].map((fingerprint) =>
        fingerprint.#quickHash ??= fingerprint.#evaluating.run("quickHash", fingerprint.#frame)
      ),
    );
    const drawnOn = agreement([mine], [theirs]).filter((same, tile) => !same || mine[2 * tile] !== 0);
    return isWorthKeeping(drawnOn);
  }

  /** 1 for each tile that is the same in both. */
  async tilesShared(other: Fingerprint): Promise<Uint8Array | undefined> {
    return this.settings === other.settings
      ? agreement(...await Promise.all([this.#whole(), other.#whole()]))
      : undefined;
  }

  #whole(): Promise<TileHashes> {
    return this.#hashes ??= this.#evaluating.run("hash", this.#frame);
  }
}

function agreement(one: TileHashes, other: TileHashes): Uint8Array {
  const agrees = (at: number): boolean => one.every((words, batch) => words[at] === other[batch][at]);
  return Uint8Array.from({ length: one[0].length / 2 }, (_, tile) => Number(agrees(2 * tile) && agrees(2 * tile + 1)));
}
