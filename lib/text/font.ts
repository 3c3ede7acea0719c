import { displayPath, pathOf, readWhole } from "../support/files.ts";
import { Face } from "./face.ts";

/** A typeface in one style, from `loadFont`. */
export interface Font {
  /** The name of its family, such as `"Inter"`. */
  readonly family: string;
  /** Its weight, 400 being regular and 700 bold. For a variable font, the default. */
  readonly weight: number;
}

const files = new WeakMap<object, string>();

/**
 * Reads a TTF, OTF, WOFF or WOFF2 file, for the `font` property of `text` and `letters`.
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
export async function loadFont(source: string | URL): Promise<Font> {
  const path = pathOf(source);
  const bytes = await readWhole(path);
  const font = Face.open(bytes, displayPath(path));
  files.set(font, path);
  return font;
}

/** The absolute path of the file that `loadFont` read, for saving. */
export function fileOfFont(font: Font): string | undefined {
  return files.get(font);
}
