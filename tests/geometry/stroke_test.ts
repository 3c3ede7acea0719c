import { assert, assertEquals } from "@std/assert";
import { seededGenerator } from "../../lib/support/seeded.ts";
import { assertWithin } from "../helpers.ts";
import {
  cornerCounts,
  filledArea,
  parsed,
  pointsAlong,
  probesOfRow,
  randomPathData,
  stroked,
  windingOf,
} from "./outlines.ts";

const { PI } = Math;
const ROUND = { cap: "round", join: "round" };
const areaOf = (d, pen, tolerance) => filledArea(stroked(d, pen, tolerance));
const circle = (r) => `M${r} 0A${r} ${r} 0 0 1 ${-r} 0A${r} ${r} 0 0 1 ${r} 0Z`;

Deno.test("caps add nothing, a disc or a square, also to a subpath of no length", () => {
  for (const [cap, extra] of Object.entries({ butt: 0, round: 25 * PI, square: 100 })) {
    assertWithin(areaOf("M0 0L30 40", { cap }), 500 + extra, 1e-6, cap);
    for (const d of ["M5 5Z", "M5 5L5 5", "M5 5C5 5 5 5 5 5Z"]) assertWithin(areaOf(d, { cap }), extra, 1e-6, d);
    assertEquals(stroked("M5 5", { cap }), []);
  }
});

Deno.test("a stroke with no width is nothing", () => {
  for (const width of [0, -3]) assertEquals(stroked("M0 0H9", { width, ...ROUND }), []);
});

Deno.test("joins fill the corner, a quarter disc or half the corner, whichever way the path turns", () => {
  for (const [join, corner] of Object.entries({ miter: 25, round: 25 * PI / 4, bevel: 12.5 })) {
    for (const d of ["M0 0H40V40", "M0 0H40V-40", "M0 0H40H40C40 0 40 40 40 40"]) {
      assertWithin(areaOf(d, { join }), 775 + corner, 1e-6, `${join} on ${d}`);
    }
    for (const d of ["M0 0H40V40H0Z", "M0 0V40H40V0H0Z"]) {
      assertWithin(areaOf(d, { join }), 1500 + 4 * corner, 1e-6, `${join} on ${d}`);
    }
  }
});

Deno.test("a miter past the limit is bevelled, and a reversal never has one", () => {
  assertWithin(areaOf("M0 0H40V40", { miterLimit: 1.42 }), 800, 1e-6);
  assertWithin(areaOf("M0 0H40V40", { miterLimit: 1.41 }), 787.5, 1e-6);
  assertWithin(areaOf("M0 0H40H10", { miterLimit: 1e30 }), 400, 1e-6);
  for (const d of ["M0 0H40H10", "M40 0H0H30", "M0 0V40V10", "M0 40V0V30"]) {
    assertWithin(areaOf(d, { join: "round" }), 400 + 12.5 * PI, 1e-6, d);
  }
});

Deno.test("a stroke wider than its shape leaves no hole", () => {
  assertWithin(areaOf("M0 0h4v4h-4z", { width: 40 }), 44 * 44, 1e-6);
  assertWithin(areaOf(circle(3), { width: 40 }), PI * 23 ** 2, 0.5);
  assertWithin(areaOf(circle(20), { width: 40 }), PI * 40 ** 2, 0.5);
});

Deno.test("a bend tighter than the half width sweeps the far side of its centre too", () => {
  assertWithin(areaOf("M5 0A5 5 0 0 1 0 5", { width: 40 }), PI / 4 * (25 ** 2 + 15 ** 2), 0.2);
});

Deno.test("a cusp is round whatever the join", () => {
  const winding = windingOf(stroked("M0 0C100 100 0 100 100 0", { width: 20, join: "bevel" }));
  for (let angle = 0.1; angle < PI; angle += 0.2) {
    const inside = [9.9, 10.1].map((r) => winding(50 + r * Math.cos(angle), 75 + r * Math.sin(angle)) !== 0);
    assertEquals(inside, [true, false]);
  }
});

Deno.test("flattening keeps the area of a ring at any size", () => {
  for (const [radius, width] of [[2, 1], [5, 8], [30, 0.2], [30, 20], [200, 3]]) {
    assertWithin(areaOf(circle(radius), { width }) / (2 * PI * radius * width), 1, 1e-3, `radius ${radius}`);
  }
});

Deno.test("a ring's edges stay within the tolerance, however fine", () => {
  for (const tolerance of [0.05, 0.005, 0.0005]) {
    stroked(circle(20), {}, tolerance).forEach((coords, side) => {
      for (let i = 2; i < coords.length; i += 2) {
        for (const share of [0, 0.5]) {
          const [x, y] = [i, i + 1].map((at) => coords[at] + share * (coords[at - 2] - coords[at]));
          assertWithin(Math.hypot(x, y), [25, 15][side], 1.25 * tolerance);
        }
      }
    });
  }
});

