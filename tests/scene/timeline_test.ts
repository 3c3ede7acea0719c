import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import {
  all,
  along,
  chain,
  circle,
  group,
  keyframes,
  rect,
  renderFrame,
  repeat,
  scene,
  stagger,
  star,
  wait,
} from "shutterline";
import { assertAlike, assertWithin, draw, forAll, pixelAt, uniform } from "../helpers.ts";
import * as fc from "../packages/fast_check.ts";

const linear = (duration) => ({ duration, ease: "linear" });
const dot = (props) => circle({ radius: 4, ...props });
const xsOf = (timeline, node, times) => times.map((t) => scene({ timeline }).at(node, t).x);

Deno.test("a clip starts from the property's value then, and overrides it from then on", () => {
  const node = dot({ x: (t) => 10 * t });
  const timeline = chain(wait(2), node.to({ x: 40 }, linear(2)), wait(1), node.to({ x: 0 }, linear(1)));
  assertEquals(xsOf(timeline, node, [1, 2, 3, 4.5, 5.25, 99]), [10, 20, 30, 40, 30, 0]);
  assertEquals([timeline.duration, scene({ timeline }).frameCount, node.at(3.5).x], [6, 181, 35]);
});

Deno.test("a clip lasts a second and eases in and out unless told otherwise", () => {
  const node = dot();
  assertEquals(xsOf(node.to({ x: 8 }), node, [0.25, 1]), [0.25, 1].map(keyframes([[0, 0], [1, 8, "ease-in-out"]])));
});

Deno.test("all, stagger and repeat place their clips", () => {
  const nodes = [dot(), dot(), dot()];
  const [a, b] = nodes;
  assertEquals(all(a.to({ x: 1 }, linear(3)), b.to({ x: 1 })).duration, 3);
  const wave = stagger(nodes.map((node) => node.to({ x: 4 }, linear(1))), { each: 0.25 });
  assertEquals([wave.duration, ...nodes.flatMap((node) => xsOf(wave, node, [0.75]))], [1.5, 3, 2, 1]);
  const swings = repeat(chain(a.to({ x: 4 }, linear(0.5)), a.to({ x: 0 }, linear(0.5))), 20_000);
  const long = scene({ timeline: swings });
  assertEquals([0.25, 19_999.25, 19_999.5, 20_001].map((t) => long.at(a, t).x), [2, 2, 4, 0]);
});

Deno.test("a timeline built by chaining in a loop may be very deep", () => {
  const node = dot();
  let timeline = wait(0);
  for (let x = 1; x <= 20_000; x++) timeline = chain(timeline, node.to({ x }, linear(1)));
  assertEquals(xsOf(timeline, node, [12_345.5]), [12_345.5]);
});

Deno.test("at gives values as a user would write them, with implied defaults worked out", () => {
  const node = star({ radius: 10, fill: "black", scale: 2 });
  const now = scene({ timeline: node.to({ fill: "white", scale: 4, innerRadius: 9, shadow: { x: 2 } }, linear(1)) }).at(
    node,
    0.5,
  );
  assertEquals([now.fill, now.scale, now.innerRadius, now.shadow.x, now.stroke, now.radius], [
    "rgb(99 99 99)",
    3,
    7,
    1,
    "none",
    10,
  ]);
  assertEquals(star({ ...now }).at(0).innerRadius, 7);
  assertThrows(() => now.raduis, Error, 'did you mean "radius"?');
});

Deno.test("a node is drawn, and read by others, under the timeline of each scene that has it", async () => {
  const leader = dot({ y: 8 });
  const follower = dot({ y: 24, x: (t) => leader.at(t - 0.5).x });
  for (const x of [16, 28]) {
    const timeline = leader.to({ x }, linear(1));
    const options = { time: 1, shutter: 0 };
    const expected = await draw({ children: [dot({ x, y: 8 }), dot({ x: x / 2, y: 24 })] }, options);
    assertAlike(await draw({ children: [leader, follower], timeline }, options), expected);
    assertAlike(await draw({ children: () => [group({ children: [leader] }), follower], timeline }, options), expected);
  }
});

Deno.test("a start value may depend on other clips, and is resolved when the scene is built", () => {
  let reads = 0;
  const leader = dot();
  const follower = dot({
    x: (t) => {
      reads++;
      return leader.at(t).x;
    },
  });
  const built = scene({
    timeline: all(chain(wait(1), follower.to({ x: 0 }, linear(1))), leader.to({ x: 8 }, linear(2))),
  });
  assertEquals([reads, built.at(follower, 1.5).x, reads], [1, 2, 1]);
});

Deno.test("cuts and hold keys on a frame, give or take float dust, show cleanly on that frame", async () => {
  for (const fps of [24, 25, 30, 60]) {
    for (const [frame, dust] of [[7, 1e-12], [7, -1e-12], [23, 0]]) {
      const sheet = (props) => rect({ width: 9, height: 9, ...props });
      const cut = sheet({ fill: "black" });
      const summed = chain(
        ...Array(frame).fill(wait(1 / fps)),
        wait(Math.abs(dust)),
        cut.to({ fill: "white" }, { duration: 0 }),
      );
      const held = sheet({ fill: keyframes([[0, "black"], [frame / fps + dust, "white"]], { interpolation: "hold" }) });
      for (const props of [{ children: [cut], timeline: summed }, { children: [held] }]) {
        for (const options of [{ samples: 1 }, { shutter: 360 }]) {
          const levelAt = async (frames) =>
            pixelAt(await draw({ width: 1, height: 1, fps, ...props }, { frames, ...options }), 0, 0)[0];
          assertEquals([await levelAt(frame - 1), await levelAt(frame)], [0, 255]);
        }
      }
    }
  }
});

