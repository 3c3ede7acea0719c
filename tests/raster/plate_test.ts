/** The plate against the reference engine, on frames of several tiles in which most pixels are settled. */

import { assert, assertEquals } from "@std/assert";
import { circle, group, linearGradient, polygon, radialGradient, rect } from "shutterline";
import * as fc from "../packages/fast_check.ts";
import { assertAlike, draw, forAll, uniform } from "../helpers.ts";
import { gradients, HEIGHT, moving, shapes, sheer, solid, sometimes, strokes, trees, WIDTH } from "./random_scenes.ts";

const options = fc.record({
  samples: fc.constantFrom(7, 64, 64, 100),
  filter: fc.constantFrom("box", "tent", "gaussian"),
  averaging: fc.constantFrom("linear", "srgb"),
  shutter: fc.constantFrom(2, 20, 180),
  scale: fc.constantFrom(1, 2.2),
});

async function assertEnginesAgree(props, options, tolerance) {
  const whole = { width: WIDTH, height: HEIGHT, fps: 1, ...props };
  assertAlike(await draw(whole, options), await draw(whole, { ...options, engine: "reference" }), tolerance);
}

function agreeOn(runs, nodes, tolerance, backgrounds = solid) {
  return forAll(
    runs,
    nodes,
    backgrounds,
    options,
    (children, background, options) => assertEnginesAgree({ children, background }, options, tolerance),
  );
}

/** Paths that no straight sweep from the first sample to the last would hold. */
const wayward = fc.oneof(
  fc.tuple(uniform(0, WIDTH), uniform(1, 30), uniform(5, 90)).map(([at, reach, rate]) => (t) =>
    at + reach * Math.sin(rate * t)
  ),
  fc.tuple(uniform(0, WIDTH), uniform(0, 0.5)).map(([at, turn]) => (t) => at + 90 * Math.abs(t - turn)),
  fc.tuple(uniform(0, WIDTH), uniform(0, 0.5)).map(([at, when]) => (t) => Math.abs(t - when) < 0.006 ? at : 30),
);
const blinks = fc.tuple(uniform(0, 0.5), uniform(0.002, 0.3), fc.boolean()).map(([from, length, shown]) => (t) =>
  (t > from && t < from + length) === shown
);
const sliver = fc.record({
  x: fc.oneof(wayward, moving(uniform(0, WIDTH), 9)),
  y: uniform(0, HEIGHT),
  width: fc.oneof(uniform(0.01, 0.3), fc.constant(200)),
  height: fc.oneof(uniform(0.01, 0.3), uniform(1, 80)),
  rotation: fc.oneof(fc.constantFrom(0, 90), moving(uniform(-3, 3), 40)),
  visible: sometimes(blinks),
  fill: solid,
}).map(rect);

Deno.test("marking misses no sliver, reversal or shape that shows for an instant", () => {
  const wandering = shapes({ fill: solid, x: wayward, y: wayward, visible: sometimes(blinks) });
  const nodes = trees(fc.oneof(sliver, wandering), { clip: sometimes(fc.oneof(sliver, wandering)) }, 1);
  return agreeOn(60, nodes, 0, fc.oneof(solid, fc.constant("transparent")));
});

const whole = {
  clip: sometimes(shapes({})),
  opacity: sometimes(moving(uniform(0, 1), 0.6)),
  blend: sometimes(fc.constantFrom("add", "multiply", "screen")),
};

Deno.test("settled stacks of fading, clipped and blended groups are within a level", () =>
  agreeOn(40, trees(shapes({ ...strokes, ...whole, fill: fc.oneof(solid, sheer) }), whole, 2), 1));

Deno.test("gradients and blurs that are read at knots are within 2 levels", () => {
  const stops = fc.array(fc.tuple(uniform(0, 1), fc.oneof(solid, sheer)), { minLength: 2, maxLength: 4 });
  const far = fc.tuple(uniform(-400, 400), uniform(-400, 400));
  const gentle = fc.oneof(
    fc.record({ stops, from: far, to: far }).map(linearGradient),
    fc.record({ stops, radius: uniform(50, 600) }).map(radialGradient),
  );
  const style = { ...whole, fill: fc.oneof(gentle, gentle, gradients), blur: sometimes(uniform(2, 30)) };
  return agreeOn(24, trees(shapes(style), whole, 1), 2);
});

Deno.test("shapes that only shift are scanned exactly as the reference does, even with vertices on samples", () => {
  const onGrid = fc.noBias(fc.integer({ min: -240, max: 240 })).map((eighths) => eighths / 8);
  const shape = fc.record({
    points: fc.array(fc.tuple(onGrid, onGrid), { minLength: 12, maxLength: 40 }),
    fillRule: fc.constantFrom("evenodd", "nonzero"),
    x: moving(fc.constant(35), 90),
    y: moving(fc.constant(25), 9),
  }).map(polygon);
  const sampling = fc.constantFrom({ spatial: 16, pattern: "grid" }, { samples: 64 });
  return forAll(60, shape, sampling, (shape, options) => assertEnginesAgree({ children: [shape] }, options, 0));
});

Deno.test("a colour that changes through the exposure is averaged exactly where it is settled", () => {
  const children = [rect({ width: 200, height: 200, fill: (t) => `rgb(${500 * t} 20 ${255 - 500 * t})` })];
  return assertEnginesAgree({ children }, { samples: 64 }, 0);
});

Deno.test("a blur that changes slowly is drawn once a frame, and one that flashes is not mistaken for it", async () => {
  const timesRead = new Set();
  const radius = (t) => {
    timesRead.add(t);
    return 14 + 8 * t;
  };
  const glow = (props) => ({ width: 96, height: 96, children: [circle({ x: 48, y: 48, blur: 9, ...props })] });
  const middle = await draw(glow({ radius: 14 + 8 / 120 }), { samples: 1 });
  assertAlike(await draw(glow({ radius }), { samples: 256 }), middle, 1);
  assert(timesRead.size < 40, `${timesRead.size} instants were drawn`);

  const flashing = glow({ radius: 40, fill: (t) => t < 1 / 240 ? "white" : "black" });
  const { data } = await draw({ ...flashing, children: [group({ children: flashing.children })] }, {
    averaging: "srgb",
  });
  assertEquals(data[4 * (48 * 96 + 48)], 64);
});

Deno.test("on a transparent background, settled paint has the reference's alpha and light", () => {
  const style = { ...whole, fill: fc.oneof(sheer, gradients), blur: sometimes(uniform(2, 9)) };
  const premultiplied = ({ data, ...size }) => ({
    ...size,
    data: data.map((value, i) => i % 4 === 3 ? value : value * data[i | 3] / 255 + 0.5),
  });
  return forAll(20, trees(shapes(style), whole, 1), options, async (children, options) => {
    const props = { width: WIDTH, height: HEIGHT, fps: 1, background: "transparent", children };
    const [fast, reference] = [await draw(props, options), await draw(props, { ...options, engine: "reference" })];
    assertAlike(premultiplied(fast), premultiplied(reference), 3);
  });
});

Deno.test("a blur that is squashed to a sliver, or to nothing midway, covers no more than its outline", async () => {
  for (const scale of [[5, 0.01], (t) => 1 - 4 * t]) {
    const children = [circle({ x: 35, y: 25, radius: 20, rotation: 45, blur: 1, scale })];
    for (const samples of [3, 64]) await assertEnginesAgree({ children }, { samples }, 2);
  }
});
