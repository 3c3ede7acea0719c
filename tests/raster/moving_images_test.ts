import { assertEquals } from "@std/assert";
import { circle, image, rect } from "shutterline";
import * as fc from "../packages/fast_check.ts";
import { assertAlike, assertWithin, draw, forAll, pixelAt, uniform } from "../helpers.ts";

function picture(width, height, colorAt) {
  const data = new Uint8Array(4 * width * height);
  for (let i = 0; i < width * height; i++) {
    data.set([...colorAt(i % width, Math.floor(i / width)), 255].slice(0, 4), 4 * i);
  }
  return { width, height, data };
}

const waves = (x, y) => [0, 2, 4].map((phase) => 128 + 100 * Math.sin(x / 6 + phase) * Math.cos(y / 5 - phase));
const WAVES = picture(150, 130, waves);
const SHEER = picture(150, 130, (x, y) => [...waves(x, y), 60 + x]);
const FRAME = { width: 80, height: 70, fps: 1, background: "#345" };

async function assertEnginesAgree(children, options, tolerance) {
  const props = { ...FRAME, children };
  const own = { shutter: 360, samples: 64, ...options };
  assertAlike(await draw(props, own), await draw(props, { ...own, engine: "reference" }), tolerance);
}

const speed = fc.oneof(fc.constant(0), uniform(-3, 3), uniform(-40, 40));
const paces = fc.constantFrom((t) => t, (t) => t, (t) => t * t, (t) => Math.abs(t - 0.3));

Deno.test("an image that slides in any direction, steadily or not, is blurred as its samples would blur it", () =>
  forAll(
    40,
    fc.record({ scale: fc.constantFrom(1, 0.8, 1.7, -1), rotation: fc.constantFrom(0, 0, 90, 25) }),
    fc.constantFrom(WAVES, WAVES, SHEER),
    speed,
    speed,
    paces,
    fc.constantFrom({}, { samples: 128 }, { shutterShape: "triangle" }, { averaging: "srgb" }),
    (pose, source, across, down, pace, options) => {
      const x = (t) => 40.3 + across * pace(t);
      const y = (t) => 35.6 + down * pace(t);
      return assertEnginesAgree([image({ ...pose, source, x, y })], options, 3);
    },
  ));

Deno.test("a turning, zooming image takes more readings where it moves more", () =>
  assertEnginesAgree(
    [image({ source: WAVES, x: 40, y: 35, rotation: (t) => 30 * t, scale: (t) => 1 + t / 4 })],
    {},
    3,
  ));

Deno.test("the edge of a sliding image is blurred with only the part of it that passes", () =>
  assertEnginesAgree([image({ source: WAVES, x: (t) => 90 + 40 * t, y: (t) => 80 + 11 * t })], {}, 5));

Deno.test("a sliding image keeps within its clip, and under what lies on it", () =>
  assertEnginesAgree(
    [
      image({ source: WAVES, x: (t) => 20 + 30 * t, y: 35, clip: circle({ radius: 30 }) }),
      rect({ x: 40, y: 35, width: 9.5, height: 200, fill: "gold" }),
    ],
    {},
    3,
  ));

const LINE = picture(1400, 8, (x) => x === 700 ? [255, 255, 255] : [0, 0, 0]);

Deno.test("a line in an image becomes an even streak of its own light, however fast it goes", async () => {
  for (const length of [10, 50, 510]) {
    const children = [image({ source: LINE, x: (t) => 300 + length * (t - 0.5), y: 4 })];
    const frame = await draw({ width: 600, height: 8, fps: 1, children }, { shutter: 360, averaging: "srgb" });
    for (const x of [302 - length / 2, 300, 298 + length / 2]) {
      assertWithin(pixelAt(frame, x, 4)[0], 255 / length, 0.6, `column ${x} of a streak of ${length}`);
    }
    assertEquals([pixelAt(frame, 298 - length / 2, 4)[0], pixelAt(frame, 302 + length / 2, 4)[0]], [0, 0]);
  }
});

Deno.test("a few samples that are asked for still show as so many copies", async () => {
  const tall = picture(1400, 200, (x) => x === 700 ? [255, 255, 255] : [0, 0, 0]);
  const children = [image({ source: tall, x: (t) => 100 + 400 * t, y: 100 })];
  const frame = await draw({ width: 600, height: 200, fps: 1, children }, {
    samples: 4,
    shutter: 360,
    averaging: "srgb",
  });
  const lit = Array.from({ length: 600 }, (_, x) => x).filter((x) => pixelAt(frame, x, 99)[0] > 0);
  assertEquals(lit, [150, 250, 350, 450]);
});

Deno.test("hard texels are mixed exactly as their samples fall", async () => {
  const source = picture(12, 9, (x, y) => [x * y % 2 * 255, 20 * x, 255 - 25 * y]);
  for (const scale of [0.7, 7.3]) {
    const children = [image({ source, smoothing: false, x: (t) => 40 + t, y: 35, scale: (t) => scale + t / 9 })];
    await assertEnginesAgree([...children, circle({ x: 30, y: 30, radius: 9 })], {}, 2);
  }
});
