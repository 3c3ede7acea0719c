/**
 * Fills one projected triangle: clipping, depth and perspective-correct colour.
 *
 * Whatever is linear across a triangle in space is linear on screen once divided by w. Those planes are found from the
 * unclipped corners, so clipping only has to cut the outline.
 */

import { clipPolygon } from "../../geometry/clip_polygon.ts";
import { GUARD, GUARD_BOX } from "../list/edge_rule.ts";
import type { Projection } from "../list/view_shader.ts";
import type { SpanHandler } from "../scan/edge_table.ts";
import type { Cut } from "./bsp.ts";
import type { ConvexScan } from "./convex_scan.ts";
import { Surface } from "./surface.ts";

// Fields of a corner: its place before the division by w, its depth, and its colour.
export const X = 0;
export const Y = 1;
export const W = 2;
export const DEPTH = 3;
export const RGB = 4;
export const CORNER_SIZE = 7;
const SECOND = CORNER_SIZE;
const THIRD = 2 * CORNER_SIZE;

// Planes over the screen, three numbers each: 1 / w, the second and third corners' shares over w, and nearness.
const UNIT = 0;
const SHARE_1 = 3;
const SHARE_2 = 6;
const NEARNESS = 9;
const CUTS = 12;

/** Depths within this share of each other are a tie, which the later triangle wins, as it would with a painter. */
const TIE = 1e-9;

export class TriangleFiller {
  readonly surface: Surface = new Surface();
  /** The triangle to be filled. */
  readonly corners: Float64Array = new Float64Array(3 * CORNER_SIZE);
  camera!: Projection;
  alpha = 1;
  writesDepth = true;

  readonly #scan: ConvexScan;
  readonly #outline = [0.5, 0.5, 0.5, 0.5, 0.5, 0.5];

  #planes = new Float64Array(CUTS + 3 * 16);
  /** How much nearness a tie may fall short by. It is in an array, where V8 need not box it. */
  readonly #slack = new Float64Array(1);
  #cut: Cut | undefined;
  #flat = false;
  readonly #onSpan: SpanHandler = (row, left, right) =>
    this.#cut ? this.#fillCutSpan(row, left, right) : this.#fillSpan(row, left, right);

  constructor(scan: ConvexScan) {
    this.#scan = scan;
  }

  /** Negative when the corners run counter-clockwise on a screen with y down, even if some are behind the eye. */
  orientation(): number {
    const c = this.corners;
    const ax = c[SECOND + X] - c[X];
    const ay = c[SECOND + Y] - c[Y];
    const aw = c[SECOND + W] - c[W];
    const bx = c[THIRD + X] - c[X];
    const by = c[THIRD + Y] - c[Y];
    const bw = c[THIRD + W] - c[W];
    return c[X] * (ay * bw - aw * by) + c[Y] * (aw * bx - ax * bw) + c[W] * (ax * by - ay * bx);
  }

  /** `flat` takes the first corner's colour throughout. A `back` face loses ties, as on a closed mesh's outline it must. */
  fill(flat: boolean, back: boolean, cut?: Cut): void {
    if (!this.#findPlanes(back)) return;
    this.#flat = flat;
    this.#cut = cut;
    for (let at = CUTS; cut; cut = cut.parent, at += 3) {
      if (at === this.#planes.length) this.#planes = Float64Array.from([...this.#planes, ...this.#planes]);
      this.#setPlane(at, cut.heights[0], cut.heights[1], cut.heights[2]);
    }
    this.#scan(this.#clippedOutline(), this.surface.box, this.#onSpan);
  }

  #findPlanes(back: boolean): boolean {
    const c = this.corners;
    const p = this.#planes;
    const scale = 1 / this.orientation();
    if (!Number.isFinite(scale)) return false;
    const ax = c[SECOND + X] - c[X];
    const ay = c[SECOND + Y] - c[Y];
    const aw = c[SECOND + W] - c[W];
    const bx = c[THIRD + X] - c[X];
    const by = c[THIRD + Y] - c[Y];
    const bw = c[THIRD + W] - c[W];
    p[UNIT] = (ay * bw - aw * by) * scale;
    p[UNIT + 1] = (aw * bx - ax * bw) * scale;
    p[UNIT + 2] = (ax * by - ay * bx) * scale;
    p[SHARE_1] = (by * c[W] - bw * c[Y]) * scale;
    p[SHARE_1 + 1] = (bw * c[X] - bx * c[W]) * scale;
    p[SHARE_1 + 2] = (bx * c[Y] - by * c[X]) * scale;
    p[SHARE_2] = (c[Y] * aw - c[W] * ay) * scale;
    p[SHARE_2 + 1] = (c[W] * ax - c[X] * aw) * scale;
    p[SHARE_2 + 2] = (c[X] * ay - c[Y] * ax) * scale;

    const farthest = Math.max(Math.abs(c[DEPTH]), Math.abs(c[SECOND + DEPTH]), Math.abs(c[THIRD + DEPTH]));
    if (this.camera.perspective) this.#setPlane(NEARNESS, 1, 1, 1);
    else this.#setPlane(NEARNESS, -c[DEPTH], -c[SECOND + DEPTH], -c[THIRD + DEPTH]);
    this.#slack[0] = this.camera.perspective ? TIE / farthest : TIE * farthest;
    if (back) p[NEARNESS + 2] -= 8 * this.#slack[0];
    return true;
  }

  /** The plane of the quantity that has these values at the corners, divided by w. */
  #setPlane(at: number, first: number, second: number, third: number): void {
    const p = this.#planes;
    for (let i = 0; i < 3; i++) {
      p[at + i] = first * p[UNIT + i] + (second - first) * p[SHARE_1 + i] + (third - first) * p[SHARE_2 + i];
    }
  }

