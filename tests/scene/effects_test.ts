import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import { bounds, circle, group, line, rect, renderFrame, scene } from "shutterline";
import { assertAlike, assertWithin, coveredArea, draw, ENGINES, pixelAt } from "../helpers.ts";
import { drawWithSkia } from "../skia_oracle.ts";

const box = (left, top, right, bottom, props) =>
  rect({ x: (left + right) / 2, y: (top + bottom) / 2, width: right - left, height: bottom - top, ...props });

/** The share of a Gaussian, centred at `at`, that lies between `from` and `to`: by the midpoint rule. */
function gaussianShare(from, to, at, sigma) {
  const low = Math.max(-6, (from - at) / sigma);
  const step = (Math.min(6, (to - at) / sigma) - low) / 400;
  let sum = 0;
  for (let i = 0; step > 0 && i < 400; i++) sum += step * Math.exp(-0.5 * (low + (i + 0.5) * step) ** 2);
  return sum / Math.sqrt(2 * Math.PI);
}

function assertBlurredBox(frame, [left, top, right, bottom], sigma, levelOf = (share) => 255 * share) {
  const across = Array.from({ length: frame.width }, (_, x) => gaussianShare(left, right, x + 0.5, sigma));
  for (let y = 0; y < frame.height; y++) {
    const down = gaussianShare(top, bottom, y + 0.5, sigma);
    across.forEach((share, x) =>
      assertWithin(frame.data[4 * (y * frame.width + x)], levelOf(share * down), 3, `(${x}, ${y})`)
    );
  }
}

for (const engine of ENGINES) {
  const show = (children, props, options) => draw({ children, ...props }, { engine, ...options });

  Deno.test(`${engine}: a small dot and a large card blur to a true Gaussian at any sample count`, async () => {
    for (const sides of [[78.3, 58.6, 82.3, 62.6], [74, 51.2, 89, 66.2], [20.4, 30, 400, 95.5]]) {
      for (const [blur, samples] of [[2, 1], [2, 16], [20, 1], [20, 16]]) {
        assertBlurredBox(await show([box(...sides, { blur })], { width: 160, height: 120 }, { samples }), sides, blur);
      }
    }
  });

  Deno.test(`${engine}: blur and shadow are in the node's space, and follow the render's scale`, async () => {
    const blurred = rect({ x: 16, y: 16, width: 6, height: 4, scale: 2, rotation: 90, blur: 1 });
    assertBlurredBox(await show([blurred], {}, { scale: 2, samples: 4 }), [24, 20, 40, 44], 4);
    const shadow = { x: 20, blur: 1.5, color: "rgb(0 0 0 / 60%)" };
    const caster = rect({ x: 16, y: -24, width: 6, height: 4, scale: 2, rotation: 90, shadow });
    assertBlurredBox(
      await show([caster], { background: "white" }, { samples: 4 }),
      [12, 10, 20, 22],
      3,
      (share) => 255 - 153 * share,
    );
  });

  Deno.test(`${engine}: a blurred node blurs with its motion too, whether it moves or its content does`, async () => {
    const options = { shutter: 360, averaging: "srgb" };
    const x = (t) => -40 + 600 * t;
    const wall = { width: 90, height: 200 };
    for (const node of [rect({ ...wall, x, blur: 1 }), group({ blur: 1, children: [rect({ ...wall, x })] })]) {
      const frame = await show([node], {}, options);
      for (let column = 9; column < 21; column++) {
        assertWithin(pixelAt(frame, column, 9)[0], 255 * (24.5 - column) / 20, 3);
      }
    }
  });

  Deno.test(`${engine}: blend modes match Skia`, async () => {
    for (
      const [blend, operation] of [["normal", "source-over"], ["add", "lighter"], ["multiply", "multiply"], [
        "screen",
        "screen",
      ]]
    ) {
      const layers = [[0, 0, 16, 32, "#3c8"], [16, 0, 32, 32, "#a61"], [0, 4, 32, 14, "#c4e"], [
        0,
        10,
        32,
        28,
        "rgba(250,200,40,0.6)",
      ]];
      const expected = drawWithSkia(32, 32, (context) =>
        layers.forEach(([left, top, right, bottom, fill], i) => {
          Object.assign(context, { fillStyle: fill, globalCompositeOperation: i < 2 ? "source-over" : operation });
          context.fillRect(left, top, right - left, bottom - top);
        }));
      const nodes = layers.map(([left, top, right, bottom, fill], i) =>
        box(left, top, right, bottom, { fill, blend: i < 2 ? "normal" : blend })
      );
      assertAlike(await show(nodes), expected, 2);
    }
  });

  Deno.test(`${engine}: a blend reaches through a plain group, but not a clipped or faded one`, async () => {
    const colorOf = async (props) => {
      const children = [box(0, 0, 32, 32, { fill: "rgb(100 200 0)", blend: "multiply" })];
      return pixelAt(await show([group({ ...props, children })], { background: "rgb(51 255 255)" }), 9, 9);
    };
    assertEquals(await colorOf({}), [20, 200, 0, 255]);
    assertEquals(await colorOf({ clip: box(0, 0, 32, 32) }), [100, 200, 0, 255]);
    assertEquals(await colorOf({ opacity: 0.8 }), [90, 211, 51, 255]);
  });

  Deno.test(`${engine}: a shape's opacity does not let its fill show through its stroke`, async () => {
    const style = { fill: "red", stroke: "blue", strokeWidth: 8, opacity: 0.4 };
    assertEquals(pixelAt(await show([box(8, 8, 24, 24, style)]), 9, 16), [0, 0, 102, 255]);
    assertEquals(pixelAt(await show([box(8, 8, 24, 24, { ...style, paintOrder: "stroke" })]), 9, 16), [102, 0, 0, 255]);
    assertEquals(pixelAt(await show([box(8, 8, 24, 24, { stroke: "blue" })]), 16, 16), [0, 0, 0, 255]);
  });

  Deno.test(`${engine}: clips nest, join, move with their node and ignore paint`, async () => {
    const all = [box(-99, -99, 99, 99)];
    const areaOf = async (node) => coveredArea(await show([node], {}, { averaging: "srgb" }));
    const inner = group({ clip: box(4, 0, 20, 20, { opacity: 0, fill: "transparent" }), children: all });
    assertAlike(
      await show([group({ x: 3, clip: box(0, 6, 10, 30), children: [inner] })]),
      await show([box(7, 6, 13, 20)]),
    );
    assertEquals(
      await areaOf(group({ clip: group({ children: [box(0, 0, 8, 8), box(4, 4, 12, 12)] }), children: all })),
      112,
    );
    assertEquals(await areaOf(group({ clip: line({ points: [[2, 9], [22, 9]], strokeWidth: 4 }), children: all })), 80);
    assertEquals(await areaOf(group({ clip: group({}), children: all })), 0);
    assertWithin(await areaOf(group({ clip: (t) => t < 1 / 240 ? null : group({}), children: all })), 256, 2);
  });
}

