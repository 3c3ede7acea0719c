/** Runs a filter graph on a layer's texels. */

import { boxAround, cornersOf } from "../../geometry/box.ts";
import type { Matrix, Point } from "../../geometry/matrix.ts";
import { FULL } from "../channels/transfer.ts";
import { type FilterGraph, lastUses, type Primitive, SOURCE_ALPHA, SOURCE_GRAPHIC } from "../list/filter_graph.ts";
import { blankLike, clearOutside, inSpace, type Plane } from "./planes.ts";
import { arithmetic, blended, colorMatrix, composite, flood, transfer } from "./pointwise.ts";
import { blur, displace, morphology, offset } from "./spatial.ts";
import { turbulence } from "./turbulence.ts";

/** In place. `toTexels` only scales and shifts. */
export function runFilter(
  graph: FilterGraph,
  texels: Uint16Array,
  width: number,
  height: number,
  toTexels: Matrix,
): void {
  const source = blankLike({ width, height }, false);
  for (let i = 0; i < texels.length; i++) source.rgba[i] = texels[i] / FULL;
  const uses = lastUses(graph);
  const results = new Map([[SOURCE_GRAPHIC, source]]);
  if (uses.has(SOURCE_ALPHA)) {
    results.set(SOURCE_ALPHA, {
      ...source,
      rgba: source.rgba.map((value, i) => i % 4 === 3 ? value : 0),
    });
  }
  graph.primitives.forEach((primitive, index) => {
    if (!uses.has(index)) return;
    const inputs = primitive.inputs.map((input, i) => {
      const keepsSpace = i === 0 && (primitive.kind === "offset" || primitive.kind === "displace");
      const plane = results.get(input)!;
      return input === SOURCE_ALPHA
        ? { ...plane, isLinear: primitive.isLinear }
        : keepsSpace
        ? plane
        : inSpace(plane, primitive.isLinear);
    });
    const result = resultOf(primitive, inputs, source, toTexels);
    const { left, top, right, bottom } = boxAround(cornersOf(primitive.box), toTexels);
    // The layer's own outline cuts it to the region more finely than texels could.
    const [start, end] = [(side: number) => Math.floor(side + 0.01), (side: number) => Math.ceil(side - 0.01)];
    const isEmpty = !(primitive.box.left < primitive.box.right && primitive.box.top < primitive.box.bottom);
    clearOutside(result, {
      left: start(left),
      top: start(top),
      right: isEmpty ? -Infinity : end(right),
      bottom: end(bottom),
    });
    results.set(index, result);
    for (const input of primitive.inputs) if (uses.get(input) === index) results.delete(input);
  });
  const { rgba } = inSpace(results.get(graph.primitives.length - 1)!, false);
  for (let i = 0; i < texels.length; i++) texels[i] = Math.min(1, rgba[i], rgba[i | 3]) * FULL + 0.5;
}

function resultOf(primitive: Primitive, [one, other]: readonly Plane[], size: Plane, toTexels: Matrix): Plane {
  const scaled = ([x, y]: Point): Point => [x * toTexels[0], y * toTexels[3]];
  switch (primitive.kind) {
    case "blend":
      return blended(one, other, primitive.mode);
    case "matrix":
      return colorMatrix(one, primitive.values);
    case "transfer":
      return transfer(one, primitive.functions);
    case "composite":
      return composite(one, other, primitive.operator);
    case "arithmetic":
      return arithmetic(one, other, primitive.factors);
    case "displace":
      return displace(one, other, scaled(primitive.scale), primitive.channels);
    case "flood":
      return flood(size, primitive.color);
    case "blur":
      return blur(one, scaled(primitive.sigma));
    case "morphology":
      return morphology(one, scaled(primitive.radius), primitive.dilates);
    case "offset":
      return offset(one, scaled(primitive.shift));
    case "turbulence":
      return turbulence(size, primitive, toTexels);
  }
}
