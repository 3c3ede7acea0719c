import type { Color } from "../../color/color.ts";
import type { GradientPaint } from "../../color/gradient.ts";
import { type Matrix, matrixAt, type Point } from "../../geometry/matrix.ts";
import { lowestBit, withoutLowestBit } from "../../support/bits.ts";
import type { ColorFilter } from "../channels/color_filter.ts";
import type { FilterGraph } from "./filter_graph.ts";
import type { Pyramid } from "./texture.ts";
import type { ViewShader } from "./view_shader.ts";

/**
 * The display list: everything that one pass draws, in typed arrays that can cross threads.
 *
 * A pass is up to 32 samples, and each record carries a mask of the samples that it applies to. That is how
 * anything may vary within a pass: whether a shape exists, its outline, its colour.
 */
export interface DisplayList {
  /** For each sample, where in its pixel it lies: (0.5, 0.5) is the centre. */
  readonly dx: Float64Array;
  readonly dy: Float64Array;
  /** Shapes and groups, back to front. A group comes after its content. */
  readonly entries: Int32Array;
  /** For each entry, a number that is the same in every pass for the entries of one node. */
  readonly nodes: Int32Array;
  /** The outlines of a shape: more than one when it changes form within the pass. */
  readonly parts: Int32Array;
  /** Left, top, right and bottom of each part, before its matrix. */
  readonly partBounds: Float64Array;
  /** Two words a part: the hash of its polygons, or zeros where that has not been worked out. */
  readonly partDigests: Int32Array;
  /** Polygon i is `vertices[polygons[i] .. polygons[i + 1])`. */
  readonly polygons: Int32Array;
  /** x, y pairs. Each polygon ends with a copy of its first vertex. */
  readonly vertices: Float64Array;
  /** Six numbers a matrix: one for a still shape, one per sample for a moving one. */
  readonly matrices: Float64Array;
  /** The colours of a shape, or the opacities of a group: more than one when they change within the pass. */
  readonly brushes: Int32Array;
  /** Premultiplied sRGB and alpha of each brush, in 0..1. */
  readonly brushColors: Float64Array;
  /** Paint that varies from place to place. A brush's colour multiplies its shader's. Each belongs to one entry. */
  readonly shaders: readonly Shader[];
}

/** A group's can only be a filter, and a shape's never is. */
export type Shader = ColorFilter | GradientPaint | ImageShader | LayerShader | VertexShader | ViewShader;

/** A colour for each corner of a polygon, or for each point of a line, in the shape's local space. */
export interface VertexShader {
  readonly kind: "vertices";
  readonly points: readonly Point[];
  readonly colors: readonly Color[];
  readonly closed: boolean;
}

export interface ImageShader {
  readonly kind: "image";
  /** From the shape's local space to texels. */
  readonly matrix: Matrix;
  readonly pyramid: Pyramid;
  readonly smooth: boolean;
  /** Whether it is a tile of a pattern. */
  readonly repeats?: boolean;
}

/** Another list, drawn on `width` × `height` transparent texels and blurred. */
export interface LayerShader {
  readonly kind: "layer";
  /** From the shape's local space to texels. */
  readonly matrix: Matrix;
  readonly list: DisplayList;
  readonly width: number;
  readonly height: number;
  /** In texels. */
  readonly sigma: number;
  /** Whether only its alpha is kept, as white. */
  readonly silhouette: boolean;
  /** What lies beyond it: by default nothing; its reflection, as for a backdrop; or itself again, as for a pattern. */
  readonly beyond?: "mirror" | "repeat";
  /** What it is drawn on, if not on nothing. */
  readonly background?: Color;
  /** What is done to it in place of a blur. */
  readonly graph?: FilterGraph;
}

// Fields of an entry.
export const ENTRY_SIZE = 9;
export const KIND = 0;
export const SAMPLES = 1;
export const BLEND = 2;
export const FIRST_BRUSH = 3;
export const END_BRUSH = 4;
// Of a shape. Sample k's matrix starts at `matrices[MATRIX + k × MATRIX_STEP]`.
export const FIRST_PART = 5;
export const END_PART = 6;
export const MATRIX = 7;
export const MATRIX_STEP = 8;
// Of a group. Its content is the entries [FIRST_CHILD, FIRST_CLIP); its clip, if any, runs from there to the group.
// A group with brushes is isolated: drawn on its own, then composited. One without only clips.
export const FIRST_CHILD = 5;
export const FIRST_CLIP = 6;

