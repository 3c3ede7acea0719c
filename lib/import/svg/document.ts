/** From the bytes of an SVG file to its group: parse, survey the links, build, and warn once. */

import { warn } from "../../support/warnings.ts";
import { Builder } from "./builder.ts";
import { parseLength, resolve, type Size } from "./lengths.ts";
import { type Links, resolveLinks } from "./links.ts";
import { Omissions } from "./omissions.ts";
import { SvgSource } from "./source.ts";
import type { SvgGroup } from "./svg_group.ts";
import { intrinsicSize } from "./viewport.ts";
import { readXml } from "./xml.ts";

/** What a browser gives an image that has no size. */
const DEFAULT_SIZE: Size = { width: 300, height: 150 };

/** `name` is the file's, for the warning. */
export function readSvg(bytes: Uint8Array, name: string): SvgGroup {
  const omissions = new Omissions();
  const tree = readXml(bytes, omissions);
  const source = new SvgSource(tree, omissions);
  const links = resolveLinks(source);
  const { width, height } = sizeOf(source, links);
  const node = new Builder(source, links, { width, height }).buildRoot();
  const summary = omissions.summary(tree.locate);
  if (summary) warn(`${name}: ${summary}`);
  return Object.assign(node, { width, height });
}

function sizeOf(source: SvgSource, links: Links): Size {
  const { root, rootFontSize } = source;
  const style = source.styleInPlace(root);
  const metrics = { viewport: DEFAULT_SIZE, page: DEFAULT_SIZE, fontSize: rootFontSize, rootFontSize };
  const sideOf = (side: keyof Size): number | undefined => {
    const length = style[side];
    // A negative size is an error, which draws nothing.
    if (length === null) return (parseLength(root.attributes[side] ?? "")?.value ?? 0) < 0 ? 0 : undefined;
    return length.unit === "%" || length.unit.startsWith("v") ? undefined : resolve(length, side, metrics);
  };
  const { width, height } = intrinsicSize(sideOf("width"), sideOf("height"), style.viewBox);
  if (width !== undefined && height !== undefined) return { width, height };

  // There is no window to fill, so a side that nothing fixes reaches as far as the drawing does.
  const trial = { width: width ?? DEFAULT_SIZE.width, height: height ?? DEFAULT_SIZE.height };
  const box = new Builder(source, links, trial).measure();
  const right = box ? box.x + box.width : 0;
  const bottom = box ? box.y + box.height : 0;
  return { width: width ?? (right > 0 ? right : trial.width), height: height ?? (bottom > 0 ? bottom : trial.height) };
}
