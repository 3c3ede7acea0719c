/** Filter primitives that look round a texel. Each takes the same time whatever its radius. Lengths are in texels. */

import type { Point } from "../../geometry/matrix.ts";
import { blankLike, copyOfPlane, type Plane } from "./planes.ts";

/** Changes one channel of a row or column, in place. */
type LineFilter = (line: Float64Array) => void;

function separably(plane: Plane, filterFor: (axis: number, length: number) => LineFilter | undefined): Plane {
  const out = copyOfPlane(plane);
  const { width, height, rgba } = out;
  for (const axis of [0, 1]) {
    const [length, lines, stride, gap] = axis === 0 ? [width, height, 4, 4 * width] : [height, width, 4 * width, 4];
    const filter = filterFor(axis, length);
    const line = new Float64Array(length);
    for (let index = 0; filter && index < 4 * lines; index++) {
      const start = (index >> 2) * gap + (index & 3);
      let sum = 0;
      for (let i = 0, at = start; i < length; i++, at += stride) sum += line[i] = rgba[at];
      // A shadow has only alpha.
      if (sum === 0) continue;
      filter(line);
      for (let i = 0, at = start; i < length; i++, at += stride) rgba[at] = line[i];
    }
  }
  return out;
}

/** Below this σ, boxes are too coarse. */
const LEAST_FOR_BOXES = 4.5;

export function blur(plane: Plane, sigmas: Point): Plane {
  return separably(plane, (axis, length) => {
    const sigma = sigmas[axis];
    if (sigma < 0.05) return undefined;
    return sigma < LEAST_FOR_BOXES ? bellFilter(sigma, length) : boxesFilter(sigma, length);
  });
}

function bellFilter(sigma: number, length: number): LineFilter {
  const radius = Math.ceil(3 * sigma);
  const bell = Float64Array.from({ length: 2 * radius + 1 }, (_, i) => Math.exp(-0.5 * ((i - radius) / sigma) ** 2));
  const total = bell.reduce((sum, weight) => sum + weight);
  const padded = new Float64Array(length + 2 * radius);
  return (line) => {
    padded.set(line, radius);
    for (let i = 0; i < length; i++) {
      let sum = 0;
      for (let k = 0; k < bell.length; k++) sum += bell[k] * padded[i + k];
      line[i] = sum / total;
    }
  };
}

/** Boxes in a row, as the specification allows. They come in pairs, so that even sizes are symmetric. */
function boxesFilter(sigma: number, length: number): LineFilter {
  const size = Math.sqrt(3 * sigma * sigma + 1);
  const [narrow, wide] = [Math.floor(size + 0.25), Math.floor(size + 0.75)];
  const sizes = [narrow, narrow, wide, wide];
  const centre = narrow + wide - 2;
  const scale = 1 / (narrow * wide) ** 2;
  if (size > 2 * length) return wideFilter(sigma, length);
  const padded = new Float64Array(length + centre);
  const before = new Float64Array(padded.length);
  return (line) => {
    padded.fill(0, length).set(line);
    for (const width of sizes) {
      before.set(padded);
      for (let i = 0, sum = 0; i < padded.length; i++) {
        padded[i] = sum += before[i] - (i >= width ? before[i - width] : 0);
      }
    }
    for (let i = 0; i < length; i++) line[i] = Math.max(0, padded[i + centre] * scale);
  };
}

/** A blur far wider than the line spreads all of it about evenly. */
function wideFilter(sigma: number, length: number): LineFilter {
  const height = Math.exp(-((length / sigma) ** 2) / 12) / (sigma * Math.sqrt(2 * Math.PI));
  return (line) => line.fill(height * line.reduce((sum, value) => sum + value));
}

export function morphology(plane: Plane, radii: Point, dilates: boolean): Plane {
  const sign = dilates ? 1 : -1;
  return separably(plane, (axis, length) => {
    const radius = Math.min(length, Math.round(radii[axis]));
    const before = new Float64Array(length);
    // The places whose values may yet be the extreme, best first.
    const queue = new Int32Array(length);
    return radius === 0 ? undefined : (line) => {
      before.set(line);
      for (let next = 0, head = 0, tail = 0; next < length + radius; next++) {
        while (next < length && tail > head && sign * before[queue[tail - 1]] <= sign * before[next]) tail--;
        if (next < length) queue[tail++] = next;
        const at = next - radius;
        if (queue[head] < at - radius) head++;
        if (at >= 0) line[at] = before[queue[head]];
      }
    };
  });
}

/** Writes what lies at (x, y), where texel centres are whole numbers. Beyond the border there is nothing. */
function readInto({ width, height, rgba }: Plane, x: number, y: number, out: Float32Array, at: number): void {
  const left = Math.floor(x);
  const top = Math.floor(y);
  for (let corner = 0; corner < 4; corner++) {
    const column = left + (corner & 1);
    const row = top + (corner >> 1);
    const weight = (1 - Math.abs(x - column)) * (1 - Math.abs(y - row));
    if (!(weight > 0 && column >= 0 && column < width && row >= 0 && row < height)) continue;
    for (let i = 0, from = 4 * (row * width + column); i < 4; i++) out[at + i] += weight * rgba[from + i];
  }
}

export function offset(plane: Plane, [dx, dy]: Point): Plane {
  const out = blankLike(plane, plane.isLinear);
  for (let y = 0, at = 0; y < plane.height; y++) {
    for (let x = 0; x < plane.width; x++, at += 4) readInto(plane, x - dx, y - dy, out.rgba, at);
  }
  return out;
}

export function displace(plane: Plane, { rgba: map }: Plane, [across, down]: Point, [ofX, ofY]: Point): Plane {
  const out = blankLike(plane, plane.isLinear);
  const shift = (at: number, channel: number): number =>
    (channel === 3 || map[at + 3] === 0 ? map[at + channel] : map[at + channel] / map[at + 3]) - 0.5;
  for (let y = 0, at = 0; y < plane.height; y++) {
    for (let x = 0; x < plane.width; x++, at += 4) {
      readInto(plane, x + across * shift(at, ofX), y + down * shift(at, ofY), out.rgba, at);
    }
  }
  return out;
}
