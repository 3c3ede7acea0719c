import { assert, assertEquals, assertRejects, assertStrictEquals, assertThrows } from "@std/assert";
import { keyframes } from "shutterline";
import { line, ParsedPath, path } from "../../lib/scene/nodes/paths.ts";
import { ShutterlineError } from "../../lib/support/errors.ts";
import { seededGenerator } from "../../lib/support/seeded.ts";
import { parsed, randomPathData } from "../geometry/outlines.ts";
import { assertAlike, assertWithin, coveredArea, draw, ENGINES, pixelAt } from "../helpers.ts";
import { createCanvas, Path2D } from "../packages/skia.ts";

const SIDE = 80;

function picture(node, options = {}) {
  return draw({ width: SIDE, height: SIDE, children: [node] }, { averaging: "srgb", shutter: 0, ...options });
}

/** Skia's stroker and antialiasing are coarse, so it draws this many times larger. */
const SKIA_ZOOM = 8;

/** How much of each pixel Skia's stroke covers, from 0 to 255. */
function skiaCoverage(props) {
  const side = SIDE * SKIA_ZOOM;
  const context = createCanvas(side, side).getContext("2d");
  const outline = new Path2D(props.d);
  context.scale(SKIA_ZOOM, SKIA_ZOOM);
  context.transform(...props.transform ?? [1, 0, 0, 1, 0, 0]);
  context.setLineDash(props.dash ?? []);
  Object.assign(context, {
    lineWidth: props.strokeWidth,
    lineCap: props.lineCap ?? "butt",
    lineJoin: props.lineJoin ?? "miter",
    miterLimit: props.miterLimit ?? 4,
    lineDashOffset: props.dashOffset ?? 0,
  });
  context.stroke(props.trim ? outline.trim(...props.trim) : outline);
  const { data } = context.getImageData(0, 0, side, side);
  const coverage = new Float64Array(SIDE * SIDE);
  for (let i = 0; i < side * side; i++) {
    const row = Math.floor(i / side / SKIA_ZOOM);
    const column = Math.floor(i % side / SKIA_ZOOM);
    coverage[row * SIDE + column] += data[4 * i + 3] / SKIA_ZOOM ** 2;
  }
  return coverage;
}

async function assertLikeSkia(props) {
  const ours = await picture(path({ stroke: "white", ...props }));
  const theirs = skiaCoverage(props);
  const what = JSON.stringify(props);
  const area = theirs.reduce((sum, level) => sum + level / 255, 0);
  assert(area > 0, `Skia draws nothing for ${what}`);
  assertWithin(coveredArea(ours) / area, 1, 0.01, `the share of Skia's area for ${what}`);
  const worst = theirs.reduce((most, level, i) => Math.max(most, Math.abs(level - ours.data[4 * i])), 0);
  assertWithin(worst, 0, 40, `the largest difference for ${what}`);
}

const ZIGZAG = "M12 60L30 22L44 58L68 40";
const WAVE = "M10 60C20 -10 55 95 70 20";

Deno.test("caps, joins and the miter limit agree with Skia", async () => {
  for (const lineCap of ["butt", "round", "square"]) await assertLikeSkia({ d: WAVE, strokeWidth: 9, lineCap });
  for (const lineJoin of ["miter", "round", "bevel"]) {
    for (const d of [ZIGZAG, `${ZIGZAG}Z`, "M15 60Q15 25 40 20Q45 55 65 60Z"]) {
      await assertLikeSkia({ d, strokeWidth: 9, lineJoin });
    }
  }
  for (const miterLimit of [1, 2, 3]) await assertLikeSkia({ d: ZIGZAG, strokeWidth: 9, miterLimit });
});

Deno.test("dashes and trims agree with Skia", async () => {
  for (const d of [WAVE, `${ZIGZAG}Z`, "M10 10H70M10 30H40V70"]) {
    await assertLikeSkia({ d, strokeWidth: 5, dash: [17, 6], dashOffset: -12 });
    await assertLikeSkia({ d, strokeWidth: 4, dash: [9, 7, 0, 7], lineCap: "round" });
  }
  for (const d of [ZIGZAG, "M10 10H70M10 30H40V70"]) await assertLikeSkia({ d, strokeWidth: 6, trim: [0.2, 0.85] });
});

Deno.test("cusps, short segments and subpaths of no length agree with Skia", async () => {
  await assertLikeSkia({ d: "M15 15C65 65 15 65 65 15", strokeWidth: 16 });
  await assertLikeSkia({ d: "M15 55L40 30l2 2l2 -3L65 55", strokeWidth: 22 });
  for (const lineCap of ["round", "square"]) await assertLikeSkia({ d: "M20 20ZM50 50h0", strokeWidth: 17, lineCap });
});

