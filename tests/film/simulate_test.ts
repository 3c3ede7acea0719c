import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import * as s from "shutterline";
import * as fc from "../packages/fast_check.ts";
import { assertAlike, assertWithin, folderWith, forAll, sceneFile, uniform } from "../helpers.ts";
import { frameOf, small } from "./helpers.ts";

function counting(rate) {
  const count = { steps: 0 };
  const step = (state, dt) => {
    count.steps++;
    state.speed += 10 * dt;
    state.x += state.speed * dt;
  };
  return [s.simulate({ initial: { x: 0, speed: 0 }, step, rate }), count];
}

Deno.test("a simulation takes its steps at its rate, and mixes numbers between them", () => {
  const [fall] = counting(10);
  const after = (steps) => steps * (steps + 1) / 20;
  assertWithin(fall(2).x, after(20), 1e-9);
  assertWithin(fall(0.325).x, 0.75 * after(3) + 0.25 * after(4), 1e-9);
  assertEquals(fall(-1), { x: 0, speed: 0 });
});

Deno.test("a step may return a new state, which may hold typed arrays, maps and words", () => {
  const run = s.simulate({
    rate: 1,
    initial: { cells: Float64Array.of(0), seen: new Map([["a", 0]]), word: "even" },
    step: ({ cells }, _, t) => ({
      cells: cells.map((x) => x + 2),
      seen: new Map([["a", t + 1]]),
      word: t % 2 ? "even" : "odd",
    }),
  });
  assertEquals(run(1.5), { cells: Float64Array.of(3), seen: new Map([["a", 1.5]]), word: "odd" });
});

Deno.test("a simulation gives the same in any order, random numbers and all", () =>
  forAll(20, fc.array(uniform(0, 6), { minLength: 2, maxLength: 8 }), (times) => {
    const make = () => s.simulate({ initial: [0.5], step: ([x]) => [3.9 * x * (1 - x) * (1 - Math.random() / 99)] });
    const shared = make();
    assertEquals(times.map((time) => shared(time)), times.map((time) => make()(time)));
  }));

Deno.test("going back costs no more than a second of steps", () => {
  const [fall, count] = counting();
  fall(120);
  for (const time of [119, 60.3, 0.9, 100.77, 33.33]) {
    count.steps = 0;
    fall(time);
    assert(count.steps <= 240, `${count.steps} steps to go back to ${time} s`);
  }
});

Deno.test("nodes that read one instant share its state", async () => {
  const [fall, count] = counting();
  assertStrictEquals(fall(0.0123), fall(0.0123));
  const children = Array.from({ length: 500 }, () => s.circle({ radius: 1, x: (t) => fall(t).x }));
  await frameOf(small({ duration: 2, children }), 10);
  assert(count.steps < 2 * 240, `${count.steps} steps`);
});

Deno.test("a simulation gives the same bytes on any worker", async () => {
  const walk = "const at = s.simulate({ initial: { x: 16 }, step(p) { p.x += Math.random() - 0.5; } });";
  using folder = folderWith({
    "a.ts": sceneFile("duration: 1, children: [s.circle({ radius: 5, y: 16, x: (t) => at(t).x })]", walk),
  });
  const all = await Array.fromAsync(s.renderFrames(folder.file("a.ts"), { workers: 3 }));
  assertAlike(all[20], await frameOf(folder.file("a.ts"), 20));
});

Deno.test("a bad simulation is refused", () => {
  assertThrows(() => s.simulate({ initial: 0 }), Error, "step is missing");
  assertThrows(() => s.simulate({ initial: { f() {} }, step() {} }), Error, "structuredClone");
  const failing = s.simulate({ initial: 0, step: (x, _, t) => t < 0.5 ? x : x.y.z });
  assertThrows(() => failing(1), Error, "step threw at t = 0.5 s");
});
