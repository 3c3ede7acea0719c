/** An SVG file as a whole scene. */

import { group } from "../../scene/nodes/group.ts";
import { BuiltScene } from "../../scene/scene.ts";
import { displayPath, fileError, pathOf } from "../../support/files.ts";
import { MAX_SIDE } from "../../support/limits.ts";
import type { Face } from "../../text/face.ts";
import { loadFont } from "../../text/font.ts";
import { readSvg } from "./document.ts";
import { checkSize } from "./limits.ts";

/** One transparent frame of the document's size. Errors leave the file's name to the pool. */
export async function loadSvgBuiltScene(url: string, fonts: readonly string[]): Promise<BuiltScene> {
  const path = pathOf(url);
  const fail = (error: unknown): Promise<never> => Promise.reject(fileError("read", path, error));
  checkSize((await Deno.stat(path).catch(fail)).size);
  const faces = await Promise.all(fonts.map((file) => loadFont(file))) as Face[];
  const svg = await readSvg(await Deno.readFile(path).catch(fail), displayPath(path), faces);

  // A frame is whole pixels and has a greatest size, so the drawing is fitted to the nearest frame there is.
  const shrink = Math.min(1, MAX_SIDE / Math.max(svg.width, svg.height));
  const [width, height] = [svg.width, svg.height].map((side) => Math.max(1, Math.round(side * shrink)));
  const scale = svg.width > 0 && svg.height > 0 ? Math.min(width / svg.width, height / svg.height) : 1;
  const x = (width - scale * svg.width) / 2;
  const y = (height - scale * svg.height) / 2;
  const fitted = width === svg.width && height === svg.height ? svg : group({ x, y, scale, children: [svg] });
  return new BuiltScene({ width, height, background: "transparent", children: [fitted] });
}
