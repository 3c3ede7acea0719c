import { fromLinear, toLinear } from "../../color/color.ts";
import { cofactorsOf, determinantOf } from "../../geometry/space.ts";
import type { Lights, PlacedMesh } from "../list/view_shader.ts";

const STEPS = 4096;

/** A curve on 0..1 as a table with straight lines between, good to a fiftieth of a level and far quicker than a power. */
function tabulated(curve: (value: number) => number): Float64Array {
  return Float64Array.from({ length: STEPS + 2 }, (_, i) => curve(Math.min(1, i / STEPS)));
}

function lookUp(table: Float64Array, value: number): number {
  const position = (value < 1 ? value : 1) * STEPS;
  const i = position | 0;
  return table[i] + (position - i) * (table[i + 1] - table[i]);
}

let tables: [Float64Array, Float64Array] | undefined;

/** The colours of one mesh under a view's lights: Lambert's law, in linear light. */
export class Lighting {
  readonly #lights: Lights | null;
  readonly #colors: Float64Array | null;
  readonly #tint: Float64Array;
  /** Carries normals into the world. */
  readonly #turn: Float64Array;

  constructor({ data, model, color }: PlacedMesh, lights: Lights | null) {
    this.#lights = lights;
    this.#colors = data.colors;
    this.#tint = Float64Array.of(color.r, color.g, color.b);
    this.#turn = Float64Array.from(cofactorsOf(model).flat(), (value) => determinantOf(model) < 0 ? -value : value);
  }

  /** Writes a vertex's own sRGB colour. */
  unlit(vertex: number, out: Float64Array, at: number): void {
    const colors = this.#colors;
    const tint = this.#tint;
    for (let i = 0; i < 3; i++) out[at + i] = colors === null ? tint[i] : tint[i] * colors[3 * vertex + i];
  }

  /** Writes its colour when it faces along normal number `normal` of `normals`; a `back` face looks the other way. */
  lit(vertex: number, normals: Float64Array, normal: number, back: boolean, out: Float64Array, at: number): void {
    this.unlit(vertex, out, at);
    if (this.#lights === null) return;
    const { ambient, directional: beams } = this.#lights;
    const m = this.#turn;
    const a = normals[3 * normal];
    const b = normals[3 * normal + 1];
    const c = normals[3 * normal + 2];
    const x = m[0] * a + m[1] * b + m[2] * c;
    const y = m[3] * a + m[4] * b + m[5] * c;
    const z = m[6] * a + m[7] * b + m[8] * c;
    const scale = (back ? -1 : 1) / Math.sqrt(x * x + y * y + z * z);
    let red = ambient[0];
    let green = ambient[1];
    let blue = ambient[2];
    for (let i = 0; i < beams.length; i += 6) {
      const facing = (x * beams[i] + y * beams[i + 1] + z * beams[i + 2]) * scale;
      if (facing > 0) {
        red += facing * beams[i + 3];
        green += facing * beams[i + 4];
        blue += facing * beams[i + 5];
      }
    }
    tables ??= [tabulated(toLinear), tabulated(fromLinear)];
    const decode = tables[0];
    const encode = tables[1];
    out[at] = lookUp(encode, red * lookUp(decode, out[at]));
    out[at + 1] = lookUp(encode, green * lookUp(decode, out[at + 1]));
    out[at + 2] = lookUp(encode, blue * lookUp(decode, out[at + 2]));
  }
}