Deno.test("caps are square to the true tangent, however coarse the tolerance", () => {
  const [coords] = stroked("M0 0C20 0 50 30 50 50", { cap: "square" }, 2);
  const corners = new Set(coords.flatMap((x, i) => i % 2 ? [] : [`${x} ${coords[i + 1]}`]));
  for (const corner of ["-5 -5", "-5 5", "45 55", "55 55"]) assert(corners.has(corner), corner);
});

Deno.test("outlines have few vertices", () => {
  assertEquals(cornerCounts(stroked("M0 0H40V40")), [6]);
  assertEquals(cornerCounts(stroked("M0 0H40V40H0Z")), [4, 4]);
  assertEquals(cornerCounts(stroked("M0 0L40 1L80 0L120 1", { join: "round" })), [8]);
  for (const count of cornerCounts(stroked(circle(100)))) assert(count <= 120, `${count} corners`);
  for (const count of cornerCounts(stroked(circle(1e12)))) assert(count < 100_000, `${count} corners`);
});

function distanceTo(points, x, y) {
  let least = Infinity;
  for (let i = 1; i < points.length; i++) {
    const ax = points[i - 1][0] - x;
    const ay = points[i - 1][1] - y;
    const dx = points[i][0] - x - ax;
    const dy = points[i][1] - y - ay;
    const t = Math.min(1, Math.max(0, -(ax * dx + ay * dy) / (dx * dx + dy * dy) || 0));
    least = Math.min(least, (ax + t * dx) ** 2 + (ay + t * dy) ** 2);
  }
  return Math.sqrt(least);
}

Deno.test("a round pen covers exactly what is within half its width of a random path", () => {
  const random = seededGenerator(5);
  for (let i = 0; i < 240; i++) {
    const size = [100, 20, 2][i % 3];
    const d = randomPathData(random, size, i % 2 ? 2 : 1e6);
    const half = 0.5 + 25 * random();
    const winding = windingOf(stroked(d, { width: 2 * half, ...ROUND }));
    const [points] = pointsAlong(parsed(d), 150);
    for (let probe = 0; probe < 150; probe++) {
      const near = points[Math.floor(random() * points.length)];
      const [x, y] = near.map((value) => value + 2.4 * half * (random() - 0.5));
      const gap = distanceTo(points, x, y) - half;
      if (Math.abs(gap) > 0.1) assertEquals(winding(x, y) !== 0, gap < 0, `${d}, ${2 * half} wide, at ${x}, ${y}`);
    }
  }
});

Deno.test("a wide stroke of short segments has no cracks", () => {
  const random = seededGenerator(7);
  for (let i = 0; i < 200; i++) {
    const size = [40, 4, 0.4, 0.04][i % 4];
    const half = 1 + 30 * random();
    const bend = () => `l${size / 9} ${size / 40 * (random() - 0.5)}`;
    const d = i % 3 ? randomPathData(random, size, i % 5 ? 1e6 : 2) : `M0 0${Array.from({ length: 9 }, bend).join("")}`;
    const outline = stroked(d, { width: 2 * half, ...ROUND });
    const [points] = pointsAlong(parsed(d), 60);
    for (let row = 0; row < 12; row++) {
      const y = (size + 2 * half) * random() - half;
      for (const { x, filled } of probesOfRow(outline, y)) {
        assert(filled || distanceTo(points, x, y) > half - 0.1, `${d}, ${2 * half} wide, at ${x}, ${y}`);
      }
    }
  }
});

Deno.test("a butt pen covers exactly what the normal of a random curve sweeps", () => {
  const random = seededGenerator(6);
  for (let i = 0; i < 60; i++) {
    const d = `M0 0C${Array.from({ length: 6 }, () => 40 * random())}`;
    const half = 2 + 25 * random();
    const winding = windingOf(stroked(d, { width: 2 * half }, 0.005));
    const [points] = pointsAlong(parsed(d), 1500);
    // A normal passes through a point wherever the distance to it stops falling or rising.
    const isSwept = (x, y) => {
      const squares = points.map((point) => (point[0] - x) ** 2 + (point[1] - y) ** 2);
      return squares.some((here, k) => here <= half ** 2 && (here - squares[k - 1]) * (here - squares[k + 1]) >= 0);
    };
    for (let probe = 0; probe < 100; probe++) {
      const x = 80 * random() - 20;
      const y = 80 * random() - 20;
      const covered = winding(x, y) !== 0;
      const nearby = [[0, 0], [0.1, 0], [0, 0.1], [-0.1, 0], [0, -0.1]];
      assert(nearby.some(([dx, dy]) => isSwept(x + dx, y + dy) === covered), `${d}, ${2 * half} wide, at ${x}, ${y}`);
    }
  }
});
