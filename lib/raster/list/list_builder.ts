import type { Color } from "../../color/color.ts";
import type { Outline } from "../../geometry/flatten.ts";
import { GrowableFloats, GrowableInts } from "../../support/growable.ts";
import { NORMAL } from "../channels/blend.ts";
import { digestPolygons } from "./digests.ts";
import * as L from "./display_list.ts";

/** Where a shape's matrices are in the list: sample k's starts at `offset + k × step`. */
export interface Matrices {
  readonly offset: number;
  readonly step: number;
}

/** An outline as a list holds it. */
interface Packed {
  readonly vertices: Float64Array;
  /** Where each polygon ends in `vertices`. */
  readonly ends: Int32Array;
  readonly bounds: Float64Array;
  readonly digest: Int32Array;
}

/** Long outlines that are used again, such as text, are packed and hashed once. `null` marks one seen only once. */
const packedOutlines = new WeakMap<Outline, Packed | null>();
const MIN_PACKED_COORDS = 256;

/**
 * Writes a display list. Add the parts and brushes of an entry, then the entry.
 * The arrays are kept from one list to the next, so a list is valid only until its builder is reset.
 */
export class ListBuilder {
  readonly matrices: GrowableFloats = new GrowableFloats();
  readonly #entries = new GrowableInts();
  readonly #nodes = new GrowableInts();
  readonly #parts = new GrowableInts();
  readonly #partBounds = new GrowableFloats();
  readonly #partDigests = new GrowableInts();
  readonly #polygons = new GrowableInts();
  readonly #vertices = new GrowableFloats();
  readonly #brushes = new GrowableInts();
  readonly #brushColors = new GrowableFloats();
  #shaders: L.Shader[] = [];
  /** How many entries so far have a blend mode. */
  blendCount = 0;
  /** Stands for the node whose entries are being added. */
  node = 0;
  #firstPart = 0;
  #firstBrush = 0;

  constructor() {
    this.reset();
  }

  get entryCount(): number {
    return this.#entries.length / L.ENTRY_SIZE;
  }

