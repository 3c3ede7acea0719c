import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import * as s from "shutterline";
import { assertAlike, assertWithin, coveredArea, EVERY_ENGINE, pixelAt } from "../helpers.ts";
import { colorsOf, frameOf, small } from "./helpers.ts";

/** Its red is a hundred times its own time. */
const clock = (props) => small({ background: (t) => `rgb(${100 * t} 255 0)`, ...props });
const ownTimes = async (film) =>
  (await colorsOf(film, undefined, { shutter: 0 })).map(([red, green]) => green ? red : null);

Deno.test("an embed's own time is offset + (t − start) × speed, and it is absent outside its run", async () => {
  const shot = clock({ duration: 1 });
  const times = (props, duration) => ownTimes(small({ duration, children: [s.embed(shot, props)] }));
  assertEquals(await times({ start: 0.2, offset: 0.3, speed: 2 }, 0.7), [null, null, 30, 50, 70, 90, null]);
  assertEquals(await times({ start: 0.1, duration: 0.2 }, 0.4), [null, 0, 10, null]);
  assertEquals(await times({ start: 0.2, speed: 4, hold: true }, 0.7), [0, 0, 0, 40, 80, 100, 100]);
  assertEquals(await times({ offset: 0.6, speed: 2, loop: true }, 0.5), [60, 80, 0, 20, 40]);
  assertEquals(await times({ time: (t) => 0.9 - 2 * t }, 0.3), [90, 70, 50]);
});

Deno.test("clocks nest, and a scene with no duration runs to the end of its last embed", async () => {
  const inner = small({ children: [s.embed(clock({ duration: 1.2 }), { speed: 2, start: 0.2 })] });
  const film = small({ children: [s.embed(inner, { speed: 2, start: 0.1 })] });
  assertEquals(await ownTimes(film), [null, null, 0, 40, 80]);
});

Deno.test("keyframes, timelines, node.at, motionBlur: false and 3D all follow the inner clock", async () => {
  const ball = s.circle({ radius: 4, x: 4, y: 8 });
  const shot = small({
    duration: 1,
    children: [
      ball,
      s.rect({ width: 3, height: 3, x: (t) => ball.at(t).x, y: s.keyframes([[0, 14], [1, 30]]) }),
      s.rect({ width: 3, height: 3, x: (t) => 30 * t, y: 28, motionBlur: false, fill: "red" }),
      s.view3d({
        children: [
          s.mesh({
            geometry: { positions: [[-1, 0, 0], [1, 0, 0], [0, 1, 0]], faces: [[0, 1, 2]] },
            rotation: (t) => [0, 200 * t, 0],
          }),
        ],
      }),
    ],
    timeline: ball.to({ x: 28 }, { duration: 1 }),
  });
  const film = small({ children: [s.embed(shot, { start: 0.7 })] });
  for (const options of EVERY_ENGINE) {
    assertAlike(await frameOf(film, 11, options), await frameOf(shot, 4, options), 1);
  }
});

Deno.test("a slowed scene streaks less", async () => {
  const shot = small({ duration: 1, children: [s.rect({ x: (t) => 4 + 320 * t, y: 16, width: 2, height: 32 })] });
  for (const speed of [1, 0.25]) {
    const image = await frameOf(small({ children: [s.embed(shot, { speed })] }), 0);
    const lit = Array.from({ length: 32 }, (_, x) => pixelAt(image, x, 16)[0]).filter(Boolean).length;
    assertWithin(lit, 2 + 320 * speed / 20, 1, `the streak at speed ${speed}`);
  }
});

Deno.test("an embed is clipped to its frame, with its top left at the origin", async () => {
  const shot = s.scene({ width: 8, height: 6, children: [s.circle({ radius: 99 })] });
  const image = await frameOf(small({ children: [s.embed(shot, { x: 4, y: 2, scale: 2 })] }), 0, { averaging: "srgb" });
  assertEquals(coveredArea(image), 16 * 12);
  assertEquals([pixelAt(image, 4, 2)[0], pixelAt(image, 3, 2)[0]], [255, 0]);
});

Deno.test("one scene may be embedded twice, each with its own place in the timeline", async () => {
  const level = s.value(0);
  const shot = small({
    background: (t) => `rgb(${level(t)} 0 0)`,
    timeline: level.to(200, { duration: 1, ease: "linear" }),
  });
  const film = small({ children: [s.embed(shot), s.embed(shot, { x: 16, speed: 0.5 })] });
  const image = await frameOf(film, 6, { shutter: 0 });
  assertEquals([pixelAt(image, 8, 8)[0], pixelAt(image, 24, 8)[0]], [120, 60]);
  assertEquals(shot.at(level, 0.25), 50);
});

Deno.test("an error names the part and its own time", async () => {
  const broken = small({ name: "second", duration: 1, children: [s.circle({ radius: (t) => t > 0.25 ? NaN : 1 })] });
  const film = s.sequence([small({ duration: 2 }), broken]);
  await assertRejects(() => frameOf(film, 23), Error, 'part "second" at its own time 0.3 s: children[0] (circle)');
  assertThrows(() => s.embed(broken, { speed: 0 }), Error, "speed is 0");
  assertThrows(() => s.embed(broken, { offset: 3 }), Error, "only 1 s long");
  assertThrows(() => s.embed(broken, { start: (t) => t }), Error, "cannot change with time");
  assertThrows(() => s.embed({}), Error, "scene");
});

Deno.test("a value mixes whatever keyframes do", () => {
  const [point, color] = [s.value([0, 10]), s.value("black")];
  const film = small({ timeline: s.all(point.to([4, 20], { ease: "linear", duration: 2 }), color.to("white")) });
  assertEquals(film.at(point, 0.5), [1, 12.5]);
  assertEquals(film.at(color, 5), "white");
  assertEquals(point(1), [0, 10]);
});

Deno.test("view2d puts its center at the middle of the scene", async () => {
  const children = [s.rect({ x: 103, y: 50, width: 2, height: 2 })];
  const seen = (props) => frameOf(small({ children: [s.view2d({ center: [100, 50], children, ...props })] }), 0);
  const placed = (x, y, side) => frameOf(small({ children: [s.rect({ x, y, width: side, height: side })] }), 0);
  assertAlike(await seen({ zoom: 3 }), await placed(25, 16, 6));
  assertAlike(await seen({ roll: 90 }), await placed(16, 13, 2));
});

Deno.test("scenes within scenes give the same bytes on any number of workers", async () => {
  const shot = small({ duration: 1, children: [s.star({ x: 16, y: 16, radius: 12, rotation: (t) => 400 * t })] });
  const film = s.sequence([shot, s.transition("zoom"), shot]);
  const one = await frameOf(film, 7);
  assertAlike(one, await frameOf(film, 7, { workers: 3 }));
  assert(coveredArea(one) > 20);
});
