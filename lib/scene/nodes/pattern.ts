import { IDENTITY, type Matrix } from "../../geometry/matrix.ts";
import { fields, positive } from "../../support/check.ts";
import { ShutterlineError, within } from "../../support/errors.ts";
import type { RgbaImage } from "../../support/image.ts";
import { Node, PaintWithNode, type SceneNode } from "../node.ts";
import { COMMON } from "./common.ts";
import { checkPicture, type Picture, sizeOf } from "./picture.ts";

/** A paint for `fill` or `stroke` that repeats a tile. It is laid out in the shape's own space, and so moves with it. */
export interface Pattern {
  /** The name of the function that made it. */
  readonly type: "pattern";
}

/** The properties of `pattern`. */
export interface PatternProps {
  /** An image, or a node whose part from (0, 0) to (`width`, `height`) is the tile. */
  source: RgbaImage | SceneNode;
  /** Of the tile. For an image, the default is its own, or what keeps its proportions. */
  width?: number;
  /** Likewise. */
  height?: number;
  /** A matrix from the pattern's coordinates to the shape's. */
  transform?: Matrix;
}

export interface PatternPaint {
  readonly kind: "pattern";
  readonly source: Node | Picture;
  readonly width: number;
  readonly height: number;
  readonly transform: Matrix;
}

export class PatternValue extends PaintWithNode implements Pattern {
  readonly type = "pattern";

  /** `given` is for saving. */
  constructor(readonly paint: PatternPaint, readonly given: Readonly<PatternProps>) {
    super(paint.source instanceof Node ? paint.source : undefined);
  }
}

const CHECKS = {
  source: (value: unknown, name: string): Node | Picture => value instanceof Node ? value : checkPicture(value, name),
  width: positive,
  height: positive,
  transform: COMMON.transform.check,
};

/**
 * A paint that repeats an image or part of a node.
 *
 * ```ts
 * import { circle, pattern, rect } from "shutterline";
 *
 * const dots = pattern({ source: circle({ x: 12, y: 12, radius: 3 }), width: 24, height: 24 });
 * rect({ width: 400, height: 300, fill: dots });
 * ```
 */
export function pattern(props: PatternProps): Pattern {
  return within("pattern", () => {
    const { source, width = null, height = null, transform = IDENTITY } = fields(CHECKS, props, "pattern", "");
    if (source === undefined) throw new ShutterlineError("source is missing");
    if (source instanceof Node && (width === null || height === null)) {
      throw new ShutterlineError(`${width === null ? "width" : "height"} is missing; a node has no size of its own`);
    }
    const size = source instanceof Node ? [width!, height!] : sizeOf(source.size, width, height);
    return new PatternValue({ kind: "pattern", source, width: size[0], height: size[1], transform }, { ...props });
  });
}
