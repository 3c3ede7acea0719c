/** How many samples each tile needs for its blur to be smooth, judged from an exposure that spans the whole shutter. */

import { boxAround, cornersOf, isEmpty, NO_BOX, padded, union } from "../geometry/box.ts";
import type { Box } from "../geometry/clip_polygon.ts";
import { IDENTITY, type Matrix } from "../geometry/matrix.ts";
import { highestBit, lowestBit, middleBit } from "../support/bits.ts";
import * as L from "./display_list.ts";
import { ABSENT, type Exposure } from "./exposure.ts";
import { measureExtents } from "./fast/extents.ts";
import { boundsOf, isJump, type Sighting, sightingOf, verticesOf } from "./motion.ts";
import { boxOfMesh, projected } from "./solid/shown_box.ts";
import type { PlacedMesh, ViewShader } from "./solid/view.ts";
import { type Size, TILE, TILE_SHIFT, tileCount, tilesAlong } from "./tiles.ts";

/** For each pixel that an edge travels. */
const SAMPLES_PER_PIXEL = 2;
/** A shape that is narrower than this many pixels leaves a faint, level streak, in which noise shows. It gets twice as many. */
const THIN = 12;
/** For each pixel of a disc into which a lens spreads a point, over the pixels of the point itself. */
const SAMPLES_PER_AREA = 12;
const MOST_FOR_MOTION = 2048, MOST_FOR_LENS = 4096;

/** Each further pass evaluates the whole scene again, so samples times vertices are held under this. */
const BUDGET = 1024 * 25_000;
/** What a shape counts for in vertices. */
const PER_SHAPE = 20;

/** Motion is followed from one sample in every so many. */
const STRIDE = 4;
const FOLLOWED_VERTICES = 256;
/** In pixels. Wide filters sample this far away. */
const BLEED = 3;

/** A power of two for each tile that needs more samples than the exposure has, and 0 for the rest; or nothing. */
export function samplesOfTiles(exposure: Exposure, size: Size): Uint16Array | undefined {
  const limit = 2 ** Math.floor(Math.log2(BUDGET / costOf(exposure.lists[0])));
  if (limit <= exposure.sampleCount) return undefined;
  const needs = new Needs(exposure, size, limit);
  for (let item = 0; item < exposure.itemCount; item++) if (!exposure.isGroup(item)) needs.addShape(item);
  return needs.counts;
}

function costOf({ nodes, vertices, shaders }: L.DisplayList): number {
  let cost = PER_SHAPE * nodes.length + vertices.length / 2;
  for (const shader of shaders) {
    for (const { data } of shader.kind === "view" ? shader.meshes : []) {
      cost += (PER_SHAPE + data.positions.length / 3) / 32;
    }
  }
  return cost;
}

class Needs {
  counts: Uint16Array | undefined;

  constructor(readonly exposure: Exposure, readonly size: Size, readonly limit: number) {}

  addShape(item: number): void {
    const { exposure } = this, pass = exposure.passWith(item), list = exposure.lists[pass];
    const [left, top, right, bottom] = exposure.boxes.subarray(4 * item, 4 * item + 4);
    if (left >= this.size.width || top >= this.size.height || right <= 0 || bottom <= 0) return;
    const kind = list.shaders[list.inks[exposure.fieldOf(item, L.FIRST_INK) * L.INK_SIZE + L.INK_SHADER]]?.kind;
    // A blur has no edge to show steps.
    if (kind === "layer" || kind !== "view" && !this.#mayBeFast(item)) return;
    const sightings = exposure.lists.flatMap((list, pass) => {
      const entry = exposure.entryOf(item, pass);
      return Array.from(list.dx, (_, sample) => entry === ABSENT ? undefined : sightingOf(list, entry, sample));
    });
    if (kind === "view") this.#addView(sightings.filter((sighting) => sighting !== undefined));
    else this.#addEdges(sightings);
  }

  #mayBeFast(item: number): boolean {
    const { exposure } = this;
    let travel = 0;
    exposure.lists.forEach((list, pass) => {
      const at = exposure.entryOf(item, pass) * L.ENTRY_SIZE, { drift } = measureExtents(list);
      if (at < 0) return;
      const part = list.entries[at + L.FIRST_PART], parts = list.entries[at + L.END_PART] - part;
      const own = parts > 1
        ? travelOfOutline(list, at / L.ENTRY_SIZE)
        : drift[4 * part + 2] - drift[4 * part] + drift[4 * part + 3] - drift[4 * part + 1];
      travel = Math.max(travel, own);
    });
    // The fastest moment of an easing is faster than the mean.
    return !(2 * travel * exposure.lists.length * SAMPLES_PER_PIXEL <= exposure.sampleCount);
  }

