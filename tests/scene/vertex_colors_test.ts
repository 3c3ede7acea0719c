import { assert, assertEquals, assertThrows } from "@std/assert";
import { keyframes, line, loadScene, polygon, renderFrame, saveScene, scene } from "shutterline";
import { IDENTITY } from "../../lib/geometry/matrix.ts";
import { ColoredOutline } from "../../lib/raster/shading/colored_outline.ts";
import { GouraudSampler } from "../../lib/raster/shading/gouraud_sampler.ts";
import { PolylineSampler } from "../../lib/raster/shading/polyline_sampler.ts";
import { seededGenerator } from "../../lib/support/seeded.ts";
import { assertAlike, assertWithin, draw, ENGINES, folderWith, forAll, pixelAt, uniform } from "../helpers.ts";
import * as fc from "../packages/fast_check.ts";

const TRIANGLE = [[0, 0], [32, 0], [0, 32]];
const PRIMARIES = ["red", "lime", "blue"];
const ONE_SAMPLE = { samples: 1, shutter: 0 };

function assertColor(actual, expected, tolerance = 1) {
  expected.forEach((value, i) => assertWithin(actual[i], value, tolerance, `channel ${i}`));
}

function mix(one, other, share) {
  return one.map((value, i) => value + share * (other[i] - value));
}

/** Sorts all the crossings of a scanline. Gives the winding number, and the colour if it is not 0. */
function scanlineColor(points, colors, x, y) {
  const crossings = points.flatMap(([x0, y0], i) => {
    const next = (i + 1) % points.length;
    const [x1, y1] = points[next];
    const share = (y - y0) / (y1 - y0);
    if (y0 <= y === y1 <= y) return [];
    return { x: x0 + share * (x1 - x0), color: mix(colors[i], colors[next], share), turn: Math.sign(y1 - y0) };
  }).sort((a, b) => a.x - b.x);
  const passed = crossings.filter((crossing) => crossing.x <= x);
  const left = passed.at(-1);
  const right = crossings[passed.length];
  const winding = passed.reduce((sum, { turn }) => sum + turn, 0);
  return {
    winding,
    color: winding === 0 ? undefined : mix(left.color, right.color, (x - left.x) / (right.x - left.x)),
  };
}

function nearestColor(points, colors, x, y) {
  return points.slice(1).map(([x1, y1], i) => {
    const [x0, y0] = points[i];
    const along = (x - x0) * (x1 - x0) + (y - y0) * (y1 - y0);
    const share = Math.min(1, Math.max(0, along / Math.hypot(x1 - x0, y1 - y0) ** 2));
    const [footX, footY] = mix(points[i], points[i + 1], share);
    return { distance: Math.hypot(footX - x, footY - y), color: mix(colors[i], colors[i + 1], share) };
  }).reduce((best, one) => one.distance < best.distance ? one : best).color;
}

function samplerOf(points, colors, closed) {
  const shader = { kind: "vertices", points, colors: colors.map(([r, g, b]) => ({ r, g, b, a: 1 })), closed };
  return closed ? new GouraudSampler(shader, IDENTITY) : new PolylineSampler(new ColoredOutline(shader, IDENTITY));
}

function readAt(sampler, x, y) {
  const rgba = new Float64Array(4);
  sampler.read(x, y, rgba);
  return [...rgba];
}

function ring(count, radiusAt, centre) {
  return Array.from({ length: count }, (_, i) => {
    const angle = 2 * Math.PI * (i + 0.3) / count;
    const radius = radiusAt(angle);
    return [centre + radius * Math.cos(angle), centre + radius * Math.sin(angle)];
  });
}

Deno.test("a triangle's colours are its barycentric coordinates", async () => {
  for (const engine of ENGINES) {
    const image = await draw({ children: [polygon({ points: TRIANGLE, colors: PRIMARIES })] }, {
      ...ONE_SAMPLE,
      engine,
    });
    for (let y = 0; y < 31; y++) {
      for (let x = 0; x + y < 31; x++) {
        assertColor(pixelAt(image, x, y), [31 - x - y, x + 0.5, y + 0.5].map((weight) => 255 * weight / 32));
      }
    }
  }
});

Deno.test("concave and crossing polygons follow scanlines that are horizontal on screen", async () => {
  const random = seededGenerator(1);
  for (let run = 0; run < 12; run++) {
    const points = Array.from({ length: 4 + run }, () => [30 * random() - 15, 30 * random() - 15]);
    const colors = points.map(() => [0, 0, 0].map(() => Math.floor(256 * random())));
    const rotation = 360 * random();
    const sin = Math.sin(rotation * Math.PI / 180);
    const cos = Math.cos(rotation * Math.PI / 180);
    const placed = points.map(([x, y]) => [16 + cos * x - sin * y, 16 + sin * x + cos * y]);
    const fillRule = run % 2 ? "nonzero" : "evenodd";
    const css = colors.map((color) => `rgb(${color})`);
    const children = [polygon({ points, colors: css, x: 16, y: 16, rotation, fillRule })];
    const image = await draw({ children }, { ...ONE_SAMPLE, engine: ENGINES[run >> 1 & 1] });
    for (let at = 0; at < 1024; at++) {
      const x = at % 32;
      const y = at >> 5;
      const { winding, color } = scanlineColor(placed, colors, x + 0.5, y + 0.5);
      assertColor(pixelAt(image, x, y), (fillRule === "nonzero" ? winding : winding % 2) ? color : [0, 0, 0]);
    }
  }
});

