import { type Figure, rectFigure } from "../../geometry/figure.ts";
import type { Pyramid } from "../../raster/list/texture.ts";
import { boolean } from "../../support/check.ts";
import type { RgbaImage } from "../../support/image.ts";
import { createNode, nodeType, type SceneNode } from "../node.ts";
import { type Animated, numeric, optional, type Properties, type Tracks } from "../property.ts";
import { derive, type Track } from "../track.ts";
import { COMMON, type NodeProps } from "./common.ts";
import type { PaintValue } from "./paint.ts";
import { checkPicture, type Picture, type Size, sizeOf } from "./picture.ts";
import { type PaintOp, ShapeContent } from "./style.ts";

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

/** `width`, `height` and `smoothing`, for a node whose `source` has a size of its own. */
export function sizing<Source>(
  ownSize: (source: Source) => Size,
): Properties<{ width: number | null; height: number | null; smoothing: boolean }> {
  const implied = (other: (name: string) => unknown): [number, number] =>
    sizeOf(ownSize(other("source") as Source), other("width") as number | null, other("height") as number | null);
  return {
    width: optional({ ...numeric(), implied: (other) => implied(other)[0] }),
    height: optional({ ...numeric(), implied: (other) => implied(other)[1] }),
    smoothing: { check: boolean, fallback: true },
  };
}

/** What is to be shown: its own size, its size in texels, and those, if it is there. */
export interface Shown {
  readonly size: Size;
  readonly texels: Size;
  readonly pyramid: Pyramid | undefined;
}

type Layout = readonly [Figure, PaintValue | null];

function layOut(shown: Shown, givenWidth: number | null, givenHeight: number | null, smooth: boolean): Layout {
  const { size, pyramid, texels: { width: across, height: down } } = shown;
  const [width, height] = sizeOf(size, givenWidth, givenHeight);
  const matrix = [across / width, 0, 0, down / height, across / 2, down / 2] as const;
  return [rectFigure(width, height, 0), pyramid ? { kind: "image", matrix, pyramid, smooth } : null];
}

export function pictureOp(
  shown: Track<Shown>,
  { width, height, smoothing }: Tracks<{ width: number | null; height: number | null; smoothing: boolean }>,
): PaintOp {
  const layout = derive([shown, width, height, smoothing], layOut);
  const figure = derive([layout], ([figure]: Layout) => figure);
  return { figure, paint: derive([layout], ([, paint]: Layout) => paint), rule: "evenodd", opacity: 1 };
}

const IMAGE = nodeType(
  "image",
  {
    ...COMMON,
    source: { check: checkPicture, present: ({ source }: Picture) => source },
    ...sizing(({ size }: Picture) => size),
  },
  (tracks) => new ShapeContent([pictureOp(tracks.source, tracks)]),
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