  #addEdges(sightings: readonly (Sighting | undefined)[]): void {
    const corners = sightings.map((sighting) => sighting && placed(cornersOf(boundsOf(sighting)), sighting.matrix));
    const steps = corners.map((now, k) => now && corners[k + 1] ? farthest(now, corners[k + 1]!) : 0);
    const sides = corners.flatMap((own) => own ? [2, 6].map((at) => farthest(own.slice(0, 2), own.slice(at))) : []);
    const scale = (Math.min(...sides) < THIN ? 2 : 1) * SAMPLES_PER_PIXEL * sightings.length;
    for (let first = 0, end = 1; first + 1 < sightings.length; first = end++) {
      if (SAMPLES_PER_PIXEL * steps[first] <= 1 || isJump(steps, first)) continue;
      while (end < first + STRIDE && steps[end] > 0 && !isJump(steps, end)) end++;
      const [one, other] = [sightings[first]!, sightings[end]!];
      const [from, to] = [one, other].map(({ list, part, matrix }) => placed(verticesOf(list, part), matrix));
      if (from.length === to.length) this.#addSweep(one, from, to, scale / (end - first));
      else {
        const box = union(boxAround(from, IDENTITY), boxAround(to, IDENTITY));
        this.#need(box, scale * farthest(corners[first]!, corners[end]!) / (end - first), MOST_FOR_MOTION);
      }
    }
  }

  /** Only motion across an edge blurs it. Long edges are taken in pieces of about a tile. */
  #addSweep({ list: { parts, polygons }, part }: Sighting, from: number[], to: number[], scale: number): void {
    const firstPolygon = parts[part * L.PART_SIZE + L.FIRST_POLYGON], origin = polygons[firstPolygon];
    for (let polygon = firstPolygon; polygon < parts[part * L.PART_SIZE + L.END_POLYGON]; polygon++) {
      for (let at = polygons[polygon] - origin; at + 2 < polygons[polygon + 1] - origin; at += 2) {
        const dx = from[at + 2] - from[at], dy = from[at + 3] - from[at + 1], length = Math.sqrt(dx * dx + dy * dy);
        if (!this.#shows(padded(boxAround([...from.slice(at, at + 4), ...to.slice(at, at + 4)], IDENTITY), BLEED))) {
          continue;
        }
        const pieces = Math.min(Math.ceil(length / TILE), 512);
        for (let piece = 0; piece < pieces; piece++) {
          const ends = [...along(from, at, piece / pieces), ...along(from, at, (piece + 1) / pieces)];
          ends.push(...along(to, at, piece / pieces), ...along(to, at, (piece + 1) / pieces));
          const across = (i: number): number =>
            Math.abs((ends[i + 4] - ends[i]) * dy - (ends[i + 5] - ends[i + 1]) * dx);
          this.#need(boxAround(ends, IDENTITY), scale * Math.max(across(0), across(2)) / length, MOST_FOR_MOTION);
        }
      }
    }
  }

  #addView(sightings: readonly Sighting[]): void {
    const views = sightings.map(({ shader }) => shader as ViewShader), { meshes } = views[0];
    if (views.some((view) => view.meshes.length !== meshes.length)) return;
    meshes.forEach((mesh, i) => {
      if (views.some((view) => view.meshes[i].data.positions.length !== mesh.data.positions.length)) return;
      // An odd stride does not fall in step with the pattern of the lens.
      const some = sightings.filter((_, k) => k % (STRIDE + 1) === 0);
      this.#addMesh(some.map(({ shader, matrix }) => [shader as ViewShader, (shader as ViewShader).meshes[i], matrix]));
    });
  }

  #addMesh(sightings: readonly (readonly [ViewShader, PlacedMesh, Matrix])[]): void {
    const [, { data, pointSize }, [a, b, c, d]] = sightings[0], zoom = Math.sqrt(Math.abs(a * d - b * c));
    const isCloud = data.triangles.length + data.segments.length === 0 &&
      data.positions.length <= 3 * FOLLOWED_VERTICES;
    const stride = 3 * Math.ceil(data.positions.length / 3 / (isCloud ? FOLLOWED_VERTICES : FOLLOWED_VERTICES / 8));
    const places = sightings.map(([view, mesh, matrix]) =>
      placed(projected(view, mesh, mesh.data.positions, stride), matrix)
    );
    const extent = boxAround(places[0], IDENTITY);
    const width = data.points.length > 0
      ? zoom * pointSize
      : Math.max(extent.right - extent.left, extent.bottom - extent.top);
    let most = 0;
    for (let at = 0; at < places[0].length; at += 2) {
      const path = places.flatMap((points) => points.slice(at, at + 2)), box = boxAround(path, IDENTITY);
      if (isCloud) this.#need(padded(box, width + (box.right - box.left) / 4), samplesFor(path, width), MOST_FOR_LENS);
      else if (this.#shows(box)) most = Math.max(most, samplesFor(path, width) || 0);
    }
    if (most <= this.exposure.sampleCount) return;
    const boxes = sightings.map(([view, mesh, matrix]) => boxAround(cornersOf(boxOfMesh(view, mesh)), matrix));
    const box = boxes.reduce(union, NO_BOX);
    this.#need(padded(box, Math.min(TILE, (box.right - box.left) / 4)), most, MOST_FOR_LENS);
  }

  #shows({ left, top, right, bottom }: Box): boolean {
    return right >= 0 && bottom >= 0 && left <= this.size.width && top <= this.size.height;
  }

  #need(box: Box, samples: number, most: number): void {
    if (!(samples > this.exposure.sampleCount)) return;
    const { width, height } = this.size, { left, top, right, bottom } = padded(box, BLEED), across = tilesAlong(width);
    const shown = {
      left: Math.max(0, left),
      top: Math.max(0, top),
      right: Math.min(width, right),
      bottom: Math.min(height, bottom),
    };
    if (isEmpty(shown)) return;
    const count = Math.min(most, this.limit, 2 ** Math.ceil(Math.log2(samples)));
    const counts = this.counts ??= new Uint16Array(tileCount(this.size));
    for (let band = shown.top >> TILE_SHIFT; band * TILE < shown.bottom; band++) {
      for (let tile = shown.left >> TILE_SHIFT; tile * TILE < shown.right; tile++) {
        counts[band * across + tile] = Math.max(counts[band * across + tile], count);
      }
    }
  }
}

