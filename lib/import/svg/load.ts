/** The door to the SVG reader. The reader itself is imported on first use, so that other scenes never load it. */

import { within } from "../../support/errors.ts";
import { displayPath, pathOf, readWhole, requireFile } from "../../support/files.ts";
import { checkSize } from "./limits.ts";
import type { SvgGroup } from "./svg_group.ts";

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
export async function loadSvg(source: string | URL): Promise<SvgGroup> {
  const path = pathOf(source);
  const name = displayPath(path);
  const { size } = await requireFile(path);
  within(name, () => checkSize(size));
  const bytes = await readWhole(path);
  const { readSvg } = await import("./document.ts");
  return within(name, () => readSvg(bytes, name));
}
