import { assert, assertEquals, assertRejects } from "@std/assert";
import * as fc from "../packages/fast_check.ts";
import { circle, group, image, linearGradient, path, polygon, radialGradient, rect, star, text } from "shutterline";
import { optionsFrom } from "../../lib/commands/render_flags.ts";
import { clipPolygon } from "../../lib/geometry/clip_polygon.ts";
import { UsageError } from "../../lib/support/errors.ts";
import { seededGenerator } from "../../lib/support/seeded.ts";
import { assertAlike, assertWithin, coveredArea, draw, ENGINES, forAll, pixelAt, uniform } from "../helpers.ts";

const AREA = { antialias: "area" };
const STORED = { ...AREA, averaging: "srgb" };
const FILTERS = ["box", "tent", "gaussian"];
const CHECKS = { width: 4, height: 4, data: Uint8Array.from({ length: 64 }, (_, i) => i % 4 === 3 ? 255 : i * 83) };
const TRIANGLE = polygon({ points: [[2.5, 1.5], [2.5, 10.5], [10.5, 1.5]] });

function box(left, top, right, bottom, props = {}) {
  return polygon({ points: [[left, top], [right, top], [right, bottom], [left, bottom]], ...props });
}

function assertCoverage(picture, coverageAt) {
  for (let y = 0; y < picture.height; y++) {
    for (let x = 0; x < picture.width; x++) {
      assertWithin(pixelAt(picture, x, y)[0], 255 * coverageAt(x, y), 1, `pixel (${x}, ${y})`);
    }
  }
}

function areaInPixel(points, x, y) {
  const coords = clipPolygon(points.flat(), { left: x, top: y, right: x + 1, bottom: y + 1 });
  let twice = 0;
  for (let from = coords.length - 2, to = 0; to < coords.length; from = to, to += 2) {
    twice += coords[from] * coords[to + 1] - coords[to] * coords[from + 1];
  }
  return Math.abs(twice) / 2;
}

/** The stretches of the line at height `y` that are inside an outline. */
function spansAt(points, fillRule, y) {
  const crossings = points.flatMap(([x0, y0], i) => {
    const [x1, y1] = points[(i + 1) % points.length];
    return y0 <= y === y1 <= y ? [] : [[x0 + (x1 - x0) * (y - y0) / (y1 - y0), Math.sign(y1 - y0)]];
  }).sort((a, b) => a[0] - b[0]);
  let winding = 0;
  return crossings.flatMap(([x, change], i) => {
    winding += change;
    return (fillRule === "nonzero" ? winding : winding % 2) ? [[x, crossings[i + 1][0]]] : [];
  });
}

const DENSITIES = {
  box: (d) => Number(Math.abs(d) < 0.5),
  tent: (d) => Math.max(0, 1 - Math.abs(d)),
  gaussian: (d) => Math.exp(-2 * d * d),
};

/** A filter's integral over an outline for each pixel of a square, by sums over thin lines. */
function integrate(points, fillRule, filter, side) {
  const steps = 1000;
  const running = [0];
  const sums = new Float64Array(side * side);
  for (let i = 0; i < 3 * steps; i++) running.push(running[i] + DENSITIES[filter]((i + 0.5) / steps - 1.5));
  const upTo = (d) => running[Math.max(0, Math.min(3 * steps, Math.round((d + 1.5) * steps)))] / running[3 * steps];
  for (let line = -steps; line < (side + 1) * steps; line++) {
    const y = (line + 0.5) / steps;
    const spans = spansAt(points, fillRule, y);
    for (let row = Math.max(0, Math.floor(y) - 1); row < Math.min(side, Math.floor(y) + 2); row++) {
      const weight = DENSITIES[filter](y - row - 0.5) / running[3 * steps];
      for (const [left, right] of spans) {
        for (let x = 0; x < side; x++) sums[row * side + x] += weight * (upTo(right - x - 0.5) - upTo(left - x - 0.5));
      }
    }
  }
  return (x, y) => sums[y * side + x];
}