Deno.test("samplers agree with trying every edge, inside and outside large outlines", () => {
  const random = seededGenerator(2);
  for (const count of [3, 7, 60, 500]) {
    const scribble = Array.from({ length: count }, () => [20 * random(), 20 * random()]);
    for (const points of [scribble, ring(count, () => 6 + 4 * random(), 10)]) {
      const colors = points.map(() => [random(), random(), random()]);
      const closed = samplerOf(points, colors, true);
      const open = samplerOf(points, colors, false);
      for (let i = 0; i < 200; i++) {
        const x = 24 * random() - 2;
        const y = 24 * random() - 2;
        const expected = scanlineColor(points, colors, x, y).color ??
          nearestColor([...points, points[0]], [...colors, colors[0]], x, y);
        assertColor(readAt(closed, x, y), expected, 1e-3);
        assertColor(readAt(open, x, y), nearestColor(points, colors, x, y), 1e-3);
      }
    }
  }
});

Deno.test("steepest and variation are true bounds", () => {
  const random = seededGenerator(3);
  for (let run = 0; run < 240; run++) {
    // Corners on a grid give horizontal edges, repeated points, and corners on the borders of strips.
    const count = 2 + run % 11;
    const coordinate = () => run % 3 ? 40 * random() : 7.5 * Math.floor(6 * random());
    const points = run % 5 === 0
      ? ring(count, () => 20, 20)
      : Array.from({ length: count }, () => [0, 0].map(coordinate));
    const sampler = samplerOf(points, points.map(() => [random(), random(), random()]), run % 4 > 0);
    for (let i = 0; i < 150; i++) {
      const x = 40 * random();
      const y = 40 * random();
      const reach = 0.01 + 2 * random() ** 2;
      const bound = Math.min(sampler.variation(x, y, reach), 2 * reach * sampler.steepest);
      const seen = ring(8, () => reach, 0).map(([across, down]) => readAt(sampler, x + across, y + down)[i % 3]);
      assert(Math.max(...seen) - Math.min(...seen) <= bound + 1e-9, `run ${run} at ${x}, ${y}`);
    }
  }
});

Deno.test("the bounds let smooth colour be read once a pixel", () => {
  const points = ring(2000, (angle) => 300 + 60 * Math.sin(5 * angle), 0);
  const random = seededGenerator(4);
  const colors = points.map(([x, y]) => [0.5 + x / 720, 0.5 + y / 720, 0]);
  const closed = samplerOf(points, colors, true);
  const open = samplerOf(points, colors, false);
  const shareSmooth = (sampler, places) =>
    places.filter(([x, y]) => sampler.variation(x, y, 0.7) <= 6 / 255).length / places.length;
  assert(shareSmooth(closed, points.map((point) => mix([0, 0], point, Math.sqrt(random())))) > 0.9);
  assert(shareSmooth(open, points.map((point) => mix([0, 0], point, 1.03))) > 0.99);
  assertWithin(samplerOf(TRIANGLE, [[0, 0, 0], [1, 0, 0], [0, 1, 0]], true).steepest, 1 / 32, 1e-12);
});

Deno.test("a line has the colour of its nearest point, in place of its stroke", async () => {
  const points = [[4, 4], [28, 4], [28, 28]];
  const colors = [[255, 0, 0], [0, 255, 0], [0, 0, 255]];
  const children = [line({ points, colors: PRIMARIES, stroke: "none", strokeWidth: 6, lineCap: "square" })];
  for (const engine of ENGINES) {
    const image = await draw({ children }, { ...ONE_SAMPLE, engine });
    for (const [x, y] of [[1, 2], [10, 1], [10, 6], [25, 5], [30, 1], [26, 20], [29, 30]]) {
      assertColor(pixelAt(image, x, y), nearestColor(points, colors, x + 0.5, y + 0.5));
    }
    assertColor(pixelAt(image, 20, 12), [0, 0, 0]);
  }
});

Deno.test("flat shading paints the first colour, and a polygon keeps its stroke", async () => {
  for (const [make, paint] of [[polygon, "fill"], [line, "stroke"]]) {
    const shared = { points: TRIANGLE, stroke: "gold", strokeWidth: 3 };
    const flat = await draw({ children: [make({ ...shared, colors: PRIMARIES, shading: "flat" })] });
    assertAlike(flat, await draw({ children: [make({ ...shared, [paint]: "red" })] }));
  }
});

