/** What the reader and the writer of scene documents agree on. */

import type { Node, NodeType, SceneNode } from "../../scene/node.ts";
import { group } from "../../scene/nodes/group.ts";
import { image } from "../../scene/nodes/image.ts";
import { line, path } from "../../scene/nodes/paths.ts";
import { circle, ellipse, polygon, rect, star } from "../../scene/nodes/shapes.ts";
import { text } from "../../scene/nodes/text.ts";
import { column, row } from "../../scene/layout/flow.ts";
import { letters, words } from "../../scene/type/letters.ts";
import { view2d } from "../../scene/nodes/view2d.ts";
import type { BuiltScene } from "../../scene/scene.ts";

export const VERSION = 1;

export type Json = null | boolean | number | string | Json[] | JsonObject;
export type JsonObject = { [key: string]: Json };

/** The properties of a scene that a document holds, in the order in which they are written. */
export const SCENE_KEYS = ["name", "width", "height", "fps", "duration", "background", "render", "children"] as const;

/** How a value that is more than plain data is spelled. */
export type Form = "nodes" | "node" | "arrow" | "paint" | "fonts" | "image" | "text";

/** By property name. A property that is not here takes numbers, strings, lists and objects just as a script does. */
export const FORMS: ReadonlyMap<string, Form> = new Map([
  ["children", "nodes"],
  ["clip", "node"],
  ["mask", "node"],
  ["startArrow", "arrow"],
  ["endArrow", "arrow"],
  ["fill", "paint"],
  ["stroke", "paint"],
  ["font", "fonts"],
  ["text", "text"],
  ["source", "image"],
]);

export interface NodeMaker {
  readonly make: (props: Record<string, unknown>) => SceneNode;
  readonly properties: NodeType["properties"];
}

/** The specimen says which properties the type has, so a new property needs no change here. */
function maker<Props>(make: (props: Props) => SceneNode, specimen: SceneNode): NodeMaker {
  return { make: (props) => make(props as Props), properties: (specimen as Node).definition.properties };
}

/** The types of node that a document holds. */
export const NODE_MAKERS: ReadonlyMap<string, NodeMaker> = new Map([
  ["group", maker(group, group())],
  ["view2d", maker(view2d, view2d())],
  ["polygon", maker(polygon, polygon({ points: [] }))],
  ["path", maker(path, path({ d: "" }))],
  ["line", maker(line, line({ points: [] }))],
  ["rect", maker(rect, rect({ width: 1, height: 1 }))],
  ["circle", maker(circle, circle({ radius: 1 }))],
  ["ellipse", maker(ellipse, ellipse({ width: 1, height: 1 }))],
  ["star", maker(star, star({ radius: 1 }))],
  ["text", maker(text, text({ text: "" }))],
  ["letters", maker(letters, text({ text: "" }))],
  ["words", maker(words, text({ text: "" }))],
  ["row", maker(row, row())],
  ["column", maker(column, column())],
  ["image", maker(image, image({ source: { width: 1, height: 1, data: new Uint8Array(4) } }))],
]);

/** The `$schema` of the document that a scene was read from. It means nothing to the scene, but survives a save. */
export const schemaLinks = new WeakMap<BuiltScene, string>();

/** Images that came inside an SVG document, and so have no file to be saved as. */
export const embeddedImages = new WeakSet<object>();
