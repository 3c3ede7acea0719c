import { assertEquals } from "@std/assert";
import { raster } from "shutterline";
import * as fc from "../packages/fast_check.ts";
import { assertAlike, assertWithin, forAll, pixelAt, uniform } from "../helpers.ts";
import { alphas, anyPoint, areaOf, everyPixel, painted } from "./helpers.ts";

const THIN = ["naive", "midpoint", "bresenham"];
const SMOOTH = ["coverage", "supersample"];
const lineOf = (from, to, options, color = "white") => painted((it) => raster.drawLine(it, from, to, color, options));

/** The definition, in exact arithmetic: the line passes within [−½, ½) of the centre, across its longer axis. */
function isOnLine(...points) {
  const steep = Math.abs(points[1][1] - points[0][1]) > Math.abs(points[1][0] - points[0][0]);
  const [a, b, [x, y]] = points.map((point) => (steep ? point.toReversed() : point).map(BigInt));
  const [[x0, y0], [x1, y1]] = a[0] < b[0] ? [a, b] : [b, a];
  const dx = x1 - x0;
  if (dx === 0n) return x === x0 && y === y0;
  const gap = 2n * ((y0 - y) * dx + (x - x0) * (y1 - y0));
  return x >= x0 && x <= x1 && gap >= -dx && gap < dx;
}

function assertExact(from, to) {
  const expected = everyPixel((x, y) => isOnLine(from, to, [x, y]) ? 255 : 0).join();
  for (const method of THIN) {
    assertEquals(alphas(lineOf(from, to, { method })).join(), expected, `${method} from ${from} to ${to}`);
    assertEquals(alphas(lineOf(to, from, { method })).join(), expected, `${method} from ${to} to ${from}`);
  }
}

Deno.test("the three methods pick the nearest pixels in every octant and either direction, ties included", () => {
  for (let dx = -6; dx <= 6; dx++) for (let dy = -6; dy <= 6; dy++) assertExact([4, 16], [4 + dx, 16 + dy]);
});

Deno.test("far ends bend no one-pixel line", async () => {
  const step = fc.integer({ min: -9, max: 9 });
  const far = fc.constantFrom(0, 3, 1e3, 1e9, 1e14);
  await forAll(150, step, step, far, far, step, (dx, dy, back, on, nudge) => {
    assertExact([11 - back * dx, 9 - back * dy], [11 + on * dx + nudge, 9 + on * dy]);
  });
  assertExact([-1e15, -1e15], [1e15, 1e15 - 1]);
});

Deno.test("a one-pixel line rounds its ends", () => {
  assertAlike(lineOf([0.5, 1.4], [9.6, -0.5]), lineOf([1, 1], [10, 0]));
});

Deno.test("colour runs evenly from end to end, also where the line is clipped", () => {
  for (const method of [...THIN, ...SMOOTH]) {
    const image = lineOf([3, 12], [3, -5], { method, endColor: "blue" }, "red");
    for (let y = 0; y <= 12; y++) assertEquals(pixelAt(image, 3, y), [15 * (y + 5), 0, 15 * (12 - y), 255]);
  }
});

Deno.test("a line that fades out keeps its hue", () => {
  assertEquals(pixelAt(lineOf([0, 0], [5, 0], { endColor: "transparent" }, "red"), 3, 0), [255, 0, 0, 102]);
});

Deno.test("every method gives the same colours in either direction", () =>
  forAll(60, anyPoint, anyPoint, fc.constantFrom(...THIN, ...SMOOTH), (from, to, method) => {
    fc.pre(Math.hypot(from[0] - to[0], from[1] - to[1]) > 2);
    const forward = lineOf(from, to, { method, endColor: "#00f8" }, "gold");
    assertAlike(forward, lineOf(to, from, { method, endColor: "gold" }, "#00f8"));
  }));

Deno.test("antialiased lines are crisp on pixel centres and split evenly between them", () => {
  for (const method of SMOOTH) {
    for (const to of [[9, 2], [2, 9], [2, 2]]) assertAlike(lineOf([2, 2], to, { method }), lineOf([2, 2], to));
    const expected = everyPixel((x, y) => x >= 2 && x <= 9 && (y === 4 || y === 5) ? 128 : 0);
    assertEquals(alphas(lineOf([2, 4.5], [9, 4.5], { method })), expected);
  }
});

Deno.test("coverage is the area of the band in each pixel, and supersampling approaches it", () =>
  forAll(25, anyPoint, uniform(0, 2 * Math.PI), uniform(0.1, 30), ([x0, y0], angle, length) => {
    const at = (
      u,
      v,
    ) => [x0 + u * Math.cos(angle) - v * Math.sin(angle), y0 + u * Math.sin(angle) + v * Math.cos(angle)];
    const band = [at(-0.5, -0.5), at(length + 0.5, -0.5), at(length + 0.5, 0.5), at(-0.5, 0.5)];
    const areas = everyPixel((x, y) =>
      areaOf(raster.clipPolygon(band, { left: x - 0.5, top: y - 0.5, right: x + 0.5, bottom: y + 0.5 }))
    );
    for (const [options, within] of [[{ method: "coverage" }, 0.501], [{ method: "supersample", samples: 1024 }, 9]]) {
      alphas(lineOf([x0, y0], at(length, 0), options)).forEach((got, i) => assertWithin(got, 255 * areas[i], within));
    }
  }));

Deno.test("far ends bend no antialiased line", () => {
  for (const method of SMOOTH) {
    assertAlike(lineOf([-3e14, -1e14], [18, 6], { method }), lineOf([-30, -10], [18, 6], { method }), 1);
    assertAlike(lineOf([-1e9, -3e9], [1e9, 3e9], { method }), lineOf([-10, -30], [10, 30], { method }), 1);
  }
});
