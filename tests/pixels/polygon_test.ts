import { assert, assertEquals, assertThrows } from "@std/assert";
import { polygon, raster } from "shutterline";
import * as fc from "../packages/fast_check.ts";
import { assertAlike, assertWithin, draw, forAll, pixelAt, uniform } from "../helpers.ts";
import { alphas, anyPolygon, areaOf, everyPixel, painted } from "./helpers.ts";

const anyRule = fc.constantFrom("evenodd", "nonzero");
const filled = (points, options) => painted((image) => raster.fillPolygon(image, points, "white", options));
const ring = (count, radius, phase = 0, stride = 1) =>
  Array.from({ length: count }, (_, i) => phase + 2 * Math.PI * i * stride / count)
    .map((angle) => [12 + radius * Math.cos(angle), 10 + radius * Math.sin(angle)]);

Deno.test("the textbook triangle fills rows 2 to 7 of column 5", () => {
  const image = filled([[2.5, 1.5], [2.5, 10.5], [10.5, 1.5]]);
  assertEquals([...Array(20).keys()].filter((y) => pixelAt(image, 5, y)[3] > 0), [2, 3, 4, 5, 6, 7]);
});

Deno.test("a fill is the renderer's polygon at one sample, moved by half a pixel", () =>
  forAll(20, anyPolygon, anyRule, async (points, fillRule) => {
    const fill = "rgb(250 120 10 / 0.6)";
    const background = "rgb(0 90 200 / 0.4)";
    const image = await draw({ background }, { samples: 1 });
    raster.fillPolygon(image, points, fill, { fillRule });
    const children = [polygon({ points, fill, fillRule, x: 0.5, y: 0.5 })];
    assertAlike(image, await draw({ background, children }, { samples: 1 }), 1);
  }));

Deno.test("a pentagram is hollow unless the rule is nonzero", () => {
  assertEquals(pixelAt(filled(ring(5, 9, 0, 2)), 12, 10)[3], 0);
  assertEquals(pixelAt(filled(ring(5, 9, 0, 2), { fillRule: "nonzero" }), 12, 10)[3], 255);
});

Deno.test("fills that share an edge paint each pixel once, however far their vertices are", () => {
  for (const far of [40, 1e9, 1e15]) {
    const lower = [[0, 0], [far, far], [0, far]];
    const upper = [[0, 0], [far, 0], [far, far]];
    assertEquals(alphas(filled(upper)), everyPixel((x, y) => x >= y ? 255 : 0));
    const both = painted((image) => [lower, upper].forEach((half) => raster.fillPolygon(image, half, "#fff8")));
    assertEquals(alphas(both), everyPixel(() => 0x88));
  }
});

Deno.test("an outline is the union of its lines, with corners and crossings painted once", () =>
  forAll(50, anyPolygon, (points) => {
    const lines = painted((image) => points.forEach((to, i) => raster.drawLine(image, points.at(i - 1), to, "red")));
    const outline = painted((image) => raster.outlinePolygon(image, points, "#f008"));
    assertEquals(alphas(outline), alphas(lines).map((alpha) => alpha && 0x88));
  }));

Deno.test("too few points fill nothing, and outline what there is", () => {
  for (const [points, count] of [[[], 0], [[[1, 1]], 1], [[[1, 1], [5, 3]], 5]]) {
    assert(alphas(filled(points)).every((alpha) => alpha === 0));
    assertEquals(alphas(painted((image) => raster.outlinePolygon(image, points, "red"))).filter(Boolean).length, count);
  }
});

Deno.test("a clipped polygon fills what both the polygon and the window fill", () =>
  forAll(60, anyPolygon, anyRule, fc.integer({ min: 3, max: 8 }), uniform(0.1, 6), (points, fillRule, sides, phase) => {
    const box = { left: 2.3, top: 4.1, right: 17.7, bottom: 15.2 };
    const convex = ring(sides, 9.3, phase);
    const corners = [[2.3, 4.1], [17.7, 4.1], [17.7, 15.2], [2.3, 15.2]];
    const whole = alphas(filled(points, { fillRule }));
    for (const [window, outline] of [[box, corners], [convex, convex], [convex.toReversed(), convex]]) {
      const expected = alphas(filled(outline)).map((alpha, i) => alpha & whole[i]);
      assertEquals(alphas(filled(raster.clipPolygon(points, window), { fillRule })), expected);
    }
  }));

Deno.test("clipping keeps what is inside, repeats no vertex, and drops what only touches", () => {
  const square = [[0, 0], [4, 0], [4, 4], [0, 4]];
  for (
    const window of [{ left: 0, top: 0, right: 4, bottom: 4 }, square, [[0, 0], [2, 0], ...square.slice(1), [0, 0]]]
  ) {
    assertEquals(raster.clipPolygon(square, window), square);
    assertEquals(raster.clipPolygon([[0, 0], [8, 0], [0, 8]], window).sort(), square.toSorted());
    assertEquals(raster.clipPolygon([[4, 0], [9, 0], [4, 4]], window), []);
    assertWithin(areaOf(raster.clipPolygon([[0, 0], [1e15, 5e14], [1e15, 0]], window)), 4, 1e-9);
  }
});

Deno.test("a window that is not a box or convex is refused", () => {
  const refusals = [
    [[[0, 0], [8, 0], [2, 2], [0, 8]], "window is not convex at [2, 2]"],
    [ring(5, 9, 0, 2), "window crosses itself"],
    [[[0, 0], [1, 1]], "window encloses no area"],
    [{ left: 0, top: 0, right: 4 }, "window.bottom is undefined"],
    [{ left: 5, top: 0, right: 4, bottom: 4 }, "window.right is 4; expected at least window.left, 5"],
    [{ left: 0, top: 0, rihgt: 4, bottom: 4 }, 'did you mean "right"?'],
  ];
  for (const [window, message] of refusals) assertThrows(() => raster.clipPolygon(ring(3, 5), window), Error, message);
});
