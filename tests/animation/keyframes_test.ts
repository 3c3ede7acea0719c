import { assertEquals, assertThrows } from "@std/assert";
import { keyframes } from "shutterline";
import { assertWithin } from "../helpers.ts";

const eased = (ease) => keyframes([[0, 0], [1, 1, ease]]);

Deno.test("keyframes interpolate between keys, in any order, and hold outside them", () => {
  const x = keyframes([[3, 0], [1, 10], [2, 30]]);
  assertEquals([-5, 1, 1.25, 2, 2.5, 3, 99].map(x), [10, 10, 15, 30, 15, 0, 0]);
});

Deno.test("a key's ease shapes the segment that arrives at it", () => {
  const x = keyframes([[0, 0, "step-end"], [1, 8, (u) => u ** 3], [2, 10]]);
  assertEquals([0.5, 1.5].map(x), [1, 9]);
});

Deno.test("the CSS eases follow their Bézier curves", () => {
  const curves = {
    "ease": [0.25, 0.1, 0.25, 1],
    "ease-in": [0.42, 0, 1, 1],
    "ease-out": [0, 0, 0.58, 1],
    "ease-in-out": [0.42, 0, 0.58, 1],
    "cubic-bezier(0.3, 1.6, .5, 1)": [0.3, 1.6, 0.5, 1],
  };
  const bezier = (p1, p2, s) => 3 * s * (1 - s) * ((1 - s) * p1 + s * p2) + s ** 3;
  for (const [name, [x1, y1, x2, y2]] of Object.entries(curves)) {
    for (const s of [0.1, 0.35, 0.8]) assertWithin(eased(name)(bezier(x1, x2, s)), bezier(y1, y2, s), 1e-5, name);
  }
});

Deno.test("steps jump where CSS says", () => {
  const times = [0, 0.3, 0.5, 0.9, 1];
  assertEquals(times.map(eased("steps(2)")), [0, 0, 0.5, 0.5, 1]);
  assertEquals(times.map(eased("steps(2, start)")), [0.5, 0.5, 1, 1, 1]);
  assertEquals(times.map(eased("steps(2, jump-none)")), [0, 0, 1, 1, 1]);
  assertEquals(times.map(eased("steps(3, jump-both)")), [0.25, 0.25, 0.5, 0.75, 1]);
});

Deno.test("pairs, points and colours interpolate; other values change at their key", () => {
  assertEquals(keyframes([[0, [0, 10]], [1, [4, 20]]])(0.5), [2, 15]);
  assertEquals(keyframes([[0, [[0, 0], [2, 2]]], [1, [[4, 0], [2, 6]]]])(0.5), [[2, 0], [2, 4]]);
  // OKLab lightness 0.5 is linear light 0.125.
  assertEquals(keyframes([[0, "black"], [1, "white"]])(0.5), "rgb(99 99 99)");
  assertEquals(keyframes([[0, "transparent"], [1, "red"]])(0.5), "rgb(255 0 0 / 0.5)");
  assertEquals([0.29, 0.3].map(keyframes([[0, false], [0.1 + 0.2, true]])), [false, true]);
});

Deno.test("bad keys are named", () => {
  assertThrows(() => eased("ease-inout"), Error, 'unknown ease "ease-inout"; did you mean "ease-in-out"?');
  assertThrows(() => eased("cubic-bezier(2, 0, 0, 1)"), Error, "x1 and x2 from 0 to 1");
  assertThrows(() => keyframes([]), Error, "at least one");
  assertThrows(() => keyframes([[NaN, 1]]), Error, "key 0's time is NaN");
  assertThrows(() => keyframes([[1, 1], [1, 2]])(0), Error, "two keys are at t = 1 s");
  assertThrows(() => keyframes([[0, 1], [1, "red"]])(0), Error, 'cannot go from 1 to "red"');
});