/** Triangles that tile the square from −2 to 14. */
function tiling(cells, props) {
  const next = seededGenerator(cells);
  const size = 16 / cells;
  const along = (i) => -2 + size * (i + 0.4 * (next() - 0.5));
  const grid = Array.from(
    { length: cells + 1 },
    (_, j) => Array.from({ length: cells + 1 }, (_, i) => [i, j].map(along)),
  );
  return grid.slice(1).flatMap((below, j) =>
    below.slice(1).flatMap((corner, i) => [
      polygon({ points: [grid[j][i], grid[j][i + 1], corner], ...props }),
      polygon({ points: [grid[j][i], below[i], corner], ...props }),
    ])
  );
}

function everyFeature() {
  const stops = [[0, "#f30"], [0.3, "#fd0"], [0.7, "#06c"], [1, "#0f88"]];
  return [
    rect({
      x: 16,
      y: 9,
      width: 27,
      height: 13,
      rotation: 7,
      fill: linearGradient({ from: [-12, 0], to: [12, 3], stops }),
    }),
    circle({ x: 8, y: 22, radius: 7, fill: radialGradient({ center: [0, 0], radius: 7, stops }), stroke: "#fff8" }),
    image({ source: CHECKS, x: 25, y: 24, width: 11, height: 11, rotation: 20 }),
    group({
      opacity: 0.7,
      clip: group({ clip: box(3.3, 0, 27.6, 32), children: [star({ x: 16, y: 16, radius: 15 })] }),
      children: [
        box(2, 10.4, 22, 19, { fill: "teal" }),
        circle({ x: 19, y: 17, radius: 6, fill: "gold", blend: "multiply" }),
      ],
    }),
    group({ clip: circle({ x: 26, y: 8, radius: 5 }), children: [box(20, 2, 27.5, 14, { fill: "#a0f" })] }),
    circle({ x: 13, y: 27, radius: 4, fill: "#46a", blend: "add" }),
    circle({ x: 17, y: 4, radius: 3, fill: "#c44", blend: "screen", blur: 1 }),
    text({ text: "&g", x: 9, y: 21, size: 13, shadow: { x: 1, y: 1, blur: 1, color: "black" } }),
  ];
}

Deno.test("one sample at pixel corners fills rows 2 to 7 of the triangle's column 5", async () => {
  for (const engine of ENGINES) {
    const picture = await draw({ children: [TRIANGLE] }, { samples: 1, sampleAt: "corner", engine });
    const filled = Array.from({ length: 32 }, (_, y) => y).filter((y) => pixelAt(picture, 5, y)[0] === 255);
    assertEquals(filled, [2, 3, 4, 5, 6, 7]);
  }
});

Deno.test("the triangle's area-sampled coverage sums to 36", async () => {
  for (const filter of FILTERS) {
    for (const sampleAt of ["center", "corner"]) {
      assertWithin(coveredArea(await draw({ children: [TRIANGLE] }, { ...STORED, filter, sampleAt })), 36, 0.05);
    }
  }
});

Deno.test("corner sampling moves the picture half a pixel of the frame, in every mode", async () => {
  const background = (t) => t < 1 ? "navy" : "red";
  const moved = group({ x: 0.25, y: 0.25, children: everyFeature() });
  for (const mode of [{ samples: 8 }, { ...AREA, filter: "gaussian" }]) {
    const atCorners = await draw({ background, children: everyFeature() }, { ...mode, scale: 2, sampleAt: "corner" });
    assertAlike(atCorners, await draw({ background, children: [moved] }, { ...mode, scale: 2 }), 1);
    assertEquals(pixelAt(atCorners, 0, 0), [0, 0, 128, 255]);
  }
});