  #clippedOutline(): readonly number[] {
    const c = this.corners;
    const outline = this.#outline;
    const { near, far } = this.camera;
    let whole = true;
    for (let i = 0, at = 0; i < 6; i += 2, at += CORNER_SIZE) {
      const x = outline[i] = c[at + X] / c[at + W];
      const y = outline[i + 1] = c[at + Y] / c[at + W];
      whole &&= c[at + DEPTH] >= near && c[at + DEPTH] <= far && Math.abs(x) < GUARD && Math.abs(y) < GUARD;
    }
    if (whole) return outline;
    const corners = [0, SECOND, THIRD].map((at) => [...c.subarray(at, at + RGB)]);
    const inside = clipToDepth(clipToDepth(corners, near, 1), far, -1);
    return clipPolygon(inside.flatMap((corner) => [corner[X] / corner[W], corner[Y] / corner[W]]), GUARD_BOX);
  }

  /** The pieces on the two sides of a cut find the same border, so a split face has no crack and no overlap. */
  #fillCutSpan(row: number, left: number, right: number): void {
    const p = this.#planes;
    for (let cut = this.#cut, at = CUTS; cut; cut = cut.parent, at += 3) {
      const slope = p[at];
      const start = p[at + 1] * row + p[at + 2];
      const border = slope === 0 ? (start >= 0 ? -Infinity : Infinity) : Math.ceil(-start / slope);
      if (cut.above === slope >= 0) left = Math.max(left, border);
      else right = Math.min(right, border);
    }
    if (left < right) this.#fillSpan(row, left | 0, right | 0);
  }

  #fillSpan(row: number, left: number, right: number): void {
    const { surface, corners: c, alpha, writesDepth } = this;
    const { rgba, nearness } = surface;
    const p = this.#planes;
    const flat = this.#flat;
    const nearStep = p[NEARNESS];
    const nearStart = p[NEARNESS + 1] * row + p[NEARNESS + 2];
    const slack = this.#slack[0];
    const unitStep = p[UNIT];
    const unitStart = p[UNIT + 1] * row + p[UNIT + 2];
    const step1 = p[SHARE_1];
    const start1 = p[SHARE_1 + 1] * row + p[SHARE_1 + 2];
    const step2 = p[SHARE_2];
    const start2 = p[SHARE_2 + 1] * row + p[SHARE_2 + 2];
    const r0 = c[RGB];
    const g0 = c[RGB + 1];
    const b0 = c[RGB + 2];
    surface.touch(row, left, right);
    for (let x = left, pixel = surface.rowStart(row) + left; x < right; x++, pixel++) {
      const near = nearStep * x + nearStart;
      const at = pixel << 2;
      if (near + slack < nearness[pixel]) continue;
      if (writesDepth) nearness[pixel] = near;
      let r = r0;
      let g = g0;
      let b = b0;
      if (!flat) {
        const w = 1 / (unitStep * x + unitStart);
        let second = (step1 * x + start1) * w;
        let third = (step2 * x + start2) * w;
        // Rounding can put a sample well outside a face that is seen edge on.
        second = second > 0 ? (second < 1 ? second : 1) : 0;
        third = third > 0 ? (third < 1 - second ? third : 1 - second) : 0;
        r += second * (c[SECOND + RGB] - r0) + third * (c[THIRD + RGB] - r0);
        g += second * (c[SECOND + RGB + 1] - g0) + third * (c[THIRD + RGB + 1] - g0);
        b += second * (c[SECOND + RGB + 2] - b0) + third * (c[THIRD + RGB + 2] - b0);
      }
      if (alpha === 1) {
        rgba[at] = r;
        rgba[at + 1] = g;
        rgba[at + 2] = b;
        rgba[at + 3] = 1;
      } else {
        rgba[at] += alpha * (r - rgba[at]);
        rgba[at + 1] += alpha * (g - rgba[at + 1]);
        rgba[at + 2] += alpha * (b - rgba[at + 2]);
        rgba[at + 3] += alpha * (1 - rgba[at + 3]);
      }
    }
  }
}

/** Keeps what lies on the `side` (+1 or −1) of a depth. A crossing is found from its inner end, so neighbours agree. */
export function clipToDepth(corners: number[][], limit: number, side: number): number[][] {
  const isInside = (corner: number[]): boolean => (corner[DEPTH] - limit) * side >= 0;
  return corners.flatMap((to, i) => {
    const from = corners.at(i - 1)!;
    const kept = isInside(to) ? [to] : [];
    if (isInside(from) === isInside(to)) return kept;
    const [inner, outer] = isInside(to) ? [to, from] : [from, to];
    const share = (limit - inner[DEPTH]) / (outer[DEPTH] - inner[DEPTH]);
    return [inner.map((value, field) => value + share * (outer[field] - value)), ...kept];
  });
}
