/** The work that a render hands out. A worker has one `Jobs` object, and runs one job at a time. */

import { ENCODERS, type ImageFormat } from "../codecs/images/encoders.ts";
import { type StepName, STEPS } from "../codecs/movies/steps.ts";
import type { Parameter } from "../options/params.ts";
import type { RgbaImage } from "../support/image.ts";
import { drainInto, Film } from "../raster/channels/channels.ts";
import type { DisplayList } from "../raster/list/display_list.ts";
import { Exposure } from "../raster/list/exposure.ts";
import { PlainRasteriser } from "../raster/rasterisers/plain.ts";
import { FastRasteriser } from "../raster/rasterisers/fast.ts";
import type { Rasteriser, Target } from "../raster/channels/rasteriser.ts";
import { forEachChosenRange, type TileChoice } from "../raster/channels/tiles.ts";
import type { SceneFacts } from "../scene/facts.ts";
import { type WarningHandler, withWarningsTo } from "../support/warnings.ts";
import type { Shot } from "../render/plan.ts";
import type { SceneFile } from "../loading/load_scene_file.ts";
import { HELD_SCENE } from "../render/source.ts";
import type { Subject } from "./frame_evaluator.ts";
import { extraSamplesOf, hashesOf } from "./tile_survey.ts";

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

/** The same, evaluated already. */
export interface Lists {
  readonly time: number;
  readonly lists: readonly DisplayList[];
}

export interface Moment {
  readonly scene: SceneRef;
  readonly shot: Shot;
  readonly time: number;
}

export interface DrawJob {
  readonly shot: Shot;
  readonly content: Passes | Lists;
  readonly rows: Rows;
  /** Shared memory, from the first of `rows` on. */
  readonly target: Target;
  readonly chosen: TileChoice;
  /** Whether to return the tile hashes. */
  readonly hashed: boolean;
}

export interface DrawResult {
  readonly hashes: Int32Array | undefined;
  /** The tiles that were left out because they need more samples, and how many each needs. */
  readonly extraSamples: Uint16Array | undefined;
}

export interface MergeJob {
  readonly shot: Shot;
  readonly rows: Rows;
  readonly chosen: TileChoice;
  /** Those rows of each shard. They are left clear. */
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
  #latest: { key: string; rasteriser: Rasteriser } | undefined;

  constructor(onWarning: WarningHandler, held?: Subject) {
    this.#onWarning = onWarning;
    if (held) this.#subjects.set(HELD_SCENE.id, held);
  }

  /** A scene file's parameters. The scene is not built. */
  async describe(url: string): Promise<Parameter[]> {
    return await (await import("../loading/load_scene_file.ts")).loadParameters(url);
  }

  /** The files that this thread has read since the first of these jobs. */
  async filesRead(_: undefined): Promise<string[]> {
    return (await import("../loading/read_watch.ts")).filesRead();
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

  async hash({ scene, shot, time }: Moment): Promise<Int32Array[]> {
    return (await this.#load(scene)).hashes(shot, time);
  }

  async glance({ scene, shot, time }: Moment): Promise<Int32Array> {
    return (await this.#load(scene)).glance(shot, time);
  }

  async longestStep({ scene, shot, time }: Moment): Promise<number> {
    return (await this.#load(scene)).longestStep(shot, time);
  }

  async draw({ shot, content, rows, target, hashed, chosen }: DrawJob, cancelled: Int32Array): Promise<DrawResult> {
    const rasteriser = await this.#rasteriserFor(shot), { width } = shot.view, [first, end] = rows;
    const exposure = "lists" in content
      ? new Exposure(content.lists)
      : (await this.#load(content.scene)).exposure(shot, content.time, content.passes);
    const extraSamples = extraSamplesOf(exposure, shot);
    const draw = rasteriser.prepare(exposure, {
      film: new Film(shot.background, shot.averaging),
      dither: shot.dither,
      frameSamples: shot.pattern.dx.length,
      continuous: shot.adaptive,
      rows,
      chosen: extraSamples
        ? Uint8Array.from(extraSamples, (count, tile) => count > 0 ? 0 : chosen?.[tile] ?? 1)
        : chosen,
    });
    for (let top = first; top < end && Atomics.load(cancelled, 0) === 0; top += rasteriser.bandRows) {
      const { pixels, sums } = target, from = (top - first) * width;
      const part = pixels ? { pixels: pixels.subarray(from) } : { sums: sums.subarray(4 * from) };
      draw(top, Math.min(end, top + rasteriser.bandRows), part);
    }
    return { hashes: hashed ? hashesOf(exposure, shot, content.time) : undefined, extraSamples };
  }

  merge({ shot, rows: [top, bottom], chosen, shards, pixels }: MergeJob): void {
    const film = new Film(shot.background, shot.averaging);
    forEachChosenRange(chosen, shot.view.width, top, bottom, (start, end) => {
      for (let from = start; from < end; from += MERGE_PIXELS) {
        const to = Math.min(end, from + MERGE_PIXELS);
        const [total, ...others] = shards.map((shard) => shard.subarray(4 * from, 4 * to));
        for (const other of others) drainInto(total, other);
        film.resolve(total, shot.pattern.dx.length, pixels.subarray(from, to));
      }
    });
  }

  async encode({ format, image }: { format: ImageFormat; image: RgbaImage }): Promise<Uint8Array> {
    const encode = await ENCODERS[format]();
    return withWarningsTo(this.#onWarning, () => encode(image));
  }

  /** The pixels of a PNG frame that a render wrote. */
  async readFrame(path: string): Promise<Uint8Array> {
    return (await (await import("../codecs/images/load_image.ts")).loadImage(path)).data;
  }

  async step({ name, input }: { name: StepName; input: unknown }): Promise<unknown> {
    const step = await STEPS[name]();
    return withWarningsTo(this.#onWarning, () => step(input as never));
  }

  async #load(scene: SceneRef): Promise<Subject> {
    let subject = this.#subjects.get(scene.id);
    if (subject) return subject;
    // A worker that is only sent display lists never needs the scene layer.
    const { loadSubject } = await import("../loading/load_scene_file.ts");
    if (this.#subjects.size >= KEPT_SCENES) this.#subjects.delete(this.#subjects.keys().next().value!);
    this.#subjects.set(scene.id, subject = await loadSubject(scene, this.#onWarning));
    return subject;
  }

  async #rasteriserFor(shot: Shot): Promise<Rasteriser> {
    const key = `${shot.engine} ${shot.filter} ${shot.view.width} ${shot.view.height}`;
    if (this.#latest?.key !== key) this.#latest = { key, rasteriser: await rasteriserFor(shot) };
    return this.#latest.rasteriser;
  }
}

async function rasteriserFor({ view, view: { width, height }, engine, filter }: Shot): Promise<Rasteriser> {
  if (engine === "fast") return new FastRasteriser(view);
  const plain = engine === "area"
    ? new (await import("../raster/area/engine.ts")).AreaEngine(width, height, filter)
    : new (await import("../raster/reference/engine.ts")).ReferenceEngine(width, height);
  return new PlainRasteriser(plain, view);
}
