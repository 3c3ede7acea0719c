import { assert, assertEquals, assertThrows } from "@std/assert";
import { keyframes, noise, random, spring } from "shutterline";
import { EASE_NAMES, parseEase } from "../../lib/animation/ease.ts";
import { assertWithin, forAll, uniform } from "../helpers.ts";
import * as fc from "../packages/fast_check.ts";

const steps = (count) => Array.from({ length: count + 1 }, (_, i) => i / count);
const spline = (interpolation, keys, loop) => keyframes(keys, { interpolation, loop });

/** Velocity and acceleration on one side of `t`, by differences that are exact for a cubic. */
function motionAt(curve, t, side) {
  const h = side * 1e-2;
  const [a, b, c, d] = [0, 1, 2, 3].map((i) => curve(t + i * h));
  return [(-11 * a + 18 * b - 9 * c + 2 * d) / (6 * h), (2 * a - 5 * b + 4 * c - d) / h ** 2];
}

const unevenKeys = fc.array(fc.tuple(uniform(0.05, 3), uniform(-50, 50)), { minLength: 2, maxLength: 8 }).map(
  (pairs) => {
    let time = 0;
    return pairs.map(([gap, value]) => [time += gap, value]);
  },
);

Deno.test("each family has its closed-form value", () => {
  const halfway = {
    sine: 1 - Math.SQRT1_2,
    quad: 1 / 4,
    cubic: 1 / 8,
    quart: 1 / 16,
    expo: 1 / 33,
    circ: 1 - Math.sqrt(0.75),
  };
  for (const [family, value] of Object.entries({ ...halfway, back: -0.0876975, elastic: -1 / 66, bounce: 15 / 64 })) {
    assertWithin(parseEase(`${family}-in`)(0.5), value, 1e-9, family);
    assertWithin(parseEase(`${family}-out`)(0.5), 1 - value, 1e-9, family);
    assertWithin(parseEase(`${family}-in-out`)(0.25), value / 2, 1e-9, family);
  }
});

Deno.test("every ease but the steps runs from 0 to 1 without a jump", () => {
  for (const name of EASE_NAMES.filter((name) => !name.startsWith("step"))) {
    const values = steps(4000).map((u) => parseEase(name)(u));
    assertWithin(Math.abs(values[0]) + Math.abs(values.at(-1) - 1), 0, 1e-12, name);
    assert(values.every((value, i) => i === 0 || Math.abs(value - values[i - 1]) < 0.025), name);
  }
});

Deno.test("a spring starts at rest, overshoots as its damping ratio says, and ends exactly", () => {
  for (const bounce of [0, 0.01, 0.3, 0.6, 0.9]) {
    const ease = spring({ bounce });
    const damping = 1 - bounce;
    assertWithin(
      Math.max(...steps(5000).map(ease)) - 1,
      Math.exp(-Math.PI * damping / Math.sqrt(1 - damping ** 2)),
      2e-3,
    );
    assertWithin(ease(1e-7) / 1e-7, 0, 1e-3);
    assertWithin(ease(1), 1, 1e-12);
    assertEquals(parseEase(`spring(${bounce})`)(0.37), ease(0.37));
  }
  assertThrows(() => spring({ bounce: 1 }), Error, "from 0 to 0.99");
});

Deno.test("splines have their textbook values on even keys", () => {
  const keys = [[0, 0], [1, 16], [2, 48], [3, 0], [4, 32]];
  assertWithin(spline("catmull-rom", keys)(1.5), (-0 + 9 * 16 + 9 * 48 - 0) / 16, 1e-9);
  assertWithin(spline("b-spline", keys)(2), (16 + 4 * 48 + 0) / 6, 1e-9);
  assertWithin(spline("b-spline", keys)(1.5), (0 + 23 * 16 + 23 * 48 + 0) / 48, 1e-9);
  // The velocity is the harmonic mean of 16 and 32 at one end, and 0 at the peak.
  assertWithin(spline("monotone", keys)(1.5), 32 + 64 / 3 / 8, 1e-9);
  assertEquals([0.99, 1, 1.5].map(spline("hold", keys)), [0, 16, 16]);
});

