/** The default face: Inter, which comes as one file for each script and weight. Each is read when first needed. */

// Importing from the package is also what makes Deno download it.
import RANGES from "@fontsource/inter/unicode.json" with { type: "json" };
import { displayPath, fileError, pathOf } from "../support/files.ts";
import { Face } from "./face.ts";

export type DefaultWeight = 400 | 700;

/** Where ranges overlap, the earlier wins: glyphs are kerned only against others of the same file. */
const SUBSETS = ["latin", "latin-ext", "vietnamese", "greek", "greek-ext", "cyrillic", "cyrillic-ext"] as const;
type Subset = typeof SUBSETS[number];

const COVERAGE = SUBSETS.map((subset) => ({ subset, characters: characterClass(RANGES[subset]) }));

const opened = new Map<string, Face>();

/** From a CSS unicode-range such as "U+0301,U+0400-045F". */
function characterClass(ranges: string): RegExp {
  return new RegExp(`[${ranges.replace(/U\+|,/g, " ").replace(/\w+/g, "\\u{$&}").replaceAll(" ", "")}]`, "u");
}

export function defaultFace(weight: DefaultWeight, subset: Subset = "latin"): Face {
  // The package's WOFF2 files have overlapping contours, which a stroke would show. Its WOFF files do not.
  const name = `inter-${subset}-${weight}-normal.woff`;
  let face = opened.get(name);
  if (face) return face;
  const path = pathOf(import.meta.resolve(`@fontsource/inter/files/${name}`));
  opened.set(name, face = Face.open(readFile(path), displayPath(path)));
  return face;
}

/** The faces that may have some of `text`. Each is opened only when the iteration gets to it. */
export function* defaultFacesFor(text: string, weight: DefaultWeight): Generator<Face> {
  for (const { subset, characters } of COVERAGE) if (characters.test(text)) yield defaultFace(weight, subset);
}

function readFile(path: string): Uint8Array {
  try {
    return Deno.readFileSync(path);
  } catch (error) {
    throw fileError("read", path, error);
  }
}