  reset(): void {
    const arrays = [this.#entries, this.#parts, this.#partBounds, this.#vertices, this.#brushes, this.#brushColors];
    for (const array of [...arrays, this.#nodes, this.#partDigests, this.matrices]) array.length = 0;
    this.#polygons.length = 1;
    this.#shaders = [];
    this.#firstPart =
      this.#firstBrush =
      this.blendCount =
      this.node =
        0;
  }

  addPart(samples: number, outline: Outline): void {
    const firstPolygon = this.#polygons.length - 1;
    const isLong = countCoords(outline) >= MIN_PACKED_COORDS;
    const packed = isLong ? packedOutlines.get(outline) : undefined;
    if (packed) this.#copyPacked(packed);
    else if (!this.#copyOutline(outline)) return;

    const at = this.#parts.claim(L.PART_SIZE);
    const parts = this.#parts.data;
    parts[at + L.PART_SAMPLES] = samples;
    parts[at + L.FIRST_POLYGON] = firstPolygon;
    parts[at + L.END_POLYGON] = this.#polygons.length - 1;
    const digest = this.#partDigests.claim(2);
    const digests = this.#partDigests.data;
    digests[digest] = packed ? packed.digest[0] : 0;
    digests[digest + 1] = packed ? packed.digest[1] : 0;
    if (isLong && !packed) packedOutlines.set(outline, packed === null ? this.#packLatest(firstPolygon) : null);
  }

  #copyPacked({ vertices, ends, bounds }: Packed): void {
    const start = this.#vertices.claim(vertices.length);
    const first = this.#polygons.claim(ends.length);
    this.#vertices.data.set(vertices, start);
    for (let i = 0; i < ends.length; i++) this.#polygons.data[first + i] = start + ends[i];
    pushFour(this.#partBounds, bounds[0], bounds[1], bounds[2], bounds[3]);
  }

  #packLatest(firstPolygon: number): Packed {
    const polygons = this.#polygons.used();
    const start = polygons[firstPolygon];
    const digest = new Int32Array(2);
    digestPolygons(new Int32Array(this.#vertices.data.buffer), polygons, firstPolygon, polygons.length - 1, digest, 0);
    return {
      vertices: this.#vertices.used().slice(start),
      ends: polygons.subarray(firstPolygon + 1).map((end) => end - start),
      bounds: this.#partBounds.used().slice(-4),
      digest,
    };
  }

  /** Returns whether it has any polygon. */
  #copyOutline(outline: Outline): boolean {
    let left = Infinity;
    let top = Infinity;
    let right = -Infinity;
    let bottom = -Infinity;
    for (const coords of outline) {
      if (coords.length < 6) continue;
      let at = this.#vertices.claim(coords.length + 2);
      const vertices = this.#vertices.data;
      for (let i = 0; i < coords.length; i += 2) {
        const x = vertices[at++] = coords[i];
        const y = vertices[at++] = coords[i + 1];
        if (x < left) left = x;
        if (x > right) right = x;
        if (y < top) top = y;
        if (y > bottom) bottom = y;
      }
      vertices[at++] = coords[0];
      vertices[at++] = coords[1];
      const end = this.#polygons.claim(1);
      this.#polygons.data[end] = at;
    }
    if (left > right) return false;
    pushFour(this.#partBounds, left, top, right, bottom);
    return true;
  }

  addBrush(samples: number, color: Color, opacity: number, shader?: L.Shader): void {
    const at = this.#brushes.claim(L.BRUSH_SIZE);
    const brushes = this.#brushes.data;
    const alpha = color.a * opacity;
    const previous = at > this.#firstBrush * L.BRUSH_SIZE ? brushes[at - L.BRUSH_SIZE + L.BRUSH_SHADER] : L.NO_SHADER;
    brushes[at + L.BRUSH_SAMPLES] = samples;
    if (shader === undefined) brushes[at + L.BRUSH_SHADER] = L.NO_SHADER;
    else brushes[at + L.BRUSH_SHADER] = shader === this.#shaders[previous] ? previous : this.#shaders.push(shader) - 1;
    pushFour(this.#brushColors, color.r * alpha, color.g * alpha, color.b * alpha, alpha);
  }

  addShape(kind: number, samples: number, blend: number, matrices: Matrices): void {
    const at = this.#addEntry(kind, samples, blend);
    const entries = this.#entries.data;
    entries[at + L.FIRST_PART] = this.#firstPart;
    entries[at + L.END_PART] = this.#firstPart = this.#parts.length / L.PART_SIZE;
    entries[at + L.MATRIX] = matrices.offset;
    entries[at + L.MATRIX_STEP] = matrices.step;
  }

  addGroup(samples: number, blend: number, firstChild: number, firstClip: number): void {
    const at = this.#addEntry(L.GROUP, samples, blend);
    const entries = this.#entries.data;
    entries.fill(0, at + L.FIRST_CHILD, at + L.ENTRY_SIZE);
    entries[at + L.FIRST_CHILD] = firstChild;
    entries[at + L.FIRST_CLIP] = firstClip;
  }

  /** The list as it stands. More may be added afterwards. */
  finish(dx: Float64Array, dy: Float64Array): L.DisplayList {
    return {
      dx,
      dy,
      entries: this.#entries.used(),
      nodes: this.#nodes.used(),
      parts: this.#parts.used(),
      partBounds: this.#partBounds.used(),
      partDigests: this.#partDigests.used(),
      polygons: this.#polygons.used(),
      vertices: this.#vertices.used(),
      matrices: this.matrices.used(),
      brushes: this.#brushes.used(),
      brushColors: this.#brushColors.used(),
      shaders: this.#shaders,
    };
  }

  #addEntry(kind: number, samples: number, blend: number): number {
    const at = this.#entries.claim(L.ENTRY_SIZE);
    const entries = this.#entries.data;
    const entry = this.#nodes.claim(1);
    this.#nodes.data[entry] = this.node;
    entries[at + L.KIND] = kind;
    entries[at + L.SAMPLES] = samples;
    entries[at + L.BLEND] = blend;
    if (blend !== NORMAL) this.blendCount++;
    entries[at + L.FIRST_BRUSH] = this.#firstBrush;
    entries[at + L.END_BRUSH] = this.#firstBrush = this.#brushes.length / L.BRUSH_SIZE;
    return at;
  }
}

function countCoords(outline: Outline): number {
  let count = 0;
  for (let i = 0; i < outline.length; i++) count += outline[i].length;
  return count;
}

function pushFour(array: GrowableFloats, a: number, b: number, c: number, d: number): void {
  const at = array.claim(4);
  const data = array.data;
  data[at] = a;
  data[at + 1] = b;
  data[at + 2] = c;
  data[at + 3] = d;
}