Deno.test("on uneven keys steady motion stays steady, and Catmull-Rom follows a parabola", () => {
  const times = [0, 0.1, 2, 2.5, 7];
  for (const kind of ["catmull-rom", "monotone", "b-spline"]) {
    for (const t of [0.05, 1, 2.2, 6]) assertWithin(spline(kind, times.map((t) => [t, 3 * t]))(t), 3 * t, 1e-9, kind);
  }
  assertWithin(spline("catmull-rom", times.map((t) => [t, t * t]))(1.3), 1.69, 1e-9);
});

Deno.test("splines keep their promises of keys, continuity and overshoot", () =>
  forAll(60, unevenKeys, (keys) => {
    for (const [kind, orders] of [["catmull-rom", 1], ["monotone", 1], ["b-spline", 2]]) {
      const curve = spline(kind, keys);
      for (const [time, value] of kind === "b-spline" ? [keys[0], keys.at(-1)] : keys) {
        assertEquals(curve(time), value);
        assertWithin(curve(time - 1e-8), value, 1e-4);
      }
      for (const [time] of keys.slice(1, -1)) {
        for (let i = 0; i < orders; i++) {
          assertWithin(motionAt(curve, time, -1)[i], motionAt(curve, time, 1)[i], 1e-5, kind);
        }
      }
    }
    keys.slice(1).forEach(([end, to], i) => {
      const [start, from] = keys[i];
      const values = steps(20).map((u) => spline("monotone", keys)(start + u * (end - start)));
      assert(values.every((value, j) => j === 0 || (value - values[j - 1]) * (to - from) >= -1e-9));
    });
  }));

Deno.test("vertices are splined as their coordinates are", () => {
  const xs = [[0, 0], [0.4, 10], [2, -5], [2.5, 30]];
  for (const kind of ["catmull-rom", "monotone", "b-spline"]) {
    const points = spline(kind, xs.map(([t, x]) => [t, [[x, 0], [50, x], [0, 50]]]))(1.1);
    const x = spline(kind, xs)(1.1);
    assertEquals(points, [[x, 0], [50, x], [0, 50]]);
  }
});

Deno.test("loops repeat or mirror, wait for a late start, and join smoothly", () => {
  const times = [-0.25, 0.25, 1, 1.25, 2.25, 1e6 + 0.5];
  const keys = [[0, 0], [1, 4]];
  assertEquals(times.map(keyframes(keys, { loop: "repeat" })), [3, 1, 0, 1, 1, 2]);
  assertEquals(times.map(keyframes(keys, { loop: "mirror" })), [1, 1, 4, 3, 1, 2]);
  assertEquals([0.5, 3.5].map(keyframes([[2, 0], [3, 4]], { loop: "repeat" })), [0, 2]);
  for (const loop of ["repeat", "mirror"]) {
    const curve = spline("catmull-rom", [[0, 0], [0.5, 9], [2, -4], [3, 0]], loop);
    assertWithin(motionAt(curve, 3, -1)[0], motionAt(curve, 3, 1)[0], 1e-6);
  }
  assertThrows(() => keyframes(keys, { interpolation: "catmul-rom" }), Error, 'did you mean "catmull-rom"?');
});

Deno.test("random repeats for a seed and is evenly spread", () => {
  const draw = (seed) => Array.from({ length: 4000 }, random(seed));
  assertEquals(draw("sky"), draw("sky"));
  assertEquals(new Set([1, 2, 1.5, "1", "sky"].map((seed) => draw(seed)[0])).size, 5);
  for (let tenth = 0; tenth < 10; tenth++) {
    assertWithin(draw(7).filter((v) => Math.floor(10 * v) === tenth).length, 400, 70);
  }
});

Deno.test("noise is seeded, smooth, within its range, and alive at whole numbers", () => {
  const field = noise(1);
  const next = random(1);
  const spots = Array.from({ length: 4000 }, () => [0, 0, 0].map(() => 200 * next() - 100));
  const values = spots.map((spot) => field(...spot));
  assert(values.every((value) => Math.abs(value) <= 1) && Math.max(...values) > 0.6 && Math.min(...values) < -0.6);
  spots.forEach(([x, y, z], i) => assertWithin(field(x + 1e-3, y, z), values[i], 4e-3));
  assertEquals([field(3.3) === noise(1)(3.3, 0, 0), field(3.3) === noise(2)(3.3)], [true, false]);
  assert(new Set([0, 1, 2, 3, 4, 5].map((x) => field(x))).size > 4);
});
