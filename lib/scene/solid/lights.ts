import type { Kind } from "../../animation/kinds.ts";
import { type Color, toLinear, WHITE } from "../../color/color.ts";
import { formatColor, parseColor } from "../../color/css.ts";
import { fromOklabVector, toOklabVector } from "../../color/oklab.ts";
import type { Triple } from "../../geometry/mesh_geometry.ts";
import { addScaled } from "../../geometry/space.ts";
import type { Lights } from "../../raster/list/view_shader.ts";
import { type Checks, fields, finite, listOf, oneOf, reject } from "../../support/check.ts";
import type { Animated, Property } from "../property.ts";
import { triple, tripleAt } from "./values.ts";

/** A light. */
export interface Light {
  /** Ambient light reaches every face alike; directional light comes in parallel rays. */
  type: "ambient" | "directional";
  /** Any CSS colour. Default white. */
  color?: Animated<string>;
  /** At 1, the default, a white light shows a face that is square to it in the face's own colour. */
  intensity?: Animated<number>;
  /** The way in which directional light travels. Default `[0, 0, -1]`. */
  direction?: Animated<Triple>;
}

export interface LightValue {
  type: Light["type"];
  color: Color;
  intensity: number;
  direction: Triple;
}

const lightType = oneOf("ambient", "directional");
const CHECKS: Checks<LightValue> = { type: lightType, color: parseColor, intensity: finite, direction: triple };

function checkLight(value: unknown, name: string): LightValue {
  const { type, color = WHITE, intensity = 1, direction = [0, 0, -1] } = fields(CHECKS, value, name);
  if (Math.hypot(...direction) === 0) reject(`${name}.direction`, direction, "a direction");
  return { type: lightType(type, `${name}.type`), color, intensity, direction };
}

const lightsKind: Kind<LightValue[]> = (sets) => {
  if (new Set(sets.map((lights) => lights.map(({ type }) => type).join())).size > 1) return undefined;
  return {
    vectors: sets.map((lights) =>
      lights.flatMap(({ color, intensity, direction }) => [...toOklabVector(color), intensity, ...direction])
    ),
    decode: (vector) =>
      sets[0].map(({ type }, i) => ({
        type,
        color: fromOklabVector(vector, 8 * i),
        intensity: vector[8 * i + 4],
        direction: tripleAt(vector, 8 * i + 5),
      })),
  };
};

export const LIGHTS: Property<LightValue[]> = {
  check: listOf(checkLight),
  fallback: [],
  kind: lightsKind,
  present: (lights) => lights.map((light) => ({ ...light, color: formatColor(light.color) })),
};

export function combinedLights(lights: LightValue[]): Lights | null {
  let ambient: Triple = [0, 0, 0];
  const directional: number[] = [];
  for (const { type, color: { r, g, b, a }, intensity, direction } of lights) {
    const power = tripleAt([r, g, b].map((value) => toLinear(value) * a * Math.max(0, intensity)), 0);
    if (type === "ambient") ambient = addScaled(ambient, 1, power);
    else directional.push(...direction.map((value) => -value / Math.hypot(...direction)), ...power);
  }
  return lights.length === 0 ? null : { ambient, directional };
}
