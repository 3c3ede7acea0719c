/** The door to the SVG reader. The reader itself is imported on first use, so that other scenes never load it. */

import { fields, string } from "../../support/check.ts";
import { within, withinAsync } from "../../support/errors.ts";
import { displayPath, pathOf, readWhole, requireFile } from "../../support/files.ts";
import type { Face } from "../../text/face.ts";
import type { Font } from "../../text/font.ts";
import { SETTING_CHECKS } from "../../text/settings.ts";
import { checkSize } from "./limits.ts";
import type { SvgGroup } from "./svg_group.ts";

/** The options of `loadSvg` and `parseSvg`. */
export interface SvgOptions {
  /** Fonts from `loadFont`, which text is matched with by family. Other text is set in the default face. */
  fonts?: readonly Font[];
}

/**
 * Reads an SVG file into a group that mirrors the document: `find(id)` gives the node of an element. Whatever cannot
 * be drawn is named in one warning. No other file is read, and nothing is fetched.
 *
 * ```ts ignore
 * import { group, loadSvg, scene } from "shutterline";
 *
 * const logo = await loadSvg(new URL("logo.svg", import.meta.url));
 * export default scene({
 *   children: [group({ x: 960 - logo.width / 2, y: 540 - logo.height / 2, children: [logo] })],
 * });
 * ```
 */
export async function loadSvg(source: string | URL, options: SvgOptions = {}): Promise<SvgGroup> {
  const faces = within("loadSvg", () => facesOf(options));
  const path = pathOf(source);
  const name = displayPath(path);
  const { size } = await requireFile(path);
  within(name, () => checkSize(size));
  return await read(await readWhole(path), name, faces);
}

/**
 * Like `loadSvg`, for markup that a script or a package has made.
 *
 * ```ts
 * import { parseSvg } from "shutterline";
 *
 * const badge = await parseSvg(`<svg width="80" height="80"><circle cx="40" cy="40" r="30" fill="teal"/></svg>`);
 * ```
 */
export async function parseSvg(text: string, options: SvgOptions = {}): Promise<SvgGroup> {
  const faces = within("parseSvg", () => {
    checkSize(string(text, "its text").length);
    return facesOf(options);
  });
  return await read(text.replace(/\r\n?/g, "\n").replace(/^\s+(?=<\?xml)|^\ufeff/, ""), "parseSvg", faces);
}

function facesOf(options: unknown): readonly Face[] {
  // `paths.map(loadSvg)` passes a count.
  return typeof options === "number" ? [] : fields({ fonts: SETTING_CHECKS.font }, options, "options", "").fonts ?? [];
}

async function read(content: Uint8Array | string, name: string, faces: readonly Face[]): Promise<SvgGroup> {
  const { readSvg } = await import("./document.ts");
  return await withinAsync(name, () => readSvg(content, name, faces));
}