Deno.test("corner sampling sees a letterbox's borders where they are", async () => {
  const across = async (mode) => {
    const picture = await draw({ children: [box(-9, -9, 50, 50)] }, { ...mode, size: [40, 32], sampleAt: "corner" });
    return [3, 4, 35, 36, 37].map((x) => pixelAt(picture, x, 9)[0]);
  };
  assertEquals(await across({ samples: 1 }), [0, 255, 255, 0, 0]);
  assertEquals(await across(STORED), [0, 128, 255, 128, 0]);
});

Deno.test("area sampling agrees with clipping each pixel's square", () =>
  forAll(
    60,
    fc.array(uniform(0.1, 24), { minLength: 3, maxLength: 14 }),
    uniform(0, 32),
    uniform(0, 7),
    async (radii, centre, turn) => {
      const points = radii.map((radius, i) => {
        const angle = turn + 2 * Math.PI * i / radii.length;
        return [centre + radius * Math.cos(angle), 15.3 + radius * Math.sin(angle)];
      });
      assertCoverage(await draw({ children: [polygon({ points })] }, STORED), (x, y) => areaInPixel(points, x, y));
    },
  ));

Deno.test("every filter matches numerical integration on outlines that cross themselves", async () => {
  const next = seededGenerator(7);
  for (const filter of FILTERS) {
    for (const fillRule of ["evenodd", "nonzero"]) {
      const points = Array.from({ length: 13 }, () => [14 * next() - 3, 14 * next() - 3]);
      const picture = await draw({ width: 8, height: 8, children: [polygon({ points, fillRule })] }, {
        ...STORED,
        filter,
      });
      assertCoverage(picture, integrate(points, fillRule, filter, 8));
    }
  }
});

Deno.test("contours that overlap within a pixel follow the fill rule", async () => {
  const levelOf = async (d, fillRule) => pixelAt(await draw({ children: [path({ d, fillRule })] }, STORED), 1, 1)[0];
  const alike = "M0 0H1.6V4H0Z M0 0H1.2V4H0Z";
  const opposed = "M0 0H1.2V4H0Z M1.6 0V4H4V0Z";
  assertEquals([await levelOf(alike, "nonzero"), await levelOf(alike, "evenodd")], [153, 102]);
  assertEquals([await levelOf(opposed, "nonzero"), await levelOf(opposed, "evenodd")], [153, 153]);
});

Deno.test("white over half a black pixel is 188 or 128, however many shapes lie there", async () => {
  const children = [box(0, 0, 4.5, 9, { fill: "red" }), box(0, 0, 4.5, 9)];
  assertEquals(pixelAt(await draw({ children }, AREA), 4, 4), [188, 188, 188, 255]);
  assertEquals(pixelAt(await draw({ children }, STORED), 4, 4), [128, 128, 128, 255]);
});

Deno.test("edges on transparency keep their colour", async () => {
  for (const filter of FILTERS) {
    const children = [box(0, 0, 4.5, 9, { fill: "#fc8" })];
    const picture = await draw({ background: "transparent", children }, { ...AREA, filter });
    assertEquals(pixelAt(picture, 4, 4).slice(0, 3), [255, 204, 136]);
    assertWithin(pixelAt(picture, 4, 4)[3], 127.5, 0.5);
  }
});

Deno.test("a mesh has no seams, and comes out as the flat colour does in accumulation", async () => {
  for (const [fill, background] of [["#fc8", "black"], ["#3cf6", "#a21"], ["#3cf6", "transparent"]]) {
    for (const averaging of ["linear", "srgb"]) {
      const frame = { width: 12, height: 12, background };
      const flat = await draw({ ...frame, children: [box(-5, -5, 20, 20, { fill })] }, { samples: 1, averaging });
      for (const filter of FILTERS) {
        assertAlike(await draw({ ...frame, children: tiling(19, { fill }) }, { ...AREA, averaging, filter }), flat);
      }
    }
  }
});

Deno.test("a pixel with thousands of edges is still measured, without seams", async () => {
  const children = [group({ x: 1.1, y: 1.1, scale: 0.05, children: tiling(30, {}) })];
  assertWithin(pixelAt(await draw({ children }, STORED), 1, 1)[0], 255 * 0.64, 1.5);
});

