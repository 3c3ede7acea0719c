/** The node that holds a glyph set. Shapes that no timeline writes are drawn as one, so a page costs what `text` does. */

import type { Color } from "../../color/color.ts";
import type { Box } from "../../geometry/clip_polygon.ts";
import { same } from "../../support/same.ts";
import type { Measured } from "../layout/extent.ts";
import { createNode, Node, type NodeType, nodeType } from "../node.ts";
import { COMMON, NO_POSE } from "../nodes/common.ts";
import { type ChildList, CHILDREN, DerivedGroupContent, GroupContent, groupOfTracks } from "../nodes/group.ts";
import { STYLE } from "../nodes/style.ts";
import { asText } from "../nodes/text.ts";
import { writtenTracks } from "../timeline/overrides.ts";
import { mapped, type Track, varies } from "../track.ts";
import { centreOf, GLYPH, GlyphSet, type GlyphTracks, type Recipe } from "./glyph_set.ts";
import type { Glyphs } from "./typeset.ts";

/** A shape as the scene has it. It is `untouched` if it lies where it was set. */
export interface Shape {
  readonly node: Node;
  readonly index: number;
  readonly untouched: boolean;
}

/** Makes the nodes to draw for some neighbouring shapes. */
export type Dress = (shapes: readonly Shape[]) => Node[];

export class GlyphGroupContent extends DerivedGroupContent implements Measured {
  readonly set: GlyphSet;

  constructor(readonly tracks: Node["tracks"]) {
    super(() => this.dressed(merged));
    const original = tracks.glyphSet as GlyphSet;
    const { recipe, owner, shapes } = original;
    const isChanged = Object.keys(owner.tracks).some((key) =>
      !(key in COMMON) && !same(tracks[key], owner.tracks[key])
    );
    this.set = isChanged ? new GlyphSet(recipe, { ...owner, tracks }, shapes.length) : original;
  }

  extent(): Track<Box> {
    return mapped(this.set.setting, ({ box }) => box);
  }

  /** Its children, with all that the timeline in force does to them and to the parts that they are in. */
  dressed(dress: Dress, list = this.tracks.children as readonly Node[], fill?: unknown): Node[] {
    const nodes: Node[] = [];
    let shapes: Shape[] = [];
    const flush = (): void => {
      for (const node of dress(shapes)) nodes.push(node);
      shapes = [];
    };
    for (const child of list) {
      const written = writtenTracks(child);
      if (child.definition === GLYPH) {
        const { index } = child.tracks as unknown as GlyphTracks;
        const node = this.set.shapes[index];
        const untouched = Object.keys(written).length === 0;
        const newFill = "fill" in written ? written.fill : fill;
        const repainted = newFill === undefined ? {} : { fill: newFill, paints: node.tracks.fades };
        shapes.push({ node: node.withTracks({ ...written, ...repainted }), index, untouched });
      } else {
        flush();
        const children = this.dressed(dress, child.tracks.children as Node[], "fill" in written ? written.fill : fill);
        nodes.push(groupOfTracks({ ...child.tracks, ...written, children }, child.id));
      }
    }
    flush();
    return nodes;
  }
}

/** Joins the shapes that stand still in one solid colour. */
export function merged(shapes: readonly Shape[]): Node[] {
  const nodes: Node[] = [];
  const alike = new Map<string, Node[]>();
  const flush = (): void => {
    for (const same of alike.values()) {
      nodes.push(same[0].withTracks({ ...NO_POSE, glyphs: same.flatMap(({ tracks }) => tracks.glyphs as Glyphs) }));
    }
    alike.clear();
  };
  for (const shape of shapes) {
    const key = mergeKeyOf(shape);
    if (key === undefined) {
      flush();
      nodes.push(shape.node);
    } else if (alike.has(key)) alike.get(key)!.push(shape.node);
    else alike.set(key, [shape.node]);
  }
  flush();
  return nodes;
}

/** The same for shapes that can be drawn as one. */
export function mergeKeyOf({ node, untouched }: Shape): string | undefined {
  const { glyphs, fill, fillOpacity, fillRule, stroke, paints, fades } = node.tracks as unknown as GlyphTracks;
  const isPlain = stroke === null && fillOpacity === 1 && fillRule === "nonzero" && paints === fades && !varies(paints);
  return untouched && isPlain && !varies(glyphs) && (fill as Color | null)?.a === 1
    ? Object.values(fill!).join()
    : undefined;
}

/** What `find` gives for a span or a `\cssId`. Its `fill` is that of its first shape until a timeline writes it. */
const PART = nodeType(
  "part",
  { ...COMMON, children: CHILDREN, fill: STYLE.fill },
  ({ children }) => new GroupContent(children),
);

/** `paths` has, for each shape, the named spans that it is in. */
function treeOf(shapes: readonly Node[], paths: readonly (readonly Node[])[], depth: number): Node[] {
  const members = Map.groupBy(shapes.keys(), (i) => paths[i][depth] ?? i);
  return Array.from(members, ([span, indices]) => {
    if (typeof span === "number") return shapes[span];
    const own = indices.map((i) => shapes[i]);
    const children = treeOf(own, indices.map((i) => paths[i]), depth + 1);
    const all = own.map(({ tracks }) => tracks.glyphs as Track<Glyphs>);
    const anchor = all.some(varies)
      ? (time: number) => centreOf(all.flatMap((glyphs) => varies(glyphs) ? glyphs(time, 0) : glyphs))
      : centreOf((all as Glyphs[]).flat());
    return createNode(PART, { id: span.id, children, anchor }).withTracks({ fill: own[0].tracks.fill });
  });
}

/** A kind of glyph group. `checker` has the properties that it is given; `name` is its type once it is made. */
export function glyphGroupType(checker: NodeType, name: string = checker.name): (whole: Node, recipe: Recipe) => Node {
  const { text: _, ...properties } = checker.properties;
  const type: NodeType = {
    ...checker,
    name,
    properties: { ...properties, children: CHILDREN as NodeType["properties"][string] },
    // Those that a `children` function made are zipped, and are drawn as plain groups.
    prepare: (tracks) =>
      varies(tracks.glyphSet) || varies(tracks.children)
        ? new GroupContent(tracks.children as Track<ChildList>)
        : new GlyphGroupContent(tracks),
    childrenOf: ({ tracks }) => (tracks.glyphSet as GlyphSet).shapes,
  };
  return (whole, recipe) => {
    const glyphSet = new GlyphSet(recipe, whole);
    const paths = glyphSet.first.map((glyphs) =>
      glyphs.map(({ piece }) => recipe.pieces[piece].spans.filter(({ id }) => id !== undefined))
        .reduce((longest, path) => path.length > longest.length ? path : longest, [])
    );
    const children = treeOf(glyphSet.shapes, paths, 0);
    const depth = 1 + paths.reduce((most, { length }) => Math.max(most, length), 0);
    const tracks = { ...whole.tracks, text: whole.tracks.text ?? recipe.pieces, children, glyphSet };
    return asText(new Node(type, whole.id, tracks, whole.reach, whole.given)).reaching({ depth });
  };
}

/** The name of the function that made a node. */
export function makerNameOf({ type, tracks: { glyphSet } }: Node): string {
  return type === "group" && glyphSet ? "letters" : type;
}