Deno.test("a stroke is stretched and sheared with its shape, as in Skia", async () => {
  const d = "M-8 -20Q12 -20 8 0L0 20";
  for (const transform of [[3, 0, 0, 0.7, 40, 40], [-2, 0.5, 0.6, 1.2, 40, 40]]) {
    await assertLikeSkia({ d, transform, strokeWidth: 6, lineCap: "round" });
  }
});

Deno.test("random curves agree with Skia", async () => {
  const random = seededGenerator(8);
  const round = { lineCap: "round", lineJoin: "round" };
  for (let i = 0; i < 12; i++) {
    const d = randomPathData(random, 64);
    await assertLikeSkia({ d, transform: [1, 0, 0, 1, 8, 8], strokeWidth: 2 + 4 * random(), ...round });
  }
});

Deno.test("a translucent stroke that crosses itself is painted once", async () => {
  const node = path({ d: "M10 10L70 70V10L10 70M0 40H80", stroke: "white", strokeWidth: 10, strokeOpacity: 0.5 });
  for (const engine of ENGINES) {
    const image = await picture(node, { engine, samples: 4 });
    assertEquals(pixelAt(image, 40, 40), [128, 128, 128, 255]);
    assertEquals(Math.max(...image.data.filter((_, i) => i % 4 === 0)), 128);
  }
});

Deno.test("a curve magnified 100 times is as smooth as one drawn large", async () => {
  const ring = (r, props) =>
    picture(path({ d: `M${r} 0A${r} ${r} 0 1 1 0 ${-r}`, x: 40, y: 40, stroke: "white", lineCap: "round", ...props }));
  const zoomed = await ring(0.28, { scale: 100, strokeWidth: 0.14 });
  assertAlike(zoomed, await ring(28, { strokeWidth: 14 }), 24);
  assertWithin(coveredArea(zoomed), 1.5 * Math.PI * 28 * 14 + Math.PI * 49, 2);
});

Deno.test("a path is filled by the nonzero rule unless told otherwise", async () => {
  const d = "M10 10h40v40h-40zM20 20h10v10h-10z";
  assertEquals(coveredArea(await picture(path({ d }))), 1600);
  assertEquals(coveredArea(await picture(path({ d, fillRule: "evenodd" }))), 1500);
  assertAlike(await picture(path({ d: new ParsedPath(parsed(d)) })), await picture(path({ d })));
});

Deno.test("a line is open, unfilled and white", async () => {
  const points = [[10, 10], [50, 10], [50, 50]];
  assertEquals(coveredArea(await picture(line({ points, strokeWidth: 4 }))), 320);
  assertEquals(pixelAt(await picture(line({ points, strokeWidth: 4, stroke: "red" })), 30, 10), [255, 0, 0, 255]);
  assertEquals(coveredArea(await picture(line({ points: [] }))), 0);
});

Deno.test("keyframes move the points of paths that are built alike", async () => {
  const d = keyframes([[0, "M0 0H20C20 8 8 20 0 20ZM50 50h4v4z"], [1, "m20 0l40 0c0 16 -24 40 -40 40zM50 50h8v8z"]]);
  const halfway = path({ d: "M10 0H40C40 12 22 30 10 30ZM50 50h6v6z" });
  assertAlike(await picture(path({ d }), { time: 0.5 }), await picture(halfway));
});

Deno.test("keyframes between paths that are built differently start and end with no pop in the stroke", async () => {
  const square = "M20 25H60V65H20Z";
  const style = { stroke: "white", strokeWidth: 6 };
  const house = "M60 65V25L40 8L20 25V65Z";
  const heart = "M40 25C55 0 85 35 40 70C-5 35 25 0 40 25Z";
  const arch = "M10 60Q40 -20 70 60";
  const domeWithoutHandles = "M20 60C20 60 10 10 40 10C70 10 60 60 60 60Z";
  // A curve that is cut up is flattened a little differently. A stray miter is over 100 levels.
  const flattening = 40;
  for (const to of [house, heart, arch, domeWithoutHandles]) {
    const morph = path({ d: keyframes([[0, square], [1, to]]), ...style });
    assertAlike(await picture(morph, { time: 1e-5 }), await picture(path({ d: square, ...style })), flattening);
    assertAlike(await picture(morph, { time: 1 - 1e-5 }), await picture(path({ d: to, ...style })), flattening);
  }
});

Deno.test("malformed path data names the node, the property and the character", async () => {
  assertThrows(
    () => path({ id: "logo", d: "M0 0L5 x" }),
    ShutterlineError,
    'path "logo": d is malformed; expected a number at character 8, near "M0 0L5 x"',
  );
  assertThrows(() => path({ d: 7 }), ShutterlineError, "path: d is 7; expected SVG path data");
  await assertRejects(
    () => picture(path({ d: () => `M0 0L${NaN} 1` })),
    ShutterlineError,
    "d is malformed at t = 0 s; expected a number at character 6",
  );
});

Deno.test("a function that repeats its path data gives the same path", () => {
  const { d } = path({ d: () => "M0 0H9V9" }).tracks;
  assertStrictEquals(d(0), d(1));
});
