import { assertEquals } from "@std/assert";
import * as fc from "../packages/fast_check.ts";
import { polygon, rect } from "shutterline";
import { assertAlike, assertWithin, coveredArea, draw, ENGINES, forAll, pixelAt, uniform } from "../helpers.ts";

/** The winding number by summed angles, which shares nothing with a scanline. */
function windingNumber(points, x, y) {
  const turn = points.reduce((sum, [x0, y0], i) => {
    const [x1, y1] = points[(i + 1) % points.length];
    const ax = x0 - x;
    const ay = y0 - y;
    const bx = x1 - x;
    const by = y1 - y;
    return sum + Math.atan2(ax * by - ay * bx, ax * bx + ay * by);
  }, 0);
  return Math.round(turn / (2 * Math.PI));
}

function litPixels(image) {
  const lit = [];
  for (let i = 0; i < image.width * image.height; i++) {
    if (image.data[4 * i] > 0) lit.push([i % image.width, Math.floor(i / image.width)]);
  }
  return lit;
}

/** Triangles that tile a square, sharing every inner edge. */
function mesh(cells, size, jitter) {
  const corner = (
    i,
    j,
  ) => [i * size + jitter[2 * (j * (cells + 1) + i)], j * size + jitter[2 * (j * (cells + 1) + i) + 1]];
  return Array.from({ length: cells * cells }, (_, n) => [n % cells, Math.floor(n / cells)]).flatMap(([i, j]) => [
    [corner(i, j), corner(i + 1, j), corner(i, j + 1)],
    [corner(i + 1, j), corner(i, j + 1), corner(i + 1, j + 1)],
  ]);
}

const jitters = (offset) => fc.array(offset, { minLength: 98, maxLength: 98 });
const outlines = fc.array(fc.tuple(uniform(-10, 42), uniform(-10, 42)), { minLength: 3, maxLength: 24, size: "max" });

for (const engine of ENGINES) {
  Deno.test(`${engine}: one sample agrees with a point-in-polygon test, by both rules`, () =>
    forAll(60, outlines, fc.constantFrom("evenodd", "nonzero"), async (points, fillRule) => {
      const image = await draw({ children: [polygon({ points, fillRule })] }, { samples: 1, engine });
      for (let i = 0; i < 32 * 32; i++) {
        const winding = windingNumber(points, i % 32 + 0.5, (i >> 5) + 0.5);
        assertEquals(image.data[4 * i], (fillRule === "nonzero" ? winding : winding % 2) === 0 ? 0 : 255);
      }
    }));

  Deno.test(`${engine}: every sample of a triangle mesh is owned exactly once`, () =>
    // Whole offsets put vertices and edges right on the samples.
    forAll(20, fc.oneof(jitters(uniform(-1.9, 1.9)), jitters(fc.integer({ min: -1, max: 1 }))), async (jitter) => {
      const children = mesh(6, 8, jitter).map((points) => polygon({ points, x: -7.5, y: -7.5, opacity: 0.4 }));
      const { data } = await draw({ children }, { samples: 1, engine });
      assertEquals(new Set(data), new Set([102, 255]));
      assertEquals(litPixels({ width: 32, height: 32, data }).length, 1024);
      assertEquals(new Set(data.filter((_, i) => i % 4 === 0)), new Set([102]));
    }));

  Deno.test(`${engine}: a moving white mesh has no seams, opaque or at half opacity`, () =>
    forAll(4, jitters(uniform(-2, 2)), async (jitter) => {
      const motion = { x: (t) => -20 + 200 * t, y: (t) => -22 + 90 * t, rotation: (t) => 150 * t };
      for (const [opacity, level, tolerance] of [[1, 255, 0], [0.5, 128, 1]]) {
        const children = mesh(6, 12, jitter).map((points) => polygon({ points, opacity, ...motion }));
        const { data } = await draw({ children }, { engine });
        for (let i = 0; i < data.length; i += 4) assertWithin(data[i], level, tolerance);
      }
    }));

  Deno.test(`${engine}: a moving shape that is fully hidden never shows`, async () => {
    const motion = { x: (t) => 8 + 900 * t, y: 16, rotation: (t) => 2000 * t, width: 11, height: 13 };
    const front = rect({ ...motion, fill: "blue" });
    const hidden = rect({ ...motion, fill: "red" });
    assertAlike(await draw({ children: [hidden, front] }, { engine }), await draw({ children: [front] }, { engine }));
  });

  Deno.test(`${engine}: samples on top and left edges are inside, on bottom and right edges outside`, async () => {
    const points = [[1.5, 1.5], [3.5, 1.5], [3.5, 3.5], [1.5, 3.5]];
    for (const outline of [points, points.toReversed()]) {
      const image = await draw({ children: [polygon({ points: outline })] }, { samples: 1, engine });
      assertEquals(litPixels(image), [[1, 1], [2, 1], [1, 2], [2, 2]]);
    }
  });

  Deno.test(`${engine}: a sliver misses one sample, and more samples find its area`, async () => {
    const children = [polygon({ points: [[0, 10.1], [32, 10.1], [32, 10.3]] })];
    assertEquals(litPixels(await draw({ children }, { samples: 1, engine })), []);
    assertWithin(coveredArea(await draw({ children }, { samples: 512, averaging: "srgb", engine })), 3.2, 0.08);
  });

  Deno.test(`${engine}: outlines with no area draw nothing`, async () => {
    const outlines = [[], [[4, 4]], [[4, 4], [20, 20]], [[2, 5.5], [30, 5.5], [12, 5.5]]];
    assertEquals(litPixels(await draw({ children: outlines.map((points) => polygon({ points })) }, { engine })), []);
  });

  Deno.test(`${engine}: a vertex far outside bends no edge`, async () => {
    const wedge = (reach) => polygon({ points: [[2, 3], [2 + 4 * reach, 3 + reach], [2 + reach, 3 + 2 * reach]] });
    const near = await draw({ children: [wedge(100)] }, { engine });
    for (const reach of [1e9, 1e15, 1e100]) assertAlike(await draw({ children: [wedge(reach)] }, { engine }), near, 1);
    const everywhere = await draw({ children: [rect({ width: 2e9, height: 2e9, rotation: 30 })] }, { engine });
    assertEquals(new Set(everywhere.data), new Set([255]));
  });

  Deno.test(`${engine}: nonzero counts windings far beyond a few`, async () => {
    const loop = (r, way) => [[-r, -r], [way * r, -way * r], [r, r], [-way * r, way * r], [-r, -r]];
    const points = [...Array(40).fill(loop(12, 1)).flat(), ...Array(40).fill(loop(4, -1)).flat()];
    const image = await draw({ children: [polygon({ points, x: 16, y: 16, fillRule: "nonzero" })] }, { engine });
    assertEquals([pixelAt(image, 24, 16)[0], pixelAt(image, 16, 16)[0], pixelAt(image, 30, 16)[0]], [255, 0, 0]);
  });
}
