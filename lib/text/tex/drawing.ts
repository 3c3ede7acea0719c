/** TeX to outlines. MathJax writes only a little of SVG, which is read here. */

import { pathBounds } from "../../geometry/bounds.ts";
import { boxAround, cornersOf, EVERYWHERE, intersection } from "../../geometry/box.ts";
import type { Box } from "../../geometry/clip_polygon.ts";
import { ellipseFigure } from "../../geometry/figure.ts";
import { IDENTITY, type Matrix, multiply, type Point, poseMatrix } from "../../geometry/matrix.ts";
import { type Path, polylinePath, transformedPath } from "../../geometry/path.ts";
import { parsePathData } from "../../geometry/path_data.ts";
import { strokeOutline } from "../../geometry/stroke.ts";
import { ShutterlineError } from "../../support/errors.ts";
import { clamp } from "../../support/numbers.ts";
import { RecentCache } from "../../support/recent.ts";
import { layOut, type TextLayout } from "../layout.ts";
import { type GlyphOutline, outlineFrom } from "../outline.ts";
import { DEFAULT_SETTINGS } from "../settings.ts";
import { convertTex, type Element } from "./mathjax.ts";

/** A name from `\cssId`, or a colour. All that is inside one has the very same object. */
export interface Mark {
  readonly id?: string;
  readonly fill?: string;
}

/** A glyph or a rule, in ems from the formula's centre. */
export interface TexSymbol {
  readonly outline: GlyphOutline;
  readonly x: number;
  readonly y: number;
  readonly size: number;
  readonly key: string;
  readonly marks: readonly Mark[];
  readonly missing?: string;
}

export interface Drawing {
  readonly symbols: readonly TexSymbol[];
  readonly width: number;
  readonly height: number;
}

interface Context {
  /** To ems. */
  readonly matrix: Matrix;
  readonly clip: Box;
  readonly marks: readonly Mark[];
}

const UNITS_PER_EM = 1000;
/** Of the lines in a table, which MathJax leaves to a style sheet. */
const RULE_WIDTH = 70;
const RULE_DASHES: Record<string, number[]> = { "mjx-dashed": [140], "mjx-dotted": [70, 70] };

const glyphOutlines = new RecentCache<string, GlyphOutline>(2048);

export async function drawTex(tex: string): Promise<Drawing> {
  const svg = await convertTex(tex, (element) => textOf(element).box.right / UNITS_PER_EM);
  const { viewBox } = svg.attributes!;
  if (!viewBox) throw new ShutterlineError("\\tag needs the width of a page; put the number beside it with row(…)");
  const [left, top, width, height] = numbersIn(viewBox).map((value) => value / UNITS_PER_EM);
  const matrix: Matrix = [1 / UNITS_PER_EM, 0, 0, 1 / UNITS_PER_EM, -left - width / 2, -top - height / 2];
  const symbols = svg.children!.flatMap((child) => symbolsOf(child, { matrix, clip: EVERYWHERE, marks: [] }));
  return { symbols, width, height };
}

function numbersIn(text = ""): number[] {
  return text.match(/-?[\d.]+(e-?\d+)?/g)?.map(Number) ?? [];
}

function matrixOf(transform = ""): Matrix {
  return transform.matchAll(/(\w+)\(([^)]*)\)/g).reduce((outer: Matrix, [, name, list]) => {
    const [a, b, ...rest] = numbersIn(list);
    if (name === "translate") return multiply(outer, [1, 0, 0, 1, a, b ?? 0]);
    if (name === "scale") return multiply(outer, [a, 0, 0, b ?? a, 0, 0]);
    if (name === "rotate") return multiply(outer, poseMatrix(0, 0, a, [1, 1], [b ?? 0, rest[0] ?? 0]));
    return multiply(outer, [a, b, ...rest] as unknown as Matrix);
  }, IDENTITY);
}

function symbolsOf(element: Element, outer: Context): TexSymbol[] {
  const { kind, attributes = {}, children = [] } = element;
  const { id, transform, style = "", "data-c": code } = attributes;
  if (/visibility: *hidden/.test(style)) return [];
  const color = /(?:^|[; ])color: *([^;]+)/.exec(style)?.[1] ?? attributes.fill;
  const fill = color === "currentColor" || color === "none" ? undefined : color;
  const marks = id !== undefined || fill !== undefined ? [...outer.marks, { id, fill }] : outer.marks;
  const context = { ...outer, marks, matrix: multiply(outer.matrix, matrixOf(transform)) };
  if (kind === "text") return lettersOf(element, context);
  const path = pathOf(element);
  const key = code ? String.fromCodePoint(parseInt(code, 16)).normalize("NFKC") : kind;
  if (path) return path.length > 0 ? [symbolOf(path, key, context, attributes.d)] : [];
  const inner = kind === "svg" ? viewportOf(attributes, context) : context;
  // MathJax draws a \rule as a black background, where TeX has it in the colour of the text.
  const isRule = attributes["data-mml-node"] === "mspace" && children[0]?.attributes?.fill === "black";
  const drawn = isRule ? [{ ...children[0], attributes: { ...children[0].attributes, fill: undefined } }] : children;
  const symbols = drawn.flatMap((child) => symbolsOf(child, inner));
  // A long brace or arrow is put together from pieces, but is one symbol.
  const isAssembled = symbols.length > 1 && (code !== undefined || children.some(({ kind }) => kind === "svg"));
  return isAssembled && kind === "g" ? [joined(symbols, code ? key : symbols[0].key)] : symbols;
}

