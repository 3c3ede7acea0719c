import { type Figure, rectFigure } from "../../geometry/figure.ts";
import { type Pyramid, pyramidOf } from "../../raster/list/texture.ts";
import { boolean, plainObject, reject, wholeNumber } from "../../support/check.ts";
import type { RgbaImage } from "../../support/image.ts";
import { MAX_SIDE } from "../../support/limits.ts";
import { createNode, nodeType, type SceneNode } from "../node.ts";
import { type Animated, numeric, optional } from "../property.ts";
import { derive } from "../track.ts";
import { COMMON, type NodeProps } from "./common.ts";
import type { PaintValue } from "./paint.ts";
import { ShapeContent } from "./style.ts";

/** The properties of `image`. */
export interface ImageProps extends NodeProps {
  /** What `loadImage` or `renderFrame` returned, or pixels of your own. They are read once, when first used. */
  source: Animated<RgbaImage>;
  /** Default: the picture's own width, or what keeps its proportions at the given height. */
  width?: Animated<number>;
  /** Default: the picture's own height, or what keeps its proportions at the given width. */
  height?: Animated<number>;
  /** If false, an enlarged picture shows its pixels as squares. Default true. */
  smoothing?: Animated<boolean>;
}

/** A class, so that tracks compare it by identity. */
export class Picture {
  constructor(readonly source: RgbaImage, readonly pyramid: Pyramid) {}
}

const pictures = new WeakMap<object, Picture>();
const side = wholeNumber(1, MAX_SIDE);

function checkSource(value: unknown, name: string): Picture {
  if (typeof value === "string" || value instanceof URL || value instanceof Promise) {
    reject(name, value, "an image; use await loadImage(…)");
  }
  const given = plainObject(value, name);
  const { data } = given;
  if (!pictures.has(given)) {
    const width = side(given.width, `${name}.width`);
    const height = side(given.height, `${name}.height`);
    if (!(data instanceof Uint8Array || data instanceof Uint8ClampedArray) || data.length !== 4 * width * height) {
      reject(`${name}.data`, data, `${4 * width * height} bytes of RGBA`);
    }
    pictures.set(given, new Picture(value as RgbaImage, pyramidOf(width, height, data as Uint8Array)));
  }
  return pictures.get(given)!;
}

function sizeOf({ source }: Picture, width: number | null, height: number | null): [number, number] {
  width ??= height === null ? source.width : height * source.width / source.height;
  return [width, height ?? width * source.height / source.width];
}

function impliedSize(other: (name: string) => unknown): [number, number] {
  return sizeOf(other("source") as Picture, other("width") as number | null, other("height") as number | null);
}

function layOut(
  picture: Picture,
  givenWidth: number | null,
  givenHeight: number | null,
  smooth: boolean,
): [Figure, PaintValue] {
  const { pyramid } = picture;
  const { width: across, height: down } = pyramid.levels[0];
  const [width, height] = sizeOf(picture, givenWidth, givenHeight);
  const matrix = [across / width, 0, 0, down / height, across / 2, down / 2] as const;
  return [rectFigure(width, height, 0), { kind: "image", matrix, pyramid, smooth }];
}

const IMAGE = nodeType(
  "image",
  {
    ...COMMON,
    source: { check: checkSource, present: ({ source }: Picture) => source },
    width: optional({ ...numeric(), implied: (other) => impliedSize(other)[0] }),
    height: optional({ ...numeric(), implied: (other) => impliedSize(other)[1] }),
    smoothing: { check: boolean, fallback: true },
  },
  ({ source, width, height, smoothing }) => {
    const layout = derive([source, width, height, smoothing], layOut);
    const figure = derive([layout], ([figure]: [Figure, PaintValue]) => figure);
    const paint = derive([layout], ([, paint]: [Figure, PaintValue]) => paint);
    return new ShapeContent([{ figure, paint, rule: "evenodd", opacity: 1 }]);
  },
);

/**
 * A picture, centred on the node's origin. It is filtered as it shrinks, so it does not shimmer.
 *
 * ```ts
 * import { image, loadImage } from "shutterline";
 *
 * image({ source: await loadImage(new URL("photo.jpg", import.meta.url)), x: 480, y: 270, width: 600 });
 * ```
 */
export function image(props: ImageProps): SceneNode<ImageProps> {
  return createNode(IMAGE, props);
}