/** About how far the points of an outline that changes go in one pass. */
function travelOfOutline(list: L.DisplayList, entry: number): number {
  const samples = list.entries[entry * L.ENTRY_SIZE + L.SAMPLES];
  const sightings = [lowestBit, middleBit, highestBit].map((pick) => sightingOf(list, entry, pick(samples)));
  if (!sightings.every((sighting) => sighting !== undefined)) return Infinity;
  const outlines = sightings.map(({ part }) => verticesOf(list, part));
  const matched = outlines.every(({ length }) => length === outlines[0].length);
  const [first, middle, last] = sightings.map((one, i) =>
    placed(matched ? outlines[i] : cornersOf(boundsOf(one)), one.matrix)
  );
  return farthest(first, middle) + farthest(middle, last);
}

/** For a thing `width` pixels wide that is seen at these x, y pairs, in order of time. */
function samplesFor(path: readonly number[], width: number): number {
  const { left, top, right, bottom } = boxAround(path, IDENTITY), spread = Math.max(right - left, bottom - top);
  const steps = Array.from(
    { length: path.length / 2 - 1 },
    (_, k) => farthest(path.slice(2 * k, 2 * k + 2), path.slice(2 * k + 2)),
  );
  const length = steps.reduce((sum, step, k) => isJump(steps, k) ? sum : sum + step, 0);
  // Motion follows a line, but a lens scatters a point over a disc.
  if (length < 3 * spread) return Math.min(MOST_FOR_MOTION, SAMPLES_PER_PIXEL * length);
  return Math.max(SAMPLES_PER_PIXEL * spread, SAMPLES_PER_AREA * (spread / Math.max(1, width)) ** 2);
}

function placed(points: ArrayLike<number>, [a, b, c, d, e, f]: Matrix): number[] {
  const result: number[] = [];
  for (let at = 0; at < points.length; at += 2) {
    result.push(a * points[at] + c * points[at + 1] + e, b * points[at] + d * points[at + 1] + f);
  }
  return result;
}

function along(points: readonly number[], at: number, share: number): [number, number] {
  return [
    points[at] + share * (points[at + 2] - points[at]),
    points[at + 1] + share * (points[at + 3] - points[at + 1]),
  ];
}

function farthest(from: readonly number[], to: readonly number[]): number {
  let most = 0;
  for (let at = 0; at < from.length; at += 2) {
    most = Math.max(most, Math.hypot(to[at] - from[at], to[at + 1] - from[at + 1]));
  }
  return most;
}