Deno.test("layers reach workers unchanged", async () => {
  const card = box(8, 8, 24, 60, { rotation: (t) => 900 * t, blur: 1, shadow: { y: 3, blur: 2, color: "red" } });
  const moving = scene({ width: 32, height: 90, children: [card] });
  assertAlike(await renderFrame(moving, { workers: 5 }), await renderFrame(moving, { workers: 1 }));
});

Deno.test("a huge blur, a huge node and deep shadows do not run away", async () => {
  assertEquals(pixelAt(await draw({ children: [circle({ radius: 9, blur: 1e7 })] }), 0, 0), [0, 0, 0, 255]);
  assertEquals(pixelAt(await draw({ children: [circle({ radius: 1e8, blur: 1 })] }), 0, 0), [255, 255, 255, 255]);
  const nest = (depth) => depth === 0 ? circle({ radius: 5 }) : group({ shadow: {}, children: [nest(depth - 1)] });
  await assertRejects(() => draw({ children: [nest(40)] }), Error, "nested more than 12 deep");
});

Deno.test("bounds include transforms, strokes and clips", () => {
  const sides = (node, time) => Object.values(bounds(node, time)).map((value) => Math.round(value * 50) / 50 + 0);
  assertEquals(sides(circle({ x: (t) => 10 * t, radius: 5, rotation: 30, opacity: 0, blur: 4 }), 2), [
    15,
    -5,
    25,
    5,
    10,
    10,
  ]);
  assertEquals(sides(box(0, 0, 10, 20, { stroke: "red", strokeWidth: 4 })), [-2, -2, 12, 22, 14, 24]);
  assertEquals(sides(group({ scale: 2, clip: box(5, 5, 50, 50), children: [box(0, 0, 10, 20)] })), [
    10,
    10,
    20,
    40,
    10,
    30,
  ]);
  assertEquals(sides(group({})), [0, 0, 0, 0, 0, 0]);
});

Deno.test("find reaches a node by its id, and suggests a near miss", () => {
  const sun = circle({ id: "sun", radius: 1 });
  const sky = group({ children: [false, group({ children: [sun] })] });
  assertEquals([sky.find("sun") === sun, sky.children.length], [true, 1]);
  assertThrows(() => sky.find("snu"), Error, 'did you mean "sun"?');
});
