/** From an SVG file to its group: unpack, parse, survey the links, decode the images, build, and warn once. */

import { gunzipSync } from "node:zlib";
import { messageOf, ShutterlineError } from "../../support/errors.ts";
import { warn } from "../../support/warnings.ts";
import type { Face } from "../../text/face.ts";
import { Builder, type Materials } from "./builder.ts";
import { type Drawing, loadPictures } from "./images.ts";
import { parseLength, resolve, type Size } from "./lengths.ts";
import { Allowance, checkEmbedding } from "./limits.ts";
import { resolveLinks } from "./links.ts";
import { Omissions } from "./omissions.ts";
import { SvgSource } from "./source.ts";
import type { SvgGroup } from "./svg_group.ts";
import { Fonts } from "./text/fonts.ts";
import { intrinsicSize } from "./viewport.ts";
import { decodeXml, readXml, type XmlTree } from "./xml.ts";

/** What a browser gives an image that has no size. */
const DEFAULT_SIZE: Size = { width: 300, height: 150 };

/** `name` is the file's, for the warning. */
export async function readSvg(content: Uint8Array | string, name: string, faces: readonly Face[]): Promise<SvgGroup> {
  const omissions = new Omissions();
  const allowance = new Allowance();
  const tree = readXml(typeof content === "string" ? content : decodeXml(unpacked(content, allowance)), omissions);
  const { node, width, height } = await build(tree, omissions, faces, allowance, 0);
  const summary = omissions.summary(tree.locate);
  if (summary) warn(`${name}: ${summary}`);
  return Object.assign(node, { width, height });
}

async function build(
  tree: XmlTree,
  omissions: Omissions,
  faces: readonly Face[],
  allowance: Allowance,
  depth: number,
): Promise<Drawing> {
  const source = new SvgSource(tree, omissions);
  const links = resolveLinks(source);
  if (depth > 0) allowance.spendNodes(links.nodes);
  const pictures = await loadPictures(source, allowance, async (bytes, onFault) => {
    checkEmbedding(depth + 1);
    const own = new Omissions();
    const plain = unpacked(bytes, allowance);
    let inner: XmlTree;
    try {
      inner = readXml(decodeXml(plain), own);
    } catch (error) {
      return void onFault(`it is not PNG, JPEG, WebP, GIF or SVG (${messageOf(error)})`);
    }
    allowance.spendBytes(inner.length - plain.length);
    const drawing = await build(inner, own, faces, allowance, depth + 1);
    const summary = own.summary(inner.locate);
    if (summary) omissions.notDrawn(`some of an SVG image (${summary})`, "image");
    return drawing;
  });
  const materials = { source, links, pictures, allowance, fonts: new Fonts(faces, omissions) };
  const size = sizeOf(materials);
  return { ...new Builder(materials, size).buildRoot(), ...size };
}

/** As it is, unless it is an `.svgz`. */
function unpacked(bytes: Uint8Array, allowance: Allowance): Uint8Array {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  let plain: Uint8Array;
  try {
    plain = gunzipSync(bytes, { maxOutputLength: allowance.bytesLeft });
  } catch (error) {
    if (error instanceof RangeError) allowance.spendBytes(Infinity);
    throw new ShutterlineError(`its compressed data is damaged or cut short (${messageOf(error)})`);
  }
  allowance.spendBytes(plain.length);
  return plain;
}

function sizeOf(materials: Materials): Size {
  const { source } = materials;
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
  const box = new Builder(materials, trial).measure();
  const right = box ? box.x + box.width : 0;
  const bottom = box ? box.y + box.height : 0;
  return { width: width ?? (right > 0 ? right : trial.width), height: height ?? (bottom > 0 ? bottom : trial.height) };
}
