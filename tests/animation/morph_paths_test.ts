import { assert, assertEquals } from "@std/assert";
import { keyframes } from "shutterline";
import { pathKind } from "../../lib/animation/morph/kinds.ts";
import { flatten } from "../../lib/geometry/flatten.ts";
import { measurePath } from "../../lib/geometry/measure.ts";
import { seededGenerator } from "../../lib/support/seeded.ts";
import { parsed, pointsAlong, randomPathData, windingOf } from "../geometry/outlines.ts";
import { assertWithin } from "../helpers.ts";
import { areasOf, hasPoint, morphOf, regular } from "./morph_helpers.ts";

const morph = (...texts) => morphOf(pathKind, ...texts.map(parsed));
const box = (x, y, r, way = 1) => `M${x - r * way} ${y - r}h${2 * r * way}v${2 * r}h${-2 * r * way}z`;
const ring = (x, y, r, way = 1) =>
  `M${x + r} ${y}a${r} ${r} 0 0 ${+(way > 0)} ${-2 * r} 0a${r} ${r} 0 0 ${+(way > 0)} ${2 * r} 0z`;
const verticesOf = (path) => pointsAlong(path, 1).flat();
const sizesOf = (path) => areasOf(path).map(Math.abs).filter((area) => area > 1e-3).sort((a, b) => a - b);

Deno.test("every key of a chain of random paths decodes to its own shape", () => {
  const random = seededGenerator(4);
  for (let run = 0; run < 60; run++) {
    const subpath = () => randomPathData(random, 100, run % 2 ? 2 : 1e6);
    const keys = Array.from(
      { length: 5 },
      () => parsed(Array.from({ length: Math.floor(3.5 * random()) }, subpath).join("")),
    );
    const { vectors, decode } = pathKind(keys);
    keys.forEach((key, i) => {
      assert(vectors[i].length === vectors[0].length && vectors[i].every(Number.isFinite));
      const path = decode([...vectors[i]]);
      const sizes = sizesOf(key);
      const vertices = verticesOf(path);
      assertEquals(path.map(({ closed }) => closed).sort(), key.map(({ closed }) => closed).sort());
      assertWithin(measurePath(path).length, measurePath(key).length, 1e-4, `run ${run}: the length`);
      assert(verticesOf(key).every((vertex) => hasPoint(vertices, vertex)));
      sizesOf(path).forEach((size, j) => assertWithin(size, sizes[j], 1e-3, "an area"));
    });
  }
});

Deno.test("reversal never changes what either fill rule fills", () => {
  const random = seededGenerator(5);
  const pick = (count) => Math.floor(count * random());
  const shape = () => {
    const corners = regular(3 + pick(4), 8 + pick(40), random(), [25 * pick(4), 25 * pick(2)]);
    return `M${(pick(2) ? corners : corners.reverse()).join("L")}${pick(5) ? "Z" : ""}`;
  };
  for (let run = 0; run < 60; run++) {
    const keys = Array.from({ length: 3 }, () => parsed(Array.from({ length: 1 + pick(4) }, shape).join("")));
    const { vectors, decode } = pathKind(keys);
    keys.forEach((key, i) => {
      const [expected, actual] = [key, decode([...vectors[i]])].map((path) => windingOf(flatten(path, 1)));
      for (let probe = 0; probe < 60; probe++) {
        const x = 130 * random() - 30;
        const y = 80 * random() - 30;
        assertEquals(Math.abs(actual(x, y)), Math.abs(expected(x, y)));
      }
    });
  }
});

Deno.test("a circle stays round on its way to a circle that is cut differently", () => {
  const path = morph(ring(0, 0, 50), "M18 24A30 30 0 1 0 0 30A30 30 0 0 0 18 24Z")(0.5);
  for (const [x, y] of pointsAlong(path, 8).flat()) assertWithin(Math.hypot(x, y), 40, 0.02);
});

Deno.test("lines stay lines where both keys have them", () => {
  const [{ degrees }] = morph("M0 0H100V100H0Z", "M0 0Q50 -50 100 0V100H0Z")(0.5);
  assertEquals(degrees, [3, 1, 1]);
});

Deno.test("outline goes to outline and hole to hole, in any order and direction", () => {
  const from = box(0, 0, 50) + box(0, 0, 20, -1);
  const to = `M-10 -10H0H10V10H-10Z${box(0, 0, 70, -1)}`;
  const [outer, hole] = areasOf(morph(from, to)(0.5));
  assertWithin(outer, 120 ** 2, 1e-6);
  assertWithin(hole, -(30 ** 2), 1e-6);
});

Deno.test("a hole with no partner shrinks to a point inside the outline, and is gone at the key and beyond", () => {
  const shrinking = morph(box(0, 0, 50) + box(10, 0, 20, -1), box(500, 0, 50));
  assertWithin(areasOf(shrinking(0.5))[1], -(20 ** 2), 1e-6);
  assert(hasPoint(verticesOf(shrinking(0.5)), [250, -10]));
  assertEquals([shrinking(1).length, shrinking(1.2).length], [1, 1]);
});

Deno.test("extra outlines bud from inside their neighbour and go round the same way", () => {
  const budding = morph(ring(0, 0, 30), box(-100, 0, 10, -1) + ring(0, 0, 30) + box(100, 0, 10));
  for (const [x, y] of verticesOf(budding(1e-6).slice(1))) assert(Math.hypot(x, y) < 30);
  for (const area of areasOf(budding(0.5)).slice(1)) assertWithin(area, 100, 1e-6);
});

Deno.test("a crowd of subpaths in another order pairs up by position", () => {
  const spots = Array.from({ length: 100 }, (_, i) => [30 * (i % 10), 30 * Math.floor(i / 10)]);
  const to = spots.map((_, i) => spots[i * 37 % 100]).map(([x, y]) => `M${x - 5} ${y - 5}h4h6v10h-10z`).join("");
  const halfway = morph(spots.map(([x, y]) => box(x, y, 5)).join(""), to)(0.5);
  spots.forEach(([x, y], i) => assert(hasPoint(verticesOf([halfway[i]]), [x - 5, y - 5])));
});

Deno.test("a closed path opens away from its corners, and is closed only at its key", () => {
  const opening = morph("M0 0L50 80H-50Z", "M-5 0L-50 80H50L5 0");
  assertEquals([0, 0.01, 1].map((share) => opening(share)[0].closed), [true, false, false]);
  assert(!hasPoint([[0, 0], [50, 80], [-50, 80]], opening(0)[0].coords, 0.1));
});

Deno.test("an empty path grows from the middle, and a move alone from where it is", () => {
  assertEquals(morph("", box(50, 50, 20))(0), []);
  assert(hasPoint(verticesOf(morph("", box(50, 50, 20))(0.5)), [40, 40]));
  assertEquals(morph("M0 0", box(50, 50, 20))(0), []);
  assert(hasPoint(verticesOf(morph("M0 0", box(50, 50, 20))(0.5)), [15, 15]));
});

Deno.test("keyframes called on their own morph path data, and leave other text alone", () => {
  const d = keyframes([[0, "M0 0 H100"], [1, "M0 20 L50 60 L100 20"]]);
  assertEquals([d(0), d(1)], ["M0 0 H100", "M0 20 L50 60 L100 20"]);
  assert(hasPoint(verticesOf(parsed(d(0.5))), [50, 30]));
  assertEquals(keyframes([[0, "Monday"], [1, "M1 1"]])(0.5), "Monday");
});
