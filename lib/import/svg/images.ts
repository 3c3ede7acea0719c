/** `image` elements, whose pictures come only from data URIs. */

import { declaredPixels } from "../../codecs/images/declared_size.ts";
import { decodeImage } from "../../codecs/images/load_image.ts";
import type { SceneNode } from "../../scene/node.ts";
import { group } from "../../scene/nodes/group.ts";
import { image } from "../../scene/nodes/image.ts";
import { messageOf, show } from "../../support/errors.ts";
import type { RgbaImage } from "../../support/image.ts";
import { embeddedImages } from "../document/format.ts";
import { contains, grown } from "./boxes.ts";
import { type Content, grouped, NOTHING } from "./built.ts";
import { type Metrics, resolve, type Size } from "./lengths.ts";
import type { Allowance } from "./limits.ts";
import { clipTo } from "./shapes.ts";
import type { SvgSource } from "./source.ts";
import type { Style } from "./style.ts";
import { fitViewport, intrinsicSize } from "./viewport.ts";
import type { Element } from "./xml.ts";

/** A whole document. */
export interface Drawing extends Size {
  readonly node: SceneNode;
  readonly weight: number;
}

export type Pictures = ReadonlyMap<Element, RgbaImage | Drawing>;

/** `readDrawing` gives nothing for a document that is damaged. */
export async function loadPictures(
  { resources, omissions }: SvgSource,
  allowance: Allowance,
  readDrawing: (bytes: Uint8Array, onFault: (problem: string) => void) => Promise<Drawing | undefined>,
): Promise<Pictures> {
  const pictures = new Map<Element, RgbaImage | Drawing>();
  for (const element of resources) {
    const href = element.name === "image" ? element.href?.trim() : undefined;
    if (!href) continue;
    const complain = (problem: string): undefined => void omissions.ignored(problem, element.offset);
    const bytes = /^data:/i.test(href)
      ? bytesOf(href) ?? complain("an image whose data is not valid base64")
      : complain(`an image in another file, ${show(href)}`);
    if (!bytes) continue;
    const pixels = declaredPixels(bytes);
    const onFault = (problem: string): undefined => complain(`an image that cannot be read: ${problem}`);
    allowance.spendPixels(pixels ?? 0);
    const picture = pixels === undefined
      ? await readDrawing(bytes, onFault)
      : await decodeImage(bytes, "image", complain).catch((error) => onFault(messageOf(error)));
    if (picture && "data" in picture) embeddedImages.add(picture);
    if (picture) pictures.set(element, picture);
  }
  return pictures;
}

function bytesOf(uri: string): Uint8Array | undefined {
  const comma = uri.indexOf(",");
  // Each character then stands for one byte.
  const binary = (text: string): string =>
    text.replace(/[\u0080-\u{10ffff}]/gu, (part) => String.fromCharCode(...new TextEncoder().encode(part)));
  const data = binary(uri.slice(comma + 1)).replace(
    /%([\da-f]{2})/gi,
    (_, hex) => String.fromCharCode(parseInt(hex, 16)),
  );
  if (!/;\s*base64\s*$/i.test(uri.slice(0, comma))) {
    return Uint8Array.from(data, (character) => character.charCodeAt(0));
  }
  try {
    return Uint8Array.fromBase64(data.replace(/[\s=]+/g, ""));
  } catch {
    return undefined;
  }
}

export function imageContent(picture: RgbaImage | Drawing | undefined, style: Style, metrics: Metrics): Content {
  if (!picture) return grouped([]);
  const own = { x: 0, y: 0, width: picture.width, height: picture.height };
  const [givenWidth, givenHeight] = (["width", "height"] as const).map((side) =>
    style[side] ? resolve(style[side], side, metrics) : undefined
  );
  const { width = 0, height = 0 } = intrinsicSize(givenWidth, givenHeight, own);
  const box = { x: resolve(style.x, "width", metrics), y: resolve(style.y, "height", metrics), width, height };
  const { matrix: transform, window } = fitViewport(box, own, style.preserveAspectRatio);
  if (!window) return grouped([]);
  const smoothing = !/pixelated|crisp-edges|optimizespeed/.test(style["image-rendering"]);
  const node = "node" in picture
    ? picture.node
    : image({ source: picture, x: own.width / 2, y: own.height / 2, smoothing });
  const clip = contains(grown(window, 1e-9 * own.width), own) ? undefined : clipTo(window);
  return {
    ...NOTHING,
    make: (props) => group({ ...props, children: [group({ transform, clip, children: [node] })] }),
    box,
    ink: box,
    weight: 3 + ("weight" in picture ? picture.weight : 0),
    hidden: style.visibility !== "visible",
  };
}
