/** The shapes of a `letters`, `words`, `formula` or `code`: one for each glyph or word. */

import type { Matrix, Point } from "../../geometry/matrix.ts";
import { inkOf } from "../../text/glyphs.ts";
import type { Setting } from "../../text/layout.ts";
import { Node, type NodeType, nodeType } from "../node.ts";
import { COMMON } from "../nodes/common.ts";
import { STYLE, type StyleValues } from "../nodes/style.ts";
import type { Tracks } from "../property.ts";
import { derive, mapped, read, type Track } from "../track.ts";
import { fillerOf, type PiecePaint, type SpannedText } from "./span.ts";
import { glyphContent, type Glyphs, paintsOf } from "./typeset.ts";

type AnyTracks = Node["tracks"];

/** What one shape stands for, when two sets are matched. */
export interface Label {
  /** Its characters. */
  readonly key: string;
  /** The units that it is part of, largest first, such as its line and its token. Neighbours in one unit have one number. */
  readonly units: readonly number[];
}

/** What differs between the kinds of set. */
export interface Recipe {
  readonly pieces: readonly SpannedText[];
  settingOf(tracks: AnyTracks): Track<Setting>;
  /** Shares the glyphs out among the shapes. `count` is how many there were at first. */
  split(glyphs: Glyphs, count?: number): readonly Glyphs[];
  labelsOf(shapes: readonly Glyphs[]): readonly Label[];
}

/** What a glyph's node holds, besides its properties. */
export interface GlyphTracks extends Tracks<StyleValues> {
  readonly glyphs: Track<Glyphs>;
  readonly paints: Track<readonly PiecePaint[]>;
  /** The same without their fills. */
  readonly fades: Track<readonly PiecePaint[]>;
  /** Among the shapes of its set. */
  readonly index: number;
}

export const GLYPH: NodeType = nodeType<StyleValues>("glyph", { ...COMMON, ...STYLE }, (tracks) => {
  const { glyphs, paints } = tracks as GlyphTracks;
  return glyphContent(glyphs, paints, tracks);
});

const STYLE_KEYS = Object.keys(STYLE);

/** A class, so that tracks compare it by identity. */
class Shares {
  constructor(readonly shapes: readonly Glyphs[]) {}
}

export class GlyphSet {
  readonly setting: Track<Setting>;
  /** The glyphs of each shape at time 0. */
  readonly first: readonly Glyphs[];
  readonly shapes: readonly Node[];

  /** `owner` has the properties. A set that is made again for other values of them keeps its `count` of shapes. */
  constructor(readonly recipe: Recipe, readonly owner: Pick<Node, "tracks" | "given" | "reach">, count?: number) {
    const { tracks, given } = owner;
    this.setting = recipe.settingOf(tracks);
    this.first = recipe.split(read(this.setting, 0).glyphs, count);
    const shares = derive([this.setting], ({ glyphs }: Setting) => new Shares(recipe.split(glyphs, this.first.length)));
    const paints = paintsOf(recipe.pieces);
    const fades = derive(
      [paints],
      (paints: readonly PiecePaint[]) =>
        paints.every(({ opacity }) => opacity === 1) ? [] : paints.map(({ opacity }) => ({ opacity })),
    );
    const picked = (from: AnyTracks): AnyTracks => Object.fromEntries(STYLE_KEYS.map((key) => [key, from[key]]));
    const shared = { ...GLYPH.fallbacks, ...picked(tracks), fades };
    const sharedGiven = picked(given);
    const reach = { ...owner.reach, depth: 0, text: 0 };

    this.shapes = this.first.map((first, index) => {
      const glyphs = mapped(shares, ({ shapes }) => shapes[index] ?? []);
      // A span's fill becomes the shape's own, where a timeline can write it.
      const [filler, ...others] = new Set(first.map(({ piece }) => fillerOf(recipe.pieces[piece])));
      const isOneFill = others.length === 0;
      const own = { ...shared, ...poseOf(glyphs), glyphs, index, paints: isOneFill ? fades : paints };
      return isOneFill && filler
        ? new Node(GLYPH, undefined, { ...own, fill: filler.tracks.fill }, reach, {
          ...sharedGiven,
          fill: filler.given.fill,
        })
        : new Node(GLYPH, undefined, own, reach, sharedGiven);
    });
  }
}

/**
 * The outline stays in the group's coordinates, so that one gradient runs across all the glyphs. The transform brings
 * it to the node's origin, from where x and y put it back.
 */
function poseOf(glyphs: Track<Glyphs>): AnyTracks {
  const origin = ([first]: Glyphs): Point => first ? [first.x, first.y] : [0, 0];
  return {
    x: mapped(glyphs, (own) => origin(own)[0]),
    y: mapped(glyphs, (own) => origin(own)[1]),
    transform: mapped(glyphs, (own): Matrix => [1, 0, 0, 1, -origin(own)[0], -origin(own)[1]]),
    anchor: mapped(glyphs, (own): Point => {
      const [x, y] = origin(own);
      const [centreX, centreY] = centreOf(own);
      return [centreX - x, centreY - y];
    }),
  };
}

export function centreOf(glyphs: Glyphs): Point {
  const { left, top, right, bottom } = inkOf(glyphs);
  return [(left + right) / 2, (top + bottom) / 2];
}
