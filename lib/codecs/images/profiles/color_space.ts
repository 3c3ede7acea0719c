/** RGB spaces that three curves and a matrix describe, and the conversion of their values to sRGB. */

import { fromLinear, toLinear } from "../../../color/color.ts";

/** From a stored value to linear light, both in 0..1. */
export type Curve = (value: number) => number;
type Vector = readonly number[];
/** As three columns. */
type Matrix = readonly Vector[];

export interface ColorSpace {
  readonly curves: readonly Curve[];
  /** The space's red, green and blue in linear sRGB. */
  readonly primaries: Matrix;
}

/** The x and y of white, red, green and blue, in the order of PNG's cHRM chunk. */
export type Chromaticities = readonly number[];

export const SRGB_CHROMATICITIES: Chromaticities = [0.3127, 0.329, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06];
export const SRGB: ColorSpace = {
  curves: [toLinear, toLinear, toLinear],
  primaries: [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
};

/** From XYZ to the cone responses in which one white is adapted to another. */
const BRADFORD: Matrix = [[0.8951, -0.7502, 0.0389], [0.2664, 1.7135, -0.0685], [-0.1614, 0.0367, 1.0296]];

/** How far the many profiles that mean sRGB stray from it, by rounding and by short tables. */
const PRIMARY_TOLERANCE = 0.003;
const CURVE_TOLERANCE = 1 / 255;

/** Steps of linear light in the table of sRGB levels. One is a twentieth of a level where the curve is steepest. */
const LIGHT_STEPS = 65_535;

let levels: Uint8Array | undefined;

/** From the XYZ of a space's red, green and blue. Their sum is its white, which becomes sRGB's. */
export function primariesOf(colorants: Matrix): Matrix {
  const srgb = adapted(colorantsOf(SRGB_CHROMATICITIES));
  return adapted(colorants).map((color) => solve(srgb, color));
}

export function colorantsOf(chromaticities: Chromaticities): Matrix {
  const [white, ...colors] = [0, 2, 4, 6].map((at) => {
    const [x, y] = chromaticities.slice(at);
    return [x, y, 1 - x - y];
  });
  const amounts = solve(colors, white);
  return colors.map((color, i) => color.map((value) => value * amounts[i] / white[1]));
}

/** As cone responses, each a share of the white's. */
function adapted(colorants: Matrix): Matrix {
  const cones = colorants.map((color) => apply(BRADFORD, color));
  const white = apply(cones, [1, 1, 1]);
  return cones.map((color) => color.map((value, i) => value / white[i]));
}

function apply([a, b, c]: Matrix, [x, y, z]: Vector): Vector {
  return a.map((_, i) => a[i] * x + b[i] * y + c[i] * z);
}

/** By Cramer's rule. */
function solve(matrix: Matrix, vector: Vector): Vector {
  return matrix.map((_, i) => determinantOf(matrix.with(i, vector)) / determinantOf(matrix));
}

function determinantOf([a, b, c]: Matrix): number {
  return a[0] * (b[1] * c[2] - b[2] * c[1]) + a[1] * (b[2] * c[0] - b[0] * c[2]) + a[2] * (b[0] * c[1] - b[1] * c[0]);
}

export function isSrgbGamut(primaries: Matrix): boolean {
  return primaries.every((color, i) => color.every((v, j) => Math.abs(v - SRGB.primaries[i][j]) < PRIMARY_TOLERANCE));
}

export function isSrgb({ curves, primaries }: ColorSpace): boolean {
  const values = Array.from({ length: 256 }, (_, i) => i / 255);
  const isUsual = (curve: Curve): boolean => values.every((v) => Math.abs(fromLinear(curve(v)) - v) < CURVE_TOLERANCE);
  return isSrgbGamut(primaries) && curves.every(isUsual);
}

/** Writes the sRGB bytes of one stored colour at `data[at .. at + 3)`. */
export type ColorWriter = (red: number, green: number, blue: number, data: Uint8Array, at: number) => void;

/** For stored values from 0 to `most`. A colour that sRGB lacks is clipped, as browsers clip it. */
export function colorWriter(space: ColorSpace, most: number): ColorWriter {
  if (isSrgb(space)) {
    const scale = 255 / most;
    return (red, green, blue, data, at) => {
      data[at] = scale * red + 0.5;
      data[at + 1] = scale * green + 0.5;
      data[at + 2] = scale * blue + 0.5;
    };
  }
  const table = levels ??= Uint8Array.from(
    { length: LIGHT_STEPS + 1 },
    (_, i) => 255 * fromLinear(i / LIGHT_STEPS) + 0.5,
  );
  const [reds, greens, blues] = space.curves.map((curve) =>
    Float32Array.from({ length: most + 1 }, (_, i) => LIGHT_STEPS * curve(i / most))
  );
  const matrix = Float64Array.from(space.primaries.flat());
  return (red, green, blue, data, at) => {
    const r = reds[red];
    const g = greens[green];
    const b = blues[blue];
    for (let i = 0; i < 3; i++) {
      const light = matrix[i] * r + matrix[3 + i] * g + matrix[6 + i] * b + 0.5 | 0;
      data[at + i] = table[light < 0 ? 0 : light > LIGHT_STEPS ? LIGHT_STEPS : light];
    }
  };
}
