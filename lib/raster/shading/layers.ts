/** Layers: display lists that are drawn on their own and blurred, to be used as paint. */

import { type Color, TRANSPARENT } from "../../color/color.ts";
import { ChannelFormat } from "../channels/channels.ts";
import { FULL } from "../channels/transfer.ts";
import { runFilter } from "../filters/run.ts";
import { digestOfLayer } from "../list/digests.ts";
import type { LayerShader } from "../list/display_list.ts";
import type { Engine } from "../list/engine.ts";
import { type Texture, textureOf } from "../list/texture.ts";
import { blurTexels } from "./gaussian.ts";

/** A layer that does not change is the same in every pass and frame, so the latest are kept, up to this size. */
const MAX_KEPT_TEXELS = 1 << 23;

export class Layers {
  readonly #kept = new Map<string, Texture>();
  #keptTexels = 0;

  constructor(readonly newEngine: (width: number, height: number, layers: Layers) => Engine) {}

  textureOf(layer: LayerShader): Texture {
    const key = digestOfLayer(layer).join();
    const known = this.#kept.get(key);
    const texture = known ?? this.#rasterise(layer);
    this.#kept.delete(key);
    this.#kept.set(key, texture);
    if (!known) this.#keptTexels += costOf(texture);
    for (const [oldest, kept] of this.#kept) {
      if (this.#keptTexels <= MAX_KEPT_TEXELS) break;
      this.#kept.delete(oldest);
      this.#keptTexels -= costOf(kept);
    }
    return texture;
  }

  #rasterise(layer: LayerShader): Texture {
    const { list, width, height, sigma, silhouette, beyond, background, graph } = layer;
    const engine = this.newEngine(width, height, this);
    const paint = engine.prepare(list);
    const channels = new ChannelFormat(TRANSPARENT, "srgb");
    const texels = new Uint16Array(4 * width * height);
    const sums = new Int32Array(4 * width * engine.bandRows);
    for (let top = 0; top < height; top += engine.bandRows) {
      const bottom = Math.min(height, top + engine.bandRows);
      paint({ top, bottom, sums: sums.fill(0), channels });
      average(sums, list.dx.length, silhouette, texels.subarray(4 * top * width, 4 * bottom * width));
    }
    if (background) putOver(texels, background);
    if (graph) runFilter(graph, texels, width, height, layer.matrix);
    blurTexels(texels, width, height, sigma, beyond === "mirror");
    return textureOf(width, height, texels);
  }
}

function average(sums: Int32Array, count: number, silhouette: boolean, texels: Uint16Array): void {
  const toAlpha = silhouette ? 3 : 0;
  const share = 1 / count;
  for (let i = 0; i < texels.length; i++) texels[i] = sums[i | toAlpha] * share + 0.5;
}

function putOver(texels: Uint16Array, { r, g, b, a }: Color): void {
  const behind = [r * a, g * a, b * a, a];
  for (let i = 0; i < texels.length; i++) {
    texels[i] = Math.min(FULL, texels[i] + (FULL - texels[i | 3]) * behind[i & 3] + 0.5);
  }
}

/** Even a tiny texture has objects round it. */
function costOf({ width, height }: Texture): number {
  return width * height + 256;
}
