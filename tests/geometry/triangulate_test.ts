import { assert, assertEquals } from "@std/assert";
import { triangulateFace } from "../../lib/geometry/triangulate.ts";
import { seededGenerator } from "../../lib/support/seeded.ts";
import { assertWithin } from "../helpers.ts";

function trianglesOf(points, place = ([x, y]) => [x, y, 0]) {
  const out = [];
  triangulateFace(points.flatMap(place), [...points.keys()], out);
  return Array.from({ length: out.length / 3 }, (_, i) => out.slice(3 * i, 3 * i + 3));
}

function areaOf(points) {
  return points.reduce((sum, [x, y], i) => sum + x * points.at(i - 1)[1] - y * points.at(i - 1)[0], 0) / -2;
}

/** Ears always sum to the signed area, so they tile the face if each of them has its winding. */
function assertTiles(points, place) {
  const triangles = trianglesOf(points, place);
  const whole = areaOf(points);
  const areas = triangles.map((triangle) => areaOf(triangle.map((i) => points[i])) / whole);
  assert(areas.every((area) => area > -1e-12), "a triangle is wound backwards");
  assertWithin(areas.reduce((sum, area) => sum + area, 0), 1, 1e-9, "the share that is covered");
  return triangles;
}

function ring(count, radiusAt) {
  return Array.from({ length: count }, (_, i) => {
    const angle = 2 * Math.PI * i / count;
    const radius = radiusAt(i);
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });
}

function pairs(...numbers) {
  return Array.from({ length: numbers.length / 2 }, (_, i) => numbers.slice(2 * i, 2 * i + 2));
}

/** The outline from each of its corners, in both directions. */
function everyOrder(points) {
  return points.map((_, i) => [...points.slice(i), ...points.slice(0, i)]).flatMap((one) => [one, one.toReversed()]);
}

Deno.test("a convex face becomes a fan of its own indices, after what is there already", () => {
  const out = [9];
  triangulateFace([0, 0, 0, 1, 1, 0, 1, 0, 0, 0, 1, 0], [0, 2, 1, 3], out);
  assertEquals(out, [9, 0, 2, 1, 0, 1, 3]);
});

Deno.test("concave faces are tiled in any plane, either way round, and when slightly warped", () => {
  const random = seededGenerator(1);
  const places = [([x, y]) => [3, x, y], ([x, y]) => [x, x / 3 - y / 7, y], ([x, y]) => [y, x, random() / 1000]];
  for (let run = 0; run < 150; run++) {
    const points = ring(4 + run % 50, () => 0.1 + random());
    assertEquals(assertTiles(run % 2 ? points : points.toReversed(), places[run % 3]).length, points.length - 2);
  }
});

Deno.test("corners along a straight side are kept", () => {
  for (const points of everyOrder(pairs(0, 0, 1, 0, 2, 0, 3, 0, 3, 1, 3, 2, 1.5, 1))) {
    assertEquals(assertTiles(points).length, 5);
  }
});

Deno.test("repeated corners, spikes, keyholes and pinches are tiled", () => {
  const outlines = [
    pairs(0, 0, 0, 0, 4, 0, 4, 4, 4, 4, 4, 4, 2, 1, 0, 4, 0, 0),
    pairs(0, 0, 4, 0, 9, 0, 4, 0, 4, 4, 2, 2, 4, 4, 0, 4),
    pairs(0, 0, 6, 0, 6, 6, 0, 6, 0, 0, 2, 2, 2, 4, 4, 4, 4, 2, 2, 2),
    pairs(0, 0, 9, 0, 9, 4, 7, 3, 7, 1, 5, 1, 5, 3, 7, 3, 9, 4, 0, 4, 0, 0, 1, 1, 1, 3, 3, 3, 3, 1, 1, 1),
    pairs(0, 0, 2, 1, 9, 9, 0, 0, -9, 9, -2, 1),
    pairs(0, 0, 6, 0, 6, 6, 0, 6, 0, 0, 2, 4, 4, 2),
  ];
  for (const points of outlines.flatMap(everyOrder)) {
    assertTiles(points);
    assertTiles(points, ([x, y]) => [0.6 * x - 0.8 * y + 0.1, 0.8 * x + 0.6 * y + 0.7, 0.3 * x]);
  }
});

Deno.test("faces with no area give nothing", () => {
  for (const points of [[], pairs(1, 1), pairs(0, 0, 1, 1), pairs(1, 1, 1, 1, 1, 1), pairs(0, 0, 1, 0, 1, 1, 1, 0)]) {
    assertEquals(trianglesOf(points), []);
  }
  assertEquals(trianglesOf(pairs(0.1, 0.3, 0.2, 0.6, 0.7, 2.1)), []);
});

Deno.test("a face that crosses itself gives no more triangles than a simple one", () => {
  const random = seededGenerator(2);
  for (const count of [5, 6, 9, 40, 3000]) {
    const { length } = trianglesOf(Array.from({ length: count }, () => [random(), random()]));
    assert(length > 0 && length <= count - 2);
  }
});

Deno.test("faces of 50,000 corners are tiled", () => {
  const random = seededGenerator(3);
  const half = [...Array(25_000).keys()];
  const arm = (offset) => half.map((i) => [Math.cos, Math.sin].map((wave) => (9 + i / 100 + offset) * wave(i / 100)));
  const comb = [...Array(49_998).keys()].map((i) => [i >> 1, (i + 1) & 2 ? 1 : 100]);
  assertTiles(ring(50_000, () => 1 + random()));
  assertTiles([...arm(3), ...arm(0).reverse()]);
  assertTiles([...comb, [25_000, 0], [-1, 0]]);
});
