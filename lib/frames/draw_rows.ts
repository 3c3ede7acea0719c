/** What a thread does to the pixels: it draws one exposure into some rows, or merges the shards of some rows. */

import { ChannelFormat, drainInto } from "../raster/channels/channels.ts";
import { forEachChosenRange, type TileChoice } from "../raster/channels/tiles.ts";
import type { DisplayList } from "../raster/list/display_list.ts";
import type { Exposure } from "../raster/list/exposure.ts";
import type { Rasteriser, Target } from "../raster/list/rasteriser.ts";
import type { Pyramid } from "../raster/list/texture.ts";
import { FastRasteriser } from "../raster/rasterisers/fast.ts";
import { PlainRasteriser } from "../raster/rasterisers/plain.ts";
import type { FrameSettings } from "./plan.ts";
import type { Rows } from "./schedule.ts";
import { extraSamplesOf, hashesOf } from "./tile_survey.ts";
import type { VideoTextures } from "./video_textures.ts";

export interface RowRequest {
  readonly settings: FrameSettings;
  readonly time: number;
  readonly rows: Rows;
  /** From the first of `rows` on. */
  readonly target: Target;
  readonly chosen: TileChoice;
  /** Whether to return the tile hashes. */
  readonly hashed: boolean;
}

export interface DrawnRows {
  readonly hashes: Int32Array | undefined;
  /** The tiles that were left out because they need more samples, and how many each needs. */
  readonly extraSamples: Uint16Array | undefined;
}

export interface MergeRequest {
  readonly settings: FrameSettings;
  readonly rows: Rows;
  readonly chosen: TileChoice;
  /** Those rows of each shard. They are left clear. */
  readonly shards: readonly Int32Array[];
  readonly pixels: Int32Array;
}

/** Few enough for the sums to stay in cache between adding and resolving. */
const MERGE_PIXELS = 1 << 13;

export function mergeShards({ settings, rows: [top, bottom], chosen, shards, pixels }: MergeRequest): void {
  const channels = new ChannelFormat(settings.background, settings.averaging);
  forEachChosenRange(chosen, settings.view.width, top, bottom, (start, end) => {
    for (let from = start; from < end; from += MERGE_PIXELS) {
      const to = Math.min(end, from + MERGE_PIXELS);
      const [total, ...others] = shards.map((shard) => shard.subarray(4 * from, 4 * to));
      for (const other of others) drainInto(total, other);
      channels.resolve(total, settings.pattern.dx.length, pixels.subarray(from, to));
    }
  });
}

/** Keeps its rasteriser, with that one's buffers and caches, from job to job. */
export class RowDrawer {
  #latest: { key: string; rasteriser: Rasteriser } | undefined;
  #videos: VideoTextures | undefined;

  async draw(exposure: Exposure, request: RowRequest, cancelled: Int32Array): Promise<DrawnRows> {
    const rasteriser = await this.#rasteriserFor(request.settings);
    const draw = (): DrawnRows => drawRows(rasteriser, exposure, request, cancelled);
    const pictures = videoPicturesIn(exposure.lists);
    if (pictures.size === 0) return draw();
    this.#videos ??= new (await import("./video_textures.ts")).VideoTextures();
    return await this.#videos.lendTo([...pictures], draw);
  }

  /** Ends any decoders. Those of a worker end with it. */
  close(): void {
    this.#videos?.close();
  }

  async #rasteriserFor(settings: FrameSettings): Promise<Rasteriser> {
    const key = `${settings.engine} ${settings.filter} ${settings.view.width} ${settings.view.height}`;
    if (this.#latest?.key !== key) this.#latest = { key, rasteriser: await rasteriserFor(settings) };
    return this.#latest.rasteriser;
  }
}

function videoPicturesIn(given: readonly DisplayList[]): Set<Pyramid> {
  const found = new Set<Pyramid>();
  const lists = new Set(given);
  for (const { shaders } of lists) {
    for (const shader of shaders) {
      if (shader.kind === "image" && shader.pyramid.picture) found.add(shader.pyramid);
      if (shader.kind === "layer") lists.add(shader.list);
    }
  }
  return found;
}

function drawRows(rasteriser: Rasteriser, exposure: Exposure, request: RowRequest, cancelled: Int32Array): DrawnRows {
  const { settings, time, rows, target, hashed, chosen } = request;
  const { width } = settings.view;
  const [first, end] = rows;
  const extraSamples = extraSamplesOf(exposure, settings);
  const draw = rasteriser.prepare(exposure, {
    channels: new ChannelFormat(settings.background, settings.averaging),
    dither: settings.dither,
    frameSamples: settings.pattern.dx.length,
    continuous: settings.adaptive,
    rows,
    chosen: extraSamples ? Uint8Array.from(extraSamples, (count, tile) => count > 0 ? 0 : chosen?.[tile] ?? 1) : chosen,
  });
  for (let top = first; top < end && Atomics.load(cancelled, 0) === 0; top += rasteriser.bandRows) {
    const { pixels, sums } = target;
    const from = (top - first) * width;
    const part = pixels ? { pixels: pixels.subarray(from) } : { sums: sums.subarray(4 * from) };
    draw(top, Math.min(end, top + rasteriser.bandRows), part);
  }
  return { hashes: hashed ? hashesOf(exposure, settings, time) : undefined, extraSamples };
}

async function rasteriserFor({ view, view: { width, height }, engine, filter }: FrameSettings): Promise<Rasteriser> {
  if (engine === "fast") return new FastRasteriser(view);
  const plain = engine === "area"
    ? new (await import("../raster/area/engine.ts")).AreaEngine(width, height, filter)
    : new (await import("../raster/reference/engine.ts")).ReferenceEngine(width, height);
  return new PlainRasteriser(plain, view);
}
