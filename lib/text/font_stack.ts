import { emojiFace, quickInter, signsFace, wholeInter } from "./default_font.ts";
import type { Face } from "./face.ts";
import type { TextStyle } from "./settings.ts";

const EMOJI = /\p{Emoji_Presentation}|\p{Emoji_Modifier}|\p{Extended_Pictographic}\u200d|\u20e3/u;
const AS_EMOJI = /\p{Emoji}\ufe0f/u;
const AS_TEXT = "\ufe0e";
const MAY_BE_SIGN = /[\p{S}\p{Math}\u2100-\u2bff\u{1d400}-\u{1d7ff}]/u;

export type Typeface = Pick<TextStyle, "font" | "weight" | "italic" | "axes" | "features">;

/** A fallback list in one style: the faces to try for each character, in order, ending with the bundled ones. */
export class FontStack {
  /** Equal for stacks that draw alike. */
  readonly key: string;
  readonly features: readonly string[];
  readonly #faces: readonly Face[];
  readonly #emojiFaces: readonly Face[];
  readonly #quickWeight: 400 | 700 | undefined;
  readonly #styled: (face: Face) => Face;
  readonly #italic: boolean;

  constructor({ font, weight, italic, axes, features }: Typeface) {
    const wght = Math.round(axes.wght ?? weight);
    // Halfway between two faces, the heavier wins above 500 and the lighter otherwise, as in CSS.
    const target = wght + (wght > 500 ? 0.25 : -0.25);
    const distance = (face: Face): number =>
      Math.abs(face.nearestWeight(target) - target) + (face.canBe(italic) ? 0 : 1000);
    this.#styled = (face) => face.styled({ ...axes, wght }, italic);
    const faces = [...Map.groupBy(font, (face) => face.family).values()]
      .flatMap((family) => family.sort((a, b) => distance(a) - distance(b)))
      .map(this.#styled);
    this.#faces = faces.filter((face) => !face.isEmoji);
    this.#emojiFaces = faces.filter((face) => face.isEmoji);
    this.#italic = italic;
    this.features = features;
    const isPlain = !italic && features.length === 0 && Object.keys(axes).length === 0;
    this.#quickWeight = isPlain && (wght === 400 || wght === 700) ? wght : undefined;
    this.key = `${faces.map((face) => face.key)}/${wght}${italic ? "i" : ""}/${features}/${Object.entries(axes)}`;
  }

  /** The face that sets the ascent and descent. */
  get primary(): Face {
    return this.facesFor("a").next().value!;
  }

  /** The faces to try for one grapheme, best first. Each is opened only when the iteration gets to it. */
  *facesFor(text: string): Generator<Face, undefined> {
    const insists = AS_EMOJI.test(text);
    if (insists || EMOJI.test(text) && !text.includes(AS_TEXT)) {
      yield* this.#emojiFaces;
      yield* this.#faces.filter((face) => !insists || face.isColored);
      yield emojiFace();
    }
    yield* this.#faces;
    // An emoji font has blank digits and a wide space, for its keycaps.
    if (/[^ -~]/.test(text)) yield* this.#emojiFaces;
    if (this.#quickWeight) yield* quickInter(text, this.#quickWeight);
    // A typographic space needs no font.
    if (this.#quickWeight && /\p{Zs}/u.test(text) && text.length === 1) return;
    yield this.#styled(wholeInter(this.#italic));
    if (!MAY_BE_SIGN.test(text)) return;
    yield signsFace();
    yield emojiFace();
  }
}
