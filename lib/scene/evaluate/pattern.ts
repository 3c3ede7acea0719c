/** Patterns as shaders. A node's tile is drawn once, as a layer that repeats. */

import { invert, type Matrix, matrixAt, multiply } from "../../geometry/matrix.ts";
import type { LayerShader, Shader } from "../../raster/list/display_list.ts";
import { bitsOf, middleBit } from "../../support/bits.ts";
import { MAX_SIDE } from "../../support/limits.ts";
import { clamp } from "../../support/numbers.ts";
import type { Node } from "../node.ts";
import type { PatternPaint } from "../nodes/pattern.ts";
import { Picture } from "../nodes/picture.ts";
import { listOf, spread } from "./layer.ts";
import type { Space } from "./space.ts";

/** A small tile has two texels to a pixel, so that reading it anywhere averages about one pixel's worth. */
const SMALL_TILE = 1 << 18;
const MAX_TEXELS = 1 << 22;

/** For the paints of one shape in one pass. */
export class PatternShaders {
  #tiles: Map<Node, { width: number; height: number; layer: LayerShader }> | undefined;

  constructor(readonly space: Space) {}

  /** Nothing for a pattern that has no area. */
  of(paint: PatternPaint): Shader | undefined {
    const { source, width, height, transform } = paint;
    const toTile = invert(transform);
    if (!toTile.every(Number.isFinite) || !(width > 0 && height > 0)) return undefined;
    const scaled = (texels: { width: number; height: number }): Matrix =>
      multiply([texels.width / width, 0, 0, texels.height / height, 0, 0], toTile);
    if (source instanceof Picture) {
      return { kind: "image", matrix: scaled(source.texels), pyramid: source.pyramid, smooth: true, repeats: true };
    }
    let tile = this.#tiles?.get(source);
    if (tile?.width !== width || tile.height !== height) {
      (this.#tiles ??= new Map()).set(source, tile = { width, height, layer: this.#draw(source, paint) });
    }
    return { ...tile.layer, matrix: scaled(tile.layer) };
  }

  #draw(source: Node, { width, height, transform }: PatternPaint): LayerShader {
    const { space, space: { target, samples, matrices: { offset, step } } } = this;
    const [a, b, c, d] = multiply(
      matrixAt(target.builder.matrices.data, offset + middleBit(samples) * step),
      transform,
    );
    const pixels = [width * Math.hypot(a, b), height * Math.hypot(c, d)];
    const area = pixels[0] * pixels[1];
    const density = area <= SMALL_TILE ? 2 : Math.min(1, Math.sqrt(MAX_TEXELS / area));
    const [across, down] = pixels.map((side) => clamp(Math.round(side * density), 1, MAX_SIDE) || 1);
    const matrix: Matrix = [across / width, 0, 0, down / height, 0, 0];
    const list = listOf(
      space,
      matrix,
      { left: 0, top: 0, right: across, bottom: down },
      (inner) => target.drawTile!(source, inner),
    );
    const drawn = spread(list, bitsOf(samples));
    return {
      kind: "layer",
      matrix,
      list: drawn,
      width: across,
      height: down,
      sigma: 0,
      silhouette: false,
      beyond: "repeat",
    };
  }
}
