import { assertEquals } from "@std/assert";
import { circle, ellipse, group, keyframes, polygon, rect, scene, star } from "shutterline";
import { assertAlike, assertWithin, coveredArea, draw, pixelAt } from "../helpers.ts";

const box = (left, top, right, bottom) =>
  polygon({ points: [[left, top], [right, top], [right, bottom], [left, bottom]] });
const assertSamePicture = async (a, b, options) =>
  assertAlike(await draw({ children: [a] }, options), await draw({ children: [b] }, options));

Deno.test("shapes have their closed-form areas", async () => {
  const at = { x: 16.3, y: 15.8 };
  const areas = [
    [circle({ ...at, radius: 11 }), Math.PI * 121],
    [circle({ ...at, radius: 0.11, scale: 100 }), Math.PI * 121],
    [ellipse({ ...at, width: 26, height: 10, rotation: 20 }), Math.PI * 65],
    [rect({ ...at, width: 20, height: 14, radius: 5 }), 280 - (4 - Math.PI) * 25],
    [rect({ ...at, width: 20, height: 14, radius: 500 }), 280 - (4 - Math.PI) * 49],
    [star({ ...at, tips: 6, radius: 14, innerRadius: 5 }), 6 * 14 * 5 * Math.sin(Math.PI / 6)],
    [circle({ ...at, radius: -3 }), 0],
  ];
  for (const [node, area] of areas) {
    assertWithin(
      coveredArea(await draw({ children: [node] }, { samples: 256, averaging: "srgb" })),
      area,
      0.3,
      node.type,
    );
  }
});

Deno.test("transform comes first, then scale and clockwise rotation about the anchor, then position", async () => {
  const unit = [[0, 0], [4, 0], [4, 2], [0, 2]];
  await assertSamePicture(polygon({ points: unit, x: 10, y: 10, rotation: 90 }), box(8, 10, 10, 14));
  await assertSamePicture(polygon({ points: unit, x: 10, y: 10, anchor: [4, 2] }), box(10, 10, 14, 12));
  await assertSamePicture(polygon({ points: unit, x: 10, y: 10, anchor: [4, 2], scale: [2, 3] }), box(6, 6, 14, 12));
  await assertSamePicture(polygon({ points: unit, transform: [1, 0, 0, 1, 3, 1], scale: 2 }), box(6, 2, 14, 6));
  const inner = polygon({ points: unit, x: 5 });
  await assertSamePicture(group({ x: 20, y: 2, rotation: 90, scale: 2, children: [inner] }), box(16, 12, 20, 20));
});

Deno.test("constants, functions and keyframes are interchangeable, at any fractional time", async () => {
  const still = circle({ x: 13, y: 16, radius: 6.5 });
  const options = { time: 0.3, shutter: 0 };
  await assertSamePicture(
    circle({ x: (t) => 10 + 10 * t, y: 16, radius: keyframes([[0, 5], [0.6, 8]]) }),
    still,
    options,
  );
});

Deno.test("a children function draws what the same animated nodes would", async () => {
  const x = (t) => 5 + 900 * t;
  const radius = (t) => 3 + 200 * t;
  const late = (t) => t > 0.008;
  const built = group({
    children: (t) => [
      late(t) ? rect({ x: x(t), width: 5, height: 30 }) : star({ x: 20, radius: 12 }),
      group({ y: 16, children: [late(t) && circle({ x, radius: radius(t), fill: "red" })] }),
    ],
  });
  const declared = group({
    children: [
      rect({ x, width: 5, height: 30, visible: late }),
      star({ x: 20, radius: 12, visible: (t) => !late(t) }),
      circle({ x, y: 16, radius, fill: "red", visible: late }),
    ],
  });
  await assertSamePicture(built, declared);
});

Deno.test("motionBlur: false shows a node as it is at the frame's time, even in a moving group", async () => {
  const sharp = rect({ y: (t) => 16 + 300 * t, width: (t) => 8 + 99 * t, height: 8, motionBlur: false });
  await assertSamePicture(group({ x: (t) => 16 + 500 * t, children: [sharp] }), box(12, 12, 20, 20));
});

Deno.test("opacity beyond its range is clamped", async () => {
  const level = async (opacity) => pixelAt(await draw({ children: [rect({ width: 9, height: 9, opacity })] }), 0, 0)[0];
  assertEquals([await level(1.4), await level(-0.2)], [255, 0]);
});

Deno.test("CSS colours of every syntax are read, and the background may change", async () => {
  const colors = ["#639", "RebeccaPurple", "rgb(102, 51, 153)", "hsl(270 50% 40%)", "oklch(44.03% 0.1603 303.37)"];
  for (const background of [...colors, keyframes([[0, "#639"], [5, "#639"], [6, "red"]])]) {
    assertEquals(pixelAt(await draw({ background }, { filter: "gaussian" }), 0, 0), [102, 51, 153, 255]);
  }
});

Deno.test("a duration rounds up to frames, and without one the last keyframe is shown", () => {
  const moving = (end) => [group({ children: [circle({ radius: keyframes([[0, 1], [end, 2]]) })] })];
  assertEquals(scene({ duration: 0.1 + 0.2 }).frameCount, 9);
  assertEquals(scene({ duration: 0.31 }).frameCount, 10);
  assertEquals(scene({ children: moving(1) }).frameCount, 31);
  assertEquals(scene({ children: moving(1.01) }).frameCount, 32);
  assertEquals(scene({}).frameCount, 1);
});

Deno.test("scale redraws larger, and size fits and centres the scene without showing what is beside it", async () => {
  const children = [box(-50, 8, 16, 16)];
  assertAlike(
    await draw({ children }, { scale: 2 }),
    await draw({ width: 64, height: 64, children: [box(0, 16, 32, 32)] }),
  );
  assertAlike(await draw({ children }, { size: "32x16" }), await draw({ height: 16, children: [box(8, 4, 16, 8)] }));
});