Deno.test("the order of evaluation never matters", () =>
  forAll(15, fc.array(uniform(-1, 6), { minLength: 2, maxLength: 5 }), async (times) => {
    const build = () => {
      const a = dot({ x: keyframes([[0, 4], [0.7, 25], [2, 9]], { interpolation: "b-spline", loop: "mirror" }), y: 9 });
      const b = star({ radius: 6, x: (t) => a.at(t / 2).x, y: 20 });
      const timeline = chain(
        wait(0.5),
        repeat(chain(b.to({ radius: 12, fill: "red" }), b.to({ radius: 3, x: 5 })), 2),
        a.to({ x: 30 }),
      );
      return scene({ width: 32, height: 32, children: [a, b], timeline });
    };
    const used = build();
    for (const time of times) {
      const options = { time, samples: 4, workers: 1 };
      assertAlike(await renderFrame(used, options), await renderFrame(build(), options));
    }
  }));

Deno.test("two clips that write one property at once are both named", () => {
  const sun = dot({ id: "sun" });
  const timeline = chain(wait(1), all(sun.to({ x: 1 }), chain(wait(0.5), sun.to({ x: 2, y: 2 }))));
  const message =
    'two clips write x of circle "sun" at once: chain[1].all[0] (1 s to 2 s) and chain[1].all[1].chain[1] (1.5 s to 2.5 s)';
  assertThrows(() => scene({ timeline }), Error, message);
  assertEquals(
    xsOf(chain(sun.to({ x: 4 }, linear(0)), all(sun.to({ x: 0 }, linear(1)), sun.to({ y: 1 }))), sun, [0, 0.5]),
    [4, 2],
  );
});

Deno.test("bad clips and cycles are named", async () => {
  assertThrows(() => dot().to({ raduis: 1 }), Error, 'circle.to: unknown property "raduis"; did you mean "radius"?');
  assertThrows(() => dot().to({ x: 1 }, { ease: "back-ot" }), Error, 'did you mean "back-out"?');
  assertThrows(() => dot().to({ x: "red" }), Error, "expected a number");
  assertThrows(() => chain([wait(1)]), Error, "spread a list");
  assertThrows(() => repeat(wait(1), 1e9), Error, "over a million clips");
  const hen = dot({ id: "hen", x: (t) => egg.at(t).y });
  const egg = dot({ id: "egg", y: (t) => hen.at(t - 1).x });
  const error = await assertRejects(() => draw({ children: [hen] }), Error, "a cycle: ");
  assertEquals([/x of circle "hen" reads y of circle "egg"/.test(error.message), error.message.length < 200], [
    true,
    true,
  ]);
});

Deno.test("along moves at constant speed, faces forwards, and counts towards the scene's length", () => {
  const { x, y, rotation } = along("M100 0 A100 100 0 0 1 -100 0 A100 100 0 0 1 100 0 Z", (t) => t);
  for (const t of [0.1, 0.37, 1.2]) {
    assertWithin(x(t), 100 * Math.cos(2 * Math.PI * t), 0.01);
    assertWithin(y(t), 100 * Math.sin(2 * Math.PI * t), 0.01);
    assertWithin((rotation(t) + 720) % 360, (90 + 360 * t) % 360, 0.01);
  }
  const lopsided = along("M0 0 C1 0 2 0 90 0", keyframes([[0, 0], [3, 1]]));
  for (const [t, expected] of [[1, 30], [2, 60], [9, 90]]) assertWithin(lopsided.x(t), expected, 1e-4);
  assertEquals(scene({ children: [dot(lopsided)] }).frameCount, 91);
  assertEquals(along("M0 0 V10", 0.5), { x: 0, y: 5, rotation: 90 });
  assertThrows(() => along("M0 0 L", 0), Error, "along: d is malformed");
});

Deno.test("from holds its values until it starts, and arrives where the property would be", () => {
  const dot = circle({ x: (t) => 10 * t, y: 7, radius: 1 });
  const linear = { ease: "linear" };
  const timeline = chain(
    wait(1),
    dot.from({ x: 100, y: 1 }, linear),
    dot.to({ y: 9 }, linear),
    dot.from({ y: 5 }, linear),
  );
  const whole = scene({ children: [dot], timeline });
  const times = [0, 1.5, 2, 2.5, 3, 3.5, 9];
  assertEquals(times.map((t) => whole.at(dot, t).x), [100, 60, 20, 20, 20, 20, 20]);
  assertEquals(times.map((t) => whole.at(dot, t).y), [1, 4, 7, 8, 5, 7, 9]);
  assertThrows(() => scene({ timeline: all(dot.from({ x: 1 }), dot.to({ x: 2 })) }), Error, "two clips write x");
});