/** It cuts a stretched piece to length. */
function viewportOf({ x = "0", y = "0", viewBox }: NonNullable<Element["attributes"]>, context: Context): Context {
  const [left, top, width, height] = numbersIn(viewBox);
  const matrix = multiply(context.matrix, [1, 0, 0, 1, Number(x) - left, Number(y) - top]);
  const box = boxAround(cornersOf({ left, top, right: left + width, bottom: top + height }), matrix);
  return { ...context, matrix, clip: intersection(context.clip, box) };
}

function pathOf({ kind, attributes = {} }: Element): Path | undefined {
  const [x, y, width, height, x1, y1, x2, y2, cx, cy, rx, ry] = "x y width height x1 y1 x2 y2 cx cy rx ry".split(" ")
    .map((name) => Number(attributes[name] ?? 0));
  const shapes: Record<string, (() => Path) | undefined> = {
    path: () => parsePathData(attributes.d ?? "").path,
    rect: () => polylinePath([[x, y], [x + width, y], [x + width, y + height], [x, y + height]], true),
    line: () => polylinePath([[x1, y1], [x2, y2]], false),
    ellipse: () => transformedPath(ellipseFigure(rx, ry).path, [1, 0, 0, 1, cx, cy]),
    polygon: () => parsePathData(`M${attributes.points}Z`).path,
  };
  const path = shapes[kind]?.();
  if (!path || kind !== "line" && attributes.fill !== "none" && !attributes["data-frame"]) return path;
  const pen = { cap: "butt", join: "miter", miterLimit: 4, dashOffset: 0, trim: [0, 1] } as const;
  const dash = RULE_DASHES[attributes.class ?? ""] ?? [];
  const strokeWidth = Number(attributes["stroke-width"] ?? attributes["stroke-thickness"] ?? RULE_WIDTH);
  return strokeOutline(path, { ...pen, dash, width: strokeWidth }, 0.2)
    .flatMap((coords) => polylinePath(coords.flatMap((x, i): Point[] => i % 2 ? [] : [[x, coords[i + 1]]]), true));
}

/** The pieces that are clipped are straight bars, so it is enough to keep their points in the box. */
function cut(path: Path, { left, top, right, bottom }: Box): Path {
  return path.map((contour) => ({
    ...contour,
    coords: contour.coords.map((value, i) => i % 2 ? clamp(value, top, bottom) : clamp(value, left, right)),
  }));
}

function symbolOf(path: Path, key: string, { matrix, clip, marks }: Context, data: string | undefined): TexSymbol {
  const [a, b, c, d, x, y] = matrix;
  if (data === undefined || clip !== EVERYWHERE || b !== 0 || c !== 0 || !(a > 0) || Math.abs(a + d) > 1e-12) {
    return loose(cut(transformedPath(path, matrix), clip), key, marks);
  }
  const toEms: Matrix = [1 / UNITS_PER_EM, 0, 0, -1 / UNITS_PER_EM, 0, 0];
  const outline = glyphOutlines.get(data, () => outlineFrom(transformedPath(path, toEms)));
  return { outline, x, y, size: a * UNITS_PER_EM, key, marks };
}

/** A symbol that is no plain glyph has its origin at its bottom left. */
function loose(path: Path, key: string, marks: readonly Mark[]): TexSymbol {
  const { left: x = 0, bottom: y = 0 } = pathBounds(path) ?? {};
  return { outline: outlineFrom(transformedPath(path, [1, 0, 0, 1, -x, -y])), x, y, size: 1, key, marks };
}

function joined(symbols: readonly TexSymbol[], key: string): TexSymbol {
  const path = symbols.flatMap(({ outline, x, y, size }) => transformedPath(outline.path, [size, 0, 0, size, x, y]));
  return loose(path, key, symbols[0].marks);
}

/** What MathJax's font lacks is set in the default face. */
function textOf({ attributes = {}, children = [] }: Element): TextLayout {
  return layOut([{ text: children[0]?.value ?? "", style: {} }], {
    ...DEFAULT_SETTINGS,
    size: parseFloat(attributes["font-size"] ?? "") || UNITS_PER_EM,
    italic: attributes["font-style"] === "italic",
    weight: attributes["font-weight"] === "bold" ? 700 : 400,
  });
}

function lettersOf(element: Element, { matrix: [a, , , d, e, f], marks }: Context): TexSymbol[] {
  const text = element.children?.[0]?.value ?? "";
  return textOf(element).glyphs.map(({ outline, x, y, size, offset, missing }) => (
    {
      outline,
      x: a * x + e,
      y: d * y + f,
      size: a * size,
      key: String.fromCodePoint(text.codePointAt(offset)!),
      marks,
      missing,
    }
  ));
}
