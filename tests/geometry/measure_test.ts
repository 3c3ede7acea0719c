import { assertEquals, assertStrictEquals } from "@std/assert";
import { pathBounds } from "../../lib/geometry/bounds.ts";
import { measurePath } from "../../lib/geometry/measure.ts";
import { seededGenerator } from "../../lib/support/seeded.ts";
import { assertWithin } from "../helpers.ts";
import { parsed, pointsAlong, randomPathData } from "./outlines.ts";

const measured = (d) => measurePath(parsed(d));

Deno.test("lengths agree with closed forms", () => {
  assertEquals(measured("M0 0h3v4zM50 50M9 9h8").length, 20);
  assertWithin(measured("M0 0Q.5 0 1 1").length, Math.sqrt(5) / 2 + Math.asinh(2) / 4, 1e-9, "a parabola");
  assertWithin(measured("M0 0C1 1 0 1 1 0").length, 2 * Math.SQRT2 - 1, 1e-9, "a cusp");
  assertWithin(measured("M0 0Q10 0 -990 0").length, 990 + 200 / 1010, 1e-7, "a reversal near the start");
  assertWithin(measured("M0 0A50 50 0 0 1 100 0").length, 50 * Math.PI, 1e-3, "a half circle");
});

Deno.test("a pose is on the right contour, leaves corners and stops at the ends", () => {
  const measure = measured("M0 0h10v10M50 50h10");
  const at = (distance) => Object.values(measure.poseAt(distance));
  assertEquals([-5, 5, 10, 25, 99].map(at), [[0, 0, 1, 0], [5, 0, 1, 0], [10, 0, 0, 1], [55, 50, 1, 0], [
    60,
    50,
    1,
    0,
  ]]);
  assertEquals(measured("M3 4Z").poseAt(0), { x: 3, y: 4, tangentX: 1, tangentY: 0 });
  assertEquals(measured("M3 4").poseAt(0), undefined);
});

Deno.test("a curve whose handles lie on its ends still has tangents there", () => {
  for (const d of ["M0 0C0 0 3 4 3 4", "M0 0C0 0 0 0 3 4", "M0 0C3 4 3 4 3 4"]) {
    for (const distance of [0, 1, 5]) {
      const pose = Object.values(measured(d).poseAt(distance));
      [0.6 * distance, 0.8 * distance, 0.6, 0.8].forEach((value, i) => assertWithin(pose[i], value, 1e-8, d));
    }
  }
});

Deno.test("distances along random paths agree with a sum of short chords", () => {
  const random = seededGenerator(3);
  for (let i = 0; i < 30; i++) {
    const d = randomPathData(random, 100, i % 2 ? 3 : 1e6);
    const measure = measured(d);
    const [points] = pointsAlong(parsed(d), 2000);
    let distance = 0;
    for (let k = 1; k < points.length; k++) {
      distance += Math.hypot(points[k][0] - points[k - 1][0], points[k][1] - points[k - 1][1]);
      if (k % 97 !== 0) continue;
      const { x, y } = measure.poseAt(distance);
      assertWithin(Math.hypot(x - points[k][0], y - points[k][1]), 0, 1e-3, d);
    }
    assertWithin(measure.length, distance, 1e-3, d);
  }
});

Deno.test("a path is measured once", () => {
  const path = parsed("M0 0C1 2 3 4 5 0");
  assertStrictEquals(measurePath(path), measurePath(path));
});

Deno.test("bounds follow the curve, not its handles, and leave out bare moves", () => {
  assertEquals(pathBounds(parsed("M0 0C0 40 10 40 10 0M99 99")), { left: 0, top: 0, right: 10, bottom: 30 });
  assertEquals(pathBounds(parsed("M0 0Q3 6 6 0")), { left: 0, top: 0, right: 6, bottom: 3 });
  assertEquals(pathBounds(parsed("M3 4Z")), { left: 3, top: 4, right: 3, bottom: 4 });
  assertEquals([pathBounds([]), pathBounds(parsed("M3 4"))], [undefined, undefined]);
});

Deno.test("bounds are tight under any matrix", () => {
  const random = seededGenerator(4);
  for (let i = 0; i < 40; i++) {
    const path = parsed(randomPathData(random, 100, i % 2 ? 3 : 1e6));
    const m = Array.from({ length: 6 }, () => 4 * random() - 2);
    const [points] = pointsAlong(path, 1000);
    const xs = points.map(([x, y]) => m[0] * x + m[2] * y + m[4]);
    const ys = points.map(([x, y]) => m[1] * x + m[3] * y + m[5]);
    const expected = { left: Math.min(...xs), top: Math.min(...ys), right: Math.max(...xs), bottom: Math.max(...ys) };
    for (const side in expected) assertWithin(pathBounds(path, m)[side], expected[side], 1e-3, side);
  }
});