// Kinds of entry.
export const EVEN_ODD_SHAPE = 0;
export const NONZERO_SHAPE = 1;
export const GROUP = 2;

// Fields of a part.
export const PART_SIZE = 3;
export const PART_SAMPLES = 0;
export const FIRST_POLYGON = 1;
export const END_POLYGON = 2;

// Fields of a brush.
export const BRUSH_SIZE = 2;
export const BRUSH_SAMPLES = 0;
export const BRUSH_SHADER = 1;
export const NO_SHADER = -1;

/** The entry before `entry` on the same level of the tree. */
export function previousSibling(entries: Int32Array, entry: number): number {
  const at = entry * ENTRY_SIZE;
  return (entries[at + KIND] === GROUP ? entries[at + FIRST_CHILD] : entry) - 1;
}

/** A list that outlives its builder's next reset. Its buffers are added to `buffers`, ready to transfer. */
export function copyOf(list: DisplayList, buffers: ArrayBuffer[]): DisplayList {
  const copy: Record<string, unknown> = { ...list };
  for (const [name, member] of Object.entries(list)) {
    if (!ArrayBuffer.isView(member)) continue;
    const array = copy[name] = (member as Int32Array | Float64Array).slice();
    buffers.push(array.buffer);
  }
  return copy as unknown as DisplayList;
}

/** Whether a shape is the rectangle of a 3D view. If one of its brushes is a view, all are. */
export function isView(list: DisplayList, entry: number): boolean {
  return firstShaderOf(list, entry)?.kind === "view";
}

/** A layer has at least this many texels of nothing, or nearly, round its content. */
const LAYER_MARGIN = 4;

/** Whether a shape is a layer whose paint fades to nothing a pixel or more inside its outline, which then has no effect. */
export function isFadedLayer(list: DisplayList, entry: number): boolean {
  const shader = firstShaderOf(list, entry);
  if (shader?.kind !== "layer" || shader.beyond || shader.graph) return false;
  const { entries, matrices: m } = list;
  const step = entries[entry * ENTRY_SIZE + MATRIX_STEP];
  for (let rest = entries[entry * ENTRY_SIZE + SAMPLES]; rest !== 0; rest = step === 0 ? 0 : withoutLowestBit(rest)) {
    const at = entries[entry * ENTRY_SIZE + MATRIX] + lowestBit(rest) * step;
    const size = Math.sqrt(m[at] ** 2 + m[at + 1] ** 2 + m[at + 2] ** 2 + m[at + 3] ** 2);
    const narrowest = Math.abs(m[at] * m[at + 3] - m[at + 1] * m[at + 2]) / size;
    if (!(LAYER_MARGIN * narrowest >= shader.matrix[0])) return false;
  }
  return true;
}

function firstShaderOf({ entries, brushes, shaders }: DisplayList, entry: number): Shader | undefined {
  const brush = entries[entry * ENTRY_SIZE + FIRST_BRUSH];
  const shader = brush < entries[entry * ENTRY_SIZE + END_BRUSH]
    ? brushes[brush * BRUSH_SIZE + BRUSH_SHADER]
    : NO_SHADER;
  return shader === NO_SHADER ? undefined : shaders[shader];
}

/** A shape's matrix in one sample. */
export function matrixOf({ entries, matrices }: DisplayList, entry: number, sample: number): Matrix {
  return matrixAt(matrices, entries[entry * ENTRY_SIZE + MATRIX] + sample * entries[entry * ENTRY_SIZE + MATRIX_STEP]);
}

/** Whether any of an entry's brushes has a shader. */
export function isShaded({ entries, brushes }: DisplayList, entry: number): boolean {
  const at = entry * ENTRY_SIZE;
  for (let brush = entries[at + FIRST_BRUSH]; brush < entries[at + END_BRUSH]; brush++) {
    if (brushes[brush * BRUSH_SIZE + BRUSH_SHADER] !== NO_SHADER) return true;
  }
  return false;
}

/** The filter of one of a group's brushes. */
export function filterOf({ brushes, shaders }: DisplayList, brush: number): ColorFilter | undefined {
  const shader = brushes[brush * BRUSH_SIZE + BRUSH_SHADER];
  return shader === NO_SHADER ? undefined : shaders[shader] as ColorFilter;
}

/** Whether it has detail as fine as a pixel, as a gradient or a blur has not. */
export function isPicture(shader: Shader | undefined): boolean {
  return shader?.kind === "image" ||
    shader?.kind === "layer" && (shader.beyond === "repeat" || shader.graph !== undefined);
}
