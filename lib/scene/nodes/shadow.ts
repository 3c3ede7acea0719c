import type { Kind } from "../../animation/kinds.ts";
import { type Color, TRANSPARENT } from "../../color/color.ts";
import { formatColor, parseColor } from "../../color/css.ts";
import { fromOklabVector, toOklabVector } from "../../color/oklab.ts";
import { fields, finite } from "../../support/check.ts";
import type { Property } from "../property.ts";

/** A shadow. Its lengths are in the node's own space, so it turns and scales with the node. */
export interface Shadow {
  /** How far it falls to the right. Default 0. */
  x?: number;
  /** How far it falls downwards. Default 0. */
  y?: number;
  /** The standard deviation of its Gaussian blur. Default 0. */
  blur?: number;
  /** Any CSS colour. Default black at half opacity. */
  color?: string;
}

export interface ShadowValue {
  readonly x: number;
  readonly y: number;
  readonly blur: number;
  readonly color: Color;
}

const DEFAULT: ShadowValue = { x: 0, y: 0, blur: 0, color: { r: 0, g: 0, b: 0, a: 0.5 } };

/** No shadow mixes as a transparent one right under the node. */
const shadowKind: Kind<ShadowValue | null> = (values) => ({
  vectors: values.map((value) => {
    const { x, y, blur, color } = value ?? { ...DEFAULT, color: TRANSPARENT };
    return [x, y, blur, ...toOklabVector(color)];
  }),
  decode: (vector) => ({ x: vector[0], y: vector[1], blur: vector[2], color: fromOklabVector(vector, 3) }),
});

export const SHADOW: Property<ShadowValue | null> = {
  check: (value, name) =>
    value === null
      ? null
      : { ...DEFAULT, ...fields({ x: finite, y: finite, blur: finite, color: parseColor }, value, name) },
  fallback: null,
  kind: shadowKind,
  present: (value) => value && { ...value, color: formatColor(value.color) },
};
