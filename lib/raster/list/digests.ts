/** Hashes of what entries draw. They take in values and no indices, which shift when another entry changes. */

import { highestBit } from "../../support/bits.ts";
import { absorbInto, HASH_START, mixRange } from "../../support/hash.ts";
import * as L from "./display_list.ts";

const wordsOf = ({ buffer, byteOffset, length }: Float64Array): Int32Array =>
  new Int32Array(buffer, byteOffset, 2 * length);

/** Writes two words for the polygons [first, end). `vertices` has two words a coordinate. */
export function digestPolygons(
  vertices: Int32Array,
  polygons: Int32Array,
  first: number,
  end: number,
  digests: Int32Array,
  at: number,
): void {
  digests[at] = HASH_START[0];
  digests[at + 1] = HASH_START[1];
  for (let i = first; i < end; i++) mixRange(digests, at, vertices, 2 * polygons[i], 2 * polygons[i + 1]);
}

const known = new WeakMap<L.DisplayList, Digests>();
const ofLists = new WeakMap<L.DisplayList, Int32Array>();
const ofShaders = new WeakMap<L.Shader, Int32Array>();

export function digestsOf(list: L.DisplayList): Digests {
  let digests = known.get(list);
  if (digests === undefined) known.set(list, digests = new Digests(list));
  return digests;
}

/** Two words for all that a list draws. */
export function digestOfList(list: L.DisplayList): Int32Array {
  const state = Int32Array.from(HASH_START);
  const digests = digestsOf(list);
  const { entries } = list;
  for (let entry = 0, at = 0; at < entries.length; entry++, at += L.ENTRY_SIZE) {
    digests.addEntry(entry, state);
    if (entries[at + L.KIND] === L.GROUP) mixRange(state, 0, entries, at + L.FIRST_CHILD, at + L.FIRST_CLIP + 1);
  }
  return state;
}

/** Two words for all that a layer's texture depends on. Where it is placed is not part of that. */
export function digestOfLayer(layer: L.LayerShader): Int32Array {
  let state = ofShaders.get(layer);
  if (state !== undefined) return state;
  const { list, width, height, sigma, silhouette, beyond, background, graph, matrix } = layer;
  if (!ofLists.has(list)) ofLists.set(list, digestOfList(list));
  state = ofLists.get(list)!.slice();
  absorbInto(state, [width, height, sigma, Number(silhouette)]);
  if (beyond || graph) absorbInto(state, [beyond, background, graph && [graph, matrix]]);
  ofShaders.set(layer, state);
  return state;
}

export class Digests {
  readonly #list: L.DisplayList;
  readonly #vertices: Int32Array;
  readonly #matrices: Int32Array;
  readonly #colors: Int32Array;
  /** Of the samples' places in the pixel. */
  readonly #offsets = Int32Array.from(HASH_START);
  readonly #key = new Int32Array(4);

  constructor(list: L.DisplayList) {
    this.#list = list;
    this.#vertices = wordsOf(list.vertices);
    this.#matrices = wordsOf(list.matrices);
    this.#colors = wordsOf(list.brushColors);
    for (const offsets of [list.dx, list.dy]) mixRange(this.#offsets, 0, wordsOf(offsets), 0, 2 * offsets.length);
  }

  /** Adds an entry to a hash of two words. A group's content is not part of it. */
  addEntry(entry: number, state: Int32Array): void {
    const { entries } = this.#list;
    const at = entry * L.ENTRY_SIZE;
    mixRange(state, 0, entries, at + L.KIND, at + L.BLEND + 1);
    this.#addBrushes(entries[at + L.FIRST_BRUSH], entries[at + L.END_BRUSH], state);
    if (entries[at + L.KIND] !== L.GROUP) this.#addGeometry(at, state);
  }

  /** 53 bits that stand for the samples that a shape covers in the rows [top, bottom), whatever its paint. */
  keyOfCoverage(entry: number, top: number, bottom: number): number {
    const key = this.#key;
    const at = entry * L.ENTRY_SIZE;
    key[0] = this.#offsets[0];
    key[1] = this.#offsets[1];
    key[2] = top << 16 | bottom;
    key[3] = this.#list.entries[at + L.KIND];
    mixRange(key, 0, key, 2, 4);
    this.#addGeometry(at, key);
    return (key[0] >>> 11) * 2 ** 32 + (key[1] >>> 0);
  }

  #addBrushes(first: number, end: number, state: Int32Array): void {
    const { brushes, shaders } = this.#list;
    let used: unknown[] | undefined;
    mixRange(state, 0, this.#colors, 8 * first, 8 * end);
    for (let brush = first, at = first * L.BRUSH_SIZE; brush < end; brush++, at += L.BRUSH_SIZE) {
      mixRange(state, 0, brushes, at + L.BRUSH_SAMPLES, at + L.BRUSH_SAMPLES + 1);
      if (brushes[at + L.BRUSH_SHADER] === L.NO_SHADER) continue;
      const shader = shaders[brushes[at + L.BRUSH_SHADER]];
      used ??= [];
      if (brush > first && brushes[at + L.BRUSH_SHADER] === brushes[at - L.BRUSH_SIZE + L.BRUSH_SHADER]) {
        used.push(-brush + first);
      } else used.push(brush - first, shader.kind === "layer" ? [digestOfLayer(shader), shader.matrix] : shader);
    }
    if (used) absorbInto(state, used);
  }

  #addGeometry(at: number, state: Int32Array): void {
    const { entries, parts, polygons, partDigests } = this.#list;
    const matrix = entries[at + L.MATRIX];
    const last = highestBit(entries[at + L.SAMPLES]);
    mixRange(state, 0, this.#matrices, 2 * matrix, 2 * (matrix + last * entries[at + L.MATRIX_STEP] + 6));
    for (let part = entries[at + L.FIRST_PART]; part < entries[at + L.END_PART]; part++) {
      const fields = part * L.PART_SIZE;
      if ((partDigests[2 * part] | partDigests[2 * part + 1]) === 0) {
        const first = parts[fields + L.FIRST_POLYGON];
        const end = parts[fields + L.END_POLYGON];
        digestPolygons(this.#vertices, polygons, first, end, partDigests, 2 * part);
      }
      mixRange(state, 0, parts, fields + L.PART_SAMPLES, fields + L.PART_SAMPLES + 1);
      mixRange(state, 0, partDigests, 2 * part, 2 * part + 2);
    }
  }
}
