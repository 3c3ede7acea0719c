import { defaultFace, defaultFacesFor, type DefaultWeight } from "./default_font.ts";
import type { Face } from "./face.ts";

/** A fallback list at one weight: the faces to try for each character, in order, ending with the default. */
export class FontStack {
  /** Equal for stacks that draw alike. */
  readonly key: string;
  readonly #faces: readonly Face[];
  readonly #defaultWeight: DefaultWeight;

  constructor(fonts: readonly Face[], weight: number) {
    const wanted = Math.round(weight);
    // Halfway between two faces, the heavier wins above 500 and the lighter otherwise, as in CSS.
    const target = wanted + (wanted > 500 ? 0.25 : -0.25);
    const distance = (face: Face): number => Math.abs(face.nearestWeight(target) - target);
    const families = [...Map.groupBy(fonts, (face) => face.family).values()];
    this.#faces = families
      .flatMap((family) => family.sort((a, b) => distance(a) - distance(b)))
      .map((face) => face.atWeight(wanted));
    this.#defaultWeight = target > 550 ? 700 : 400;
    this.key = `${this.#faces.map((face) => face.key)}/${this.#defaultWeight}`;
  }

  /** The face that sets the ascent and descent. */
  get primary(): Face {
    return this.#faces[0] ?? defaultFace(this.#defaultWeight);
  }

  /** The faces to try for `text`, best first. */
  *facesFor(text: string): Generator<Face> {
    yield* this.#faces;
    yield* defaultFacesFor(text, this.#defaultWeight);
  }
}
