/** The colour of one point, from the shapes that cover it: what one sample of accumulation would find there. */

import { blendOnto } from "../channels/blend.ts";
import { filterRow } from "../channels/color_filter.ts";
import type { Group, Shape } from "./instant.ts";

export class Compositor {
  /** Premultiplied colours: the result, then one for each depth of isolation. */
  readonly #colors: Float64Array[] = [new Float64Array(4)];
  readonly #shade = new Float64Array(4);
  #x = 0;
  #y = 0;
  #centreX = 0;
  #centreY = 0;

  /** `inside` is a live list of the shapes round the point, back to front. */
  constructor(readonly inside: readonly Shape[], readonly background: Float64Array) {}

  /** The colour at (x, y) as pixel (column, row) sees it. It is valid until the next call. */
  colorAt(x: number, y: number, column: number, row: number): Float64Array {
    const color = this.#colors[0];
    this.#x = x;
    this.#y = y;
    this.#centreX = column + 0.5;
    this.#centreY = row + 0.5;
    for (let channel = 0; channel < 4; channel++) color[channel] = this.background[channel];
    this.#draw(0, this.inside.length, undefined, 0);
    return color;
  }

  /** Draws `inside[first .. end)`, which all descend from `parent`. */
  #draw(first: number, end: number, parent: Group | undefined, depth: number): void {
    const { inside } = this;
    let at = Math.max(first, end - 1);
    while (at > first && !(inside[at].opaque && inside[at].parent === parent)) at--;
    while (at < end) {
      let group = inside[at].parent;
      if (group === parent) {
        this.#drawShape(inside[at++], this.#colors[depth]);
        continue;
      }
      while (group!.parent !== parent) group = group!.parent;
      at = this.#drawGroup(group!, at, end, depth);
    }
  }

  /** Draws the group whose shapes start at `inside[first]`, and returns where they end. */
  #drawGroup(group: Group, first: number, limit: number, depth: number): number {
    const { inside } = this;
    const { opacity } = group;
    let firstClip = first;
    while (firstClip < limit && inside[firstClip].entry < group.firstClip) firstClip++;
    let end = firstClip;
    while (end < limit && inside[end].entry < group.entry) end++;

    if (group.firstClip < group.entry && this.#drawApart(firstClip, end, group, depth + 1)[3] === 0) return end;
    if (opacity === undefined) this.#draw(first, firstClip, group, depth);
    else {
      const own = this.#drawApart(first, firstClip, group, depth + 1);
      const target = this.#colors[depth];
      if (group.filter) filterRow(group.filter, own, 0, 4);
      blendOnto(target, 0, group.mode, own[0] * opacity, own[1] * opacity, own[2] * opacity, own[3] * opacity);
    }
    return end;
  }

  #drawApart(first: number, end: number, group: Group, depth: number): Float64Array {
    const color = this.#colors[depth] ??= new Float64Array(4);
    for (let channel = 0; channel < 4; channel++) color[channel] = 0;
    this.#draw(first, end, group, depth);
    return color;
  }

  #drawShape({ color, paint, mode }: Shape, target: Float64Array): void {
    if (paint === undefined) return blendOnto(target, 0, mode, color[0], color[1], color[2], color[3]);
    const shade = this.#shade;
    if (paint.prefiltered) paint.read(this.#centreX, this.#centreY, shade);
    else paint.read(this.#x, this.#y, shade);
    blendOnto(target, 0, mode, color[0] * shade[0], color[1] * shade[1], color[2] * shade[2], color[3] * shade[3]);
  }
}
