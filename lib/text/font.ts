import { fields, string, wholeNumber } from "../support/check.ts";
import { within } from "../support/errors.ts";
import { displayPath, pathOf, readWhole } from "../support/files.ts";
import { Face } from "./face.ts";

/** A typeface in one style, from `loadFont`. */
export interface Font {
  /** The name of its family, such as `"Inter"`. */
  readonly family: string;
  /** Its weight, 400 being regular and 700 bold. For a variable font, the default. */
  readonly weight: number;
}

/** The options of `loadFont`. */
export interface FontOptions {
  /** A face of a collection, by its number from 0 or by its PostScript name. Default 0. */
  index?: number | string;
}

const origins = new WeakMap<object, { path: string } & FontOptions>();

const CHECKS = {
  index: (value: unknown, name: string) => (typeof value === "number" ? wholeNumber(0) : string)(value, name),
};

/**
 * Reads a TTF, OTF, TTC, WOFF or WOFF2 file, for the `font` property of `text` and its like.
 *
 * ```ts ignore
 * import { loadFont, text } from "shutterline";
 *
 * const font = await loadFont(new URL("./Lobster.ttf", import.meta.url));
 * text({ text: "Fresh today", font, size: 96, x: 100, y: 200 });
 * ```
 *
 * @param source A path, relative to the current folder, or a `file:` URL.
 */
export async function loadFont(source: string | URL, options: FontOptions = {}): Promise<Font> {
  // `paths.map(loadFont)` passes a count.
  const { index } = typeof options === "number"
    ? {}
    : within("loadFont", () => fields<FontOptions>(CHECKS, options, "options", ""));
  const path = pathOf(source);
  const bytes = await readWhole(path);
  const font = Face.open(bytes, displayPath(path), index);
  origins.set(font, { path, index });
  return font;
}

/** The absolute path of the file that `loadFont` read, and which face, for saving. */
export function originOfFont(font: Font): { path: string } & FontOptions | undefined {
  return origins.get(font);
}
