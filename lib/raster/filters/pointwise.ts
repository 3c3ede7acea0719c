/** Filter primitives in which a texel depends only on the same texel of the inputs. */

import type { Color } from "../../color/color.ts";
import { blendOnto } from "../channels/blend.ts";
import type { Operator, TransferFunction } from "../list/filter_graph.ts";
import { blankLike, type Plane } from "./planes.ts";

const unit = (value: number): number => value > 0 ? value < 1 ? value : 1 : 0;

export function flood(size: Plane, { r, g, b, a }: Color): Plane {
  const out = blankLike(size, false);
  out.rgba.set([r * a, g * a, b * a, a]);
  for (let filled = 4; a > 0 && filled < out.rgba.length; filled *= 2) out.rgba.copyWithin(filled, 0, filled);
  return out;
}

/** `change` works in place on straight RGBA. */
function recolored(plane: Plane, change: (color: Float64Array) => void): Plane {
  const out = blankLike(plane, plane.isLinear);
  const { rgba } = plane;
  const result = out.rgba;
  const color = new Float64Array(4);
  for (let at = 0; at < rgba.length; at += 4) {
    const repeats = at > 0 && rgba[at + 3] === rgba[at - 1] && rgba[at] === rgba[at - 4] &&
      rgba[at + 1] === rgba[at - 3] && rgba[at + 2] === rgba[at - 2];
    if (!repeats) {
      const alpha = color[3] = rgba[at + 3];
      for (let i = 0; i < 3; i++) color[i] = alpha > 0 ? unit(rgba[at + i] / alpha) : 0;
      change(color);
      color[3] = unit(color[3]);
      for (let i = 0; i < 3; i++) color[i] = unit(color[i]) * color[3];
    }
    for (let i = 0; i < 4; i++) result[at + i] = color[i];
  }
  return out;
}

/** Four rows of five numbers. */
export function colorMatrix(plane: Plane, values: readonly number[]): Plane {
  const m = Float64Array.from(values);
  return recolored(plane, (color) => {
    const r = color[0];
    const g = color[1];
    const b = color[2];
    const a = color[3];
    for (let i = 0, row = 0; i < 4; i++, row += 5) {
      color[i] = m[row] * r + m[row + 1] * g + m[row + 2] * b + m[row + 3] * a + m[row + 4];
    }
  });
}

export function transfer(plane: Plane, functions: readonly TransferFunction[]): Plane {
  return recolored(plane, (color) => {
    for (let i = 0; i < 4; i++) color[i] = transferred(functions[i], color[i]);
  });
}

function transferred(curve: TransferFunction, value: number): number {
  if (curve.type === "gamma") {
    return curve.amplitude * (curve.exponent === 1 ? value : value ** curve.exponent) + curve.offset;
  }
  const { values } = curve;
  const last = values.length - 1;
  if (curve.type === "discrete") return values[Math.min(last, Math.floor(value * values.length))];
  const below = Math.floor(value * last);
  return values[below] + (value * last - below) * (values[Math.min(last, below + 1)] - values[below]);
}

/** The share of the top is the first number plus the second times the other's alpha; the rest are the same for the bottom. */
const PORTER_DUFF: Record<Operator, readonly number[]> = {
  over: [1, 0, 1, -1],
  in: [0, 1, 0, 0],
  out: [1, -1, 0, 0],
  atop: [0, 1, 1, -1],
  xor: [1, -1, 1, -1],
  lighter: [1, 0, 1, 0],
};

export function composite(top: Plane, { rgba: under }: Plane, operator: Operator): Plane {
  const [a, b, c, d] = PORTER_DUFF[operator];
  const out = blankLike(top, top.isLinear);
  const [over, result] = [top.rgba, out.rgba];
  for (let at = 0; at < over.length; at += 4) {
    const ofTop = a + b * under[at + 3];
    const ofBottom = c + d * over[at + 3];
    for (let i = at; i < at + 4; i++) result[i] = unit(ofTop * over[i] + ofBottom * under[i]);
  }
  return out;
}

export function arithmetic(one: Plane, { rgba: second }: Plane, [k1, k2, k3, k4]: readonly number[]): Plane {
  const out = blankLike(one, one.isLinear);
  const [first, result] = [one.rgba, out.rgba];
  for (let at = 0; at < first.length; at += 4) {
    for (let i = at + 3; i >= at; i--) {
      const value = unit(k1 * first[i] * second[i] + k2 * first[i] + k3 * second[i] + k4);
      result[i] = i === at + 3 ? value : Math.min(value, result[at + 3]);
    }
  }
  return out;
}

export function blended({ rgba: over }: Plane, bottom: Plane, mode: number): Plane {
  const out = blankLike(bottom, bottom.isLinear);
  const color = new Float64Array(4);
  for (let at = 0; at < over.length; at += 4) {
    for (let i = 0; i < 4; i++) color[i] = bottom.rgba[at + i];
    blendOnto(color, 0, mode, over[at], over[at + 1], over[at + 2], over[at + 3]);
    for (let i = 0; i < 4; i++) out.rgba[at + i] = color[i];
  }
  return out;
}
