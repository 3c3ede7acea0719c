/** The faces that need no set-up. Each file is read when it is first needed. */

// Importing from the package is also what makes Deno download it.
import RANGES from "@fontsource/inter/unicode.json" with { type: "json" };
import { displayPath, fileError, pathOf } from "../support/files.ts";
import { Face } from "./face.ts";

/** Where ranges overlap, the earlier wins: glyphs are kerned only against others of the same file. */
const SUBSETS = ["latin", "latin-ext", "vietnamese", "greek", "greek-ext", "cyrillic", "cyrillic-ext"] as const;

const COVERAGE = SUBSETS.map((subset) => ({ subset, characters: characterClass(RANGES[subset]) }));

const opened = new Map<string, Face>();

/** From a CSS unicode-range such as "U+0301,U+0400-045F". */
function characterClass(ranges: string): RegExp {
  return new RegExp(`[${ranges.replace(/U\+|,/g, " ").replace(/\w+/g, "\\u{$&}").replaceAll(" ", "")}]`, "u");
}

/** A face from a package, which is opened once. */
export function bundledFace(url: string | URL): Face {
  const path = pathOf(url);
  if (!opened.has(path)) opened.set(path, Face.open(readFile(path), displayPath(path)));
  return opened.get(path)!;
}

/** Plain regular and bold Inter come in a small file for each script, which opens in a fifth of the time. */
export function* quickInter(text: string, weight: 400 | 700): Generator<Face> {
  for (const { subset, characters } of COVERAGE) {
    if (!characters.test(text)) continue;
    yield remembered(
      `${subset} ${weight}`,
      () => import.meta.resolve(`@fontsource/inter/files/inter-${subset}-${weight}-normal.woff`),
    );
  }
}

/** All of Inter, as a variable font. */
export function wholeInter(italic: boolean): Face {
  const file = `variable/InterVariable${italic ? "-Italic" : ""}.woff2`;
  return remembered(file, () => new URL(file, import.meta.resolve("inter-ui/package.json")));
}

/** For the mathematical signs and alphabets that Inter lacks. */
export function signsFace(): Face {
  const file = "files/noto-sans-math-latin-400-normal.woff";
  return remembered(file, () => new URL(file, import.meta.resolve("@fontsource/noto-sans-math/package.json")));
}

export function emojiFace(): Face {
  return remembered("emoji", () => new URL("twemoji.woff2", import.meta.resolve("twemoji-colr-font/package.json")));
}

/** Faces are asked for at every character, and resolving a package is slow. */
function remembered(name: string, locate: () => string | URL): Face {
  if (!opened.has(name)) opened.set(name, bundledFace(locate()));
  return opened.get(name)!;
}

function readFile(path: string): Uint8Array {
  try {
    return Deno.readFileSync(path);
  } catch (error) {
    throw fileError("read", path, error);
  }
}

/** JetBrains Mono, which is downloaded on first use: the faces that may have some of `text`. */
export async function monospaceFaces(text: string, weight: 400 | 700 = 400): Promise<Face[]> {
  const { folder } = await (await import("../support/packages.ts")).openPackage("@fontsource/jetbrains-mono");
  return COVERAGE
    .filter(({ subset, characters }) => subset === "latin" || subset !== "greek-ext" && characters.test(text))
    .map(({ subset }) => bundledFace(`${folder}/files/jetbrains-mono-${subset}-${weight}-normal.woff`));
}