Deno.test("translucent colours blend premultiplied, under fillOpacity", async () => {
  const children = [polygon({ points: TRIANGLE, colors: ["red", "rgb(0 255 0 / 0)", "red"], fillOpacity: 0.5 })];
  for (const engine of ENGINES) {
    const image = await draw({ children, background: "blue" }, { ...ONE_SAMPLE, engine });
    const alpha = 0.5 * (1 - 12.5 / 32);
    assertColor(pixelAt(image, 12, 3), [255 * alpha, 0, 255 * (1 - alpha)]);
  }
});

Deno.test("the engines agree on moving, morphing and fading vertex colours", async () => {
  const byte = fc.nat(255);
  const color = fc.tuple(byte, byte, byte, fc.constantFrom(1, 1, 0.4)).map((rgba) => `rgba(${rgba})`);
  const point = fc.tuple(uniform(-1, 1), uniform(-1, 1));
  const pace = fc.constantFrom(0, 0, 0.02, 1);
  const vertices = fc.array(fc.tuple(point, point, color, color), { minLength: 3, maxLength: 7 });
  const size = fc.constantFrom(20, 80, 400);
  await forAll(
    60,
    vertices,
    size,
    fc.boolean(),
    pace,
    pace,
    pace,
    async (vertices, size, closed, turn, morph, fade) => {
      const keys = [[0, vertices.map((vertex) => vertex[2])], [0.1 / (fade || 1), vertices.map((vertex) => vertex[3])]];
      const children = [(closed ? polygon : line)({
        points: (t) => vertices.map(([from, to]) => mix(from, to, morph * t).map((value) => size * value)),
        colors: fade ? keyframes(keys) : keys[0][1],
        strokeWidth: size / 2,
        x: (t) => 16 + 200 * turn * t,
        y: 16,
        rotation: (t) => 10 + 500 * turn * t,
      })];
      const images = ENGINES.map((engine) => draw({ children, background: "gray" }, { engine, samples: 32 }));
      assertAlike(...await Promise.all(images), 2);
    },
  );
});

Deno.test("keyframes and clips mix colour by colour, as they do a fill", () => {
  const others = ["white", "navy", "transparent"];
  const still = polygon({ points: TRIANGLE, colors: PRIMARIES });
  const fillMidway = (from, i) => polygon({ points: [], fill: keyframes([[0, from], [1, others[i]]]) }).at(0.5).fill;
  const keyed = polygon({ points: TRIANGLE, colors: keyframes([[0, PRIMARIES], [1, others]]) });
  assertEquals(keyed.at(0.5).colors, PRIMARIES.map(fillMidway));
  const timeline = still.to({ colors: others }, { ease: "linear" });
  assertEquals(scene({ children: [still], timeline }).at(still, 0.5).colors, PRIMARIES.map(fillMidway));
  assertEquals(line({ points: [] }).at(0).colors, null);
});

Deno.test("colours may come and go, and be given by a children function", async () => {
  const shared = { points: TRIANGLE, fill: "teal" };
  const options = { shutter: 360, shutterPhase: 0 };
  const colorsAt = (t) => t < 1 / 60 ? null : PRIMARIES;
  const own = await draw({ children: [polygon({ ...shared, colors: colorsAt })] }, options);
  assertAlike(own, await draw({ children: (t) => [polygon({ ...shared, colors: colorsAt(t) })] }, options));
  const without = await draw({ children: [polygon({ ...shared, colors: colorsAt })] }, ONE_SAMPLE);
  assertColor(pixelAt(without, 4, 4), [0, 128, 128]);
});

Deno.test("a wrong count or colour is a clear error", async () => {
  const points = TRIANGLE;
  const fails = (make, message) => assertThrows(make, Error, message);
  fails(() => polygon({ points, colors: ["red"] }), "polygon: colors has 1 colour for 3 points; expected one for each");
  fails(() => line({ points, colors: ["red", "rde", "red"] }), "colors[1]");
  fails(() => line({ points, colors: keyframes([[0, PRIMARIES], [1, ["red"]]]) }), "cannot go from 3 colours to 1");
  const children = [line({ id: "a", points: () => points.slice(1), colors: PRIMARIES })];
  const { message } = await draw({ children }, { ...ONE_SAMPLE, time: 2 }).catch((error) => error);
  assert(/line "a".*colors has 3 colours for 2 points at t = 2 s/.test(message), message);
});

Deno.test("vertex colours survive a JSON round trip", async () => {
  using folder = folderWith();
  const colors = keyframes([[0, PRIMARIES], [1, PRIMARIES.toReversed()]]);
  const children = [
    polygon({ points: TRIANGLE, colors }),
    line({ points: TRIANGLE, colors: PRIMARIES, shading: "flat" }),
  ];
  await saveScene(scene({ width: 32, height: 32, children }), folder.file("a.json"));
  const loaded = await renderFrame(await loadScene(folder.file("a.json")), { workers: 1, time: 0.3 });
  assertAlike(loaded, await draw({ children }, { time: 0.3 }));
});
