/** The work that a render hands out. A worker has one `Jobs` object, and runs one job at a time. */

import { ENCODERS, type ImageFormat } from "../formats/encoders.ts";
import type { RgbaImage } from "../support/image.ts";
import { AreaEngine } from "../raster/area/engine.ts";
import { drainInto, Film } from "../raster/channels.ts";
import type { DisplayList } from "../raster/display_list.ts";
import type { Engine } from "../raster/engine.ts";
import { FastEngine } from "../raster/fast/engine.ts";
import { ReferenceEngine } from "../raster/reference/engine.ts";
import type { SceneFacts } from "../scene/facts.ts";
import { type WarningHandler, withWarningsTo } from "../support/warnings.ts";
import type { Shot } from "./plan.ts";
import type { Subject } from "./subject.ts";

/** The rows [top, bottom) of a frame. */
export type Rows = readonly [top: number, bottom: number];

/** Some passes of one frame, for the worker to evaluate from the scene at `url`. */
export interface Passes {
  readonly url: string;
  readonly time: number;
  readonly passes: readonly number[];
}

export interface DrawJob {
  readonly shot: Shot;
  readonly content: Passes | DisplayList[];
  readonly rows: Rows;
  /** Shared channels to add to, from the first of `rows` on; or, when these are all the passes, the final pixels. */
  readonly target: { readonly sums: Int32Array } | { readonly pixels: Int32Array };
}

export interface MergeJob {
  readonly shot: Shot;
  /** The same stretch of each shard. They are left clear. */
  readonly shards: readonly Int32Array[];
  readonly pixels: Int32Array;
}

export interface Opened {
  readonly facts: SceneFacts;
  readonly clocksRead: readonly string[];
}

/** Few enough for the sums to stay in cache between adding and resolving. */
const MERGE_PIXELS = 1 << 13;

export class Jobs {
  readonly #cancelled: Int32Array;
  readonly #onWarning: WarningHandler;
  #subject: { url: string; loaded: Subject } | undefined;
  #tools: { key: string; engine: Engine; bandSums: Int32Array } | undefined;

  /** `cancelled[0]` becomes nonzero when the render is over. `subject` is a scene that this thread holds already. */
  constructor(cancelled: Int32Array, onWarning: WarningHandler, subject?: Subject) {
    this.#cancelled = cancelled;
    this.#onWarning = onWarning;
    this.#subject = subject && { url: "", loaded: subject };
  }

  async open(url: string): Promise<Opened> {
    const { facts, clocksRead } = await this.#load(url);
    return { facts, clocksRead };
  }

  async countNodes(url: string): Promise<number> {
    return (await this.#load(url)).countNodes();
  }

  async probe({ url, shot, times }: { url: string; shot: Shot; times: readonly number[] }): Promise<string> {
    return (await this.#load(url)).probe(shot, times);
  }

  async draw({ shot, content, rows: [first, end], target }: DrawJob): Promise<void> {
    const lists = Array.isArray(content)
      ? content
      : (await this.#load(content.url)).lists(shot, content.time, content.passes);
    const { engine, bandSums } = this.#toolsFor(shot), film = new Film(shot.background, shot.averaging);
    const painters = lists.map((list) => engine.prepare(list)), { width } = shot.view;

    for (let top = first; top < end && Atomics.load(this.#cancelled, 0) === 0; top += engine.bandRows) {
      const bottom = Math.min(end, top + engine.bandRows), from = (top - first) * width, to = (bottom - first) * width;
      const sums = "sums" in target ? target.sums.subarray(4 * from, 4 * to) : bandSums;
      for (const paint of painters) paint({ top, bottom, sums, film });
      if ("pixels" in target) film.resolve(sums, shot.pattern.dx.length, target.pixels.subarray(from, to));
    }
  }

  merge({ shot, shards, pixels }: MergeJob): void {
    const film = new Film(shot.background, shot.averaging);
    for (let from = 0; from < pixels.length; from += MERGE_PIXELS) {
      const [total, ...others] = shards.map((shard) => shard.subarray(4 * from, 4 * (from + MERGE_PIXELS)));
      for (const other of others) drainInto(total, other);
      film.resolve(total, shot.pattern.dx.length, pixels.subarray(from, from + MERGE_PIXELS));
    }
  }

  async encode({ format, image }: { format: ImageFormat; image: RgbaImage }): Promise<Uint8Array> {
    const encode = await ENCODERS[format]();
    return withWarningsTo(this.#onWarning, () => encode(image));
  }

  async #load(url: string): Promise<Subject> {
    if (this.#subject?.url !== url) {
      // A worker that is only sent display lists never needs the scene layer.
      const { loadSubject } = await import("./scene_file.ts");
      this.#subject = { url, loaded: await loadSubject(url, this.#onWarning) };
    }
    return this.#subject.loaded;
  }

  #toolsFor(shot: Shot): { engine: Engine; bandSums: Int32Array } {
    const { width, height } = shot.view, key = `${shot.engine} ${shot.filter} ${width} ${height}`;
    if (this.#tools?.key !== key) {
      const engine = engineFor(shot);
      this.#tools = { key, engine, bandSums: new Int32Array(4 * width * engine.bandRows) };
    }
    return this.#tools;
  }
}

function engineFor({ view: { width, height }, engine, filter }: Shot): Engine {
  if (engine === "area") return new AreaEngine(width, height, filter);
  return engine === "fast" ? new FastEngine(width) : new ReferenceEngine(width, height);
}
