import type { SceneNode } from "../../scene/node.ts";

/** An SVG document as a group, with its top left corner at the origin. */
export interface SvgGroup extends SceneNode {
  /** The width of the document, in pixels. */
  readonly width: number;
  /** The height of the document, in pixels. */
  readonly height: number;
}
