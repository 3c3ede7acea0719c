/** The work that a render hands out. A worker has one `Jobs` object, and runs one job at a time. */

import { ENCODERS, type ImageFormat } from "../formats/encoders.ts";
import { type StepName, STEPS } from "../formats/movies/steps.ts";
import type { Parameter } from "../options/params.ts";
import type { RgbaImage } from "../support/image.ts";
import { hashBands } from "../raster/band_hashes.ts";
import { drainInto, Film } from "../raster/channels.ts";
import type { DisplayList } from "../raster/display_list.ts";
import { BAND_ROWS, type Engine } from "../raster/engine.ts";
import { FastEngine } from "../raster/fast/engine.ts";
import type { SceneFacts } from "../scene/facts.ts";
import { type WarningHandler, withWarningsTo } from "../support/warnings.ts";
import type { Shot } from "./plan.ts";
import type { SceneFile } from "./scene_file.ts";
import { HELD_SCENE } from "./source.ts";
import type { Subject } from "./subject.ts";

/** The rows [top, bottom) of a frame. */
export type Rows = readonly [top: number, bottom: number];

/** A scene file, built with some parameters. Workers keep what they have built, by `id`. */
export interface SceneRef extends SceneFile {
  readonly id: number;
}

/** Some passes of one frame, for the worker to evaluate. */
export interface Passes {
  readonly scene: SceneRef;
  readonly time: number;
  readonly passes: readonly number[];
}

export interface Moment {
  readonly scene: SceneRef;
  readonly shot: Shot;
  readonly time: number;
}

export interface DrawJob {
  readonly shot: Shot;
  readonly content: Passes | DisplayList[];
  readonly rows: Rows;
  /** Shared channels to add to, from the first of `rows` on; or, when these are all the passes, the final pixels. */
  readonly target: { readonly sums: Int32Array } | { readonly pixels: Int32Array };
  /** Whether to return each list's band hashes. */
  readonly hashed: boolean;
  /** 1 for each band of the frame that need not be drawn. */
  readonly kept: Uint8Array | undefined;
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
  /** What the thread holds, now that it has the scene. */
  readonly bytes: number;
}

/** Few enough for the sums to stay in cache between adding and resolving. */
const MERGE_PIXELS = 1 << 13;
/** Enough for the rows of a batch that are drawn together. */
const KEPT_SCENES = 3;

export class Jobs {
  readonly #onWarning: WarningHandler;
  readonly #subjects = new Map<number, Subject>();
  #tools: { key: string; engine: Engine; bandSums: Int32Array } | undefined;

  constructor(onWarning: WarningHandler, held?: Subject) {
    this.#onWarning = onWarning;
    if (held) this.#subjects.set(HELD_SCENE.id, held);
  }

  /** A scene file's parameters. The scene is not built. */
  async describe(url: string): Promise<Parameter[]> {
    return await (await import("./scene_file.ts")).loadParameters(url);
  }

  /** The files that this thread has read since the first of these jobs. */
  async filesRead(_: undefined): Promise<string[]> {
    return (await import("./read_watch.ts")).filesRead();
  }

  async open(scene: SceneRef): Promise<Opened> {
    const { facts, clocksRead } = await this.#load(scene);
    const { heapUsed, external } = Deno.memoryUsage();
    return { facts, clocksRead, bytes: heapUsed + external };
  }

  async countNodes(scene: SceneRef): Promise<number> {
    return (await this.#load(scene)).countNodes();
  }

  async probe({ scene, shot, times }: { scene: SceneRef; shot: Shot; times: readonly number[] }): Promise<string> {
    return (await this.#load(scene)).probe(shot, times);
  }

  async hash({ scene, shot, time, passes }: Passes & { shot: Shot }): Promise<Int32Array[]> {
    return (await this.#load(scene)).hashes(shot, time, passes);
  }

  async glance({ scene, shot, time }: Moment): Promise<Int32Array> {
    return (await this.#load(scene)).glance(shot, time);
  }

  async longestStep({ scene, shot, time }: Moment): Promise<number> {
    return (await this.#load(scene)).longestStep(shot, time);
  }

  async draw(
    { shot, content, rows: [first, end], target, hashed, kept }: DrawJob,
    cancelled: Int32Array,
  ): Promise<Int32Array[]> {
    const { engine, bandSums } = await this.#toolsFor(shot);
    const lists = Array.isArray(content)
      ? content
      : (await this.#load(content.scene)).lists(shot, content.time, content.passes);
    const hashes = hashed ? lists.map((list) => hashBands(list, shot.view.height)) : [];
    const film = new Film(shot.background, shot.averaging);
    const painters = lists.map((list) => engine.prepare(list)), { width } = shot.view;

    for (let top = first; top < end && Atomics.load(cancelled, 0) === 0; top += engine.bandRows) {
      const bottom = Math.min(end, top + engine.bandRows), from = (top - first) * width, to = (bottom - first) * width;
      if (kept?.subarray(top / BAND_ROWS, Math.ceil(bottom / BAND_ROWS)).every(Boolean)) continue;
      const sums = "sums" in target ? target.sums.subarray(4 * from, 4 * to) : bandSums;
      for (const paint of painters) paint({ top, bottom, sums, film });
      if ("pixels" in target) film.resolve(sums, shot.pattern.dx.length, target.pixels.subarray(from, to));
    }
    return hashes;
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

  /** The pixels of a PNG frame that a render wrote. */
  async readFrame(path: string): Promise<Uint8Array> {
    return (await (await import("../formats/load_image.ts")).loadImage(path)).data;
  }

  async step({ name, input }: { name: StepName; input: unknown }): Promise<unknown> {
    const step = await STEPS[name]();
    return withWarningsTo(this.#onWarning, () => step(input as never));
  }

  async #load(scene: SceneRef): Promise<Subject> {
    let subject = this.#subjects.get(scene.id);
    if (subject) return subject;
    // A worker that is only sent display lists never needs the scene layer.
    const { loadSubject } = await import("./scene_file.ts");
    if (this.#subjects.size >= KEPT_SCENES) this.#subjects.delete(this.#subjects.keys().next().value!);
    this.#subjects.set(scene.id, subject = await loadSubject(scene, this.#onWarning));
    return subject;
  }

  async #toolsFor(shot: Shot): Promise<{ engine: Engine; bandSums: Int32Array }> {
    const { width, height } = shot.view, key = `${shot.engine} ${shot.filter} ${width} ${height}`;
    if (this.#tools?.key !== key) {
      const engine = await engineFor(shot);
      this.#tools = { key, engine, bandSums: new Int32Array(4 * width * engine.bandRows) };
    }
    return this.#tools;
  }
}

async function engineFor({ view: { width, height }, engine, filter }: Shot): Promise<Engine> {
  if (engine === "fast") return new FastEngine(width);
  if (engine === "area") return new (await import("../raster/area/engine.ts")).AreaEngine(width, height, filter);
  return new (await import("../raster/reference/engine.ts")).ReferenceEngine(width, height);
}