Deno.test("vertices a billion pixels away bend nothing", async () => {
  const children = [polygon({ points: [[-1e9, -1e9], [1e9, 1e9], [-1e9, 1e9]] })];
  assertCoverage(await draw({ children }, STORED), (x, y) => x === y ? 0.5 : Number(x < y));
});

Deno.test("a scene with every feature agrees with many accumulated samples", async () => {
  for (const [filter, averaging] of [["box", "linear"], ["tent", "srgb"], ["gaussian", "linear"]]) {
    const props = { background: "#456", children: everyFeature() };
    const accumulated = await draw(props, { samples: 4096, shutter: 0, filter, averaging });
    assertAlike(await draw(props, { ...AREA, filter, averaging }), accumulated, 3);
  }
});

Deno.test("jumps within a paint are smoothed too", async () => {
  const stops = [[0.5, "black"], [0.5, "white"]];
  const split = box(0, 0, 9, 9, { fill: linearGradient({ from: [0, 0], to: [8.6, 0], stops }) });
  assertWithin(pixelAt(await draw({ children: [split] }, STORED), 4, 4)[0], 0.7 * 255, 2);
  const children = [image({ source: CHECKS, x: 16, y: 16, width: 21, height: 21, rotation: -10, smoothing: false })];
  assertAlike(await draw({ children }, STORED), await draw({ children }, { samples: 1024, averaging: "srgb" }), 8);
});

Deno.test("temporal or samples gives area sampling its instants", async () => {
  const props = { fps: 1, children: [box(0, 0, 4, 9, { x: (t) => 8 * t })] };
  const options = { ...STORED, shutter: 360 };
  const levels = (picture) => [0, 1, 3, 4, 8, 10, 11].map((x) => pixelAt(picture, x, 4)[0]);
  assertEquals(levels(await draw(props, options)), [255, 255, 255, 0, 0, 0, 0]);
  const blurred = await draw(props, { ...options, temporal: 40 });
  assertEquals(levels(blurred), [16, 48, 112, 128, 112, 48, 16]);
  assertAlike(await draw(props, { ...options, samples: 40 }), blurred);
});

Deno.test("the most instants allowed do not overflow the channels", async () => {
  const props = { width: 1, height: 1, children: [box(-1, -1, 2, 2, { fill: "#fe01ff" })] };
  assertEquals(pixelAt(await draw(props, { ...AREA, temporal: 65_536 }), 0, 0), [254, 1, 255, 255]);
});

Deno.test("area sampling gives the same bytes for any workers and either engine", async () => {
  const props = { children: [group({ rotation: (t) => 200 * t, children: everyFeature() })] };
  for (const sampling of [{ filter: "gaussian" }, { temporal: 34, scale: 0.5 }]) {
    const options = { ...AREA, ...sampling };
    assertAlike(await draw(props, { ...options, workers: 3, engine: "reference" }), await draw(props, options));
  }
});

Deno.test("area sampling refuses subpixel offsets, unless they are the scene's own defaults", async () => {
  await assertRejects(() => draw({}, { ...AREA, spatial: 4 }), UsageError, "leave out spatial");
  await assertRejects(() => draw({}, { ...AREA, pattern: "grid" }), UsageError, "leave out the grid pattern");
  const picture = await draw({ children: [TRIANGLE], render: { spatial: 4, pattern: "grid" } }, AREA);
  assertAlike(picture, await draw({ children: [TRIANGLE] }, AREA));
  assert(coveredArea(picture) > 36);
});

Deno.test("--antialias and --sample-at stand for their options", () => {
  const flags = new Map([["antialias", "area"], ["sample-at", "corner"]]);
  assertEquals(optionsFrom({ flags: flags, lists: new Map() }), { antialias: "area", sampleAt: "corner" });
});
