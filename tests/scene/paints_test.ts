import { assertEquals, assertThrows } from "@std/assert";
import { image, keyframes, linearGradient, radialGradient, rect } from "shutterline";
import { assertAlike, assertWithin, draw, ENGINES, pixelAt } from "../helpers.ts";
import { drawWithSkia } from "../skia_oracle.ts";

const GREYS = [[0, "black"], [1, "white"]];
const sheet = (props) => rect({ width: 500, height: 500, ...props });
const picture = (width, height, colorAt) => ({
  width,
  height,
  data: Uint8Array.from(
    { length: 4 * width * height },
    (_, i) => colorAt((i >> 2) % width, Math.floor(i / 4 / width))[i & 3],
  ),
});
const grey = (level) => [level, level, level, 255];

for (const engine of ENGINES) {
  const show = (node, options) => draw({ children: [node] }, { engine, averaging: "srgb", ...options });

  Deno.test(`${engine}: a linear gradient pads, repeats or reflects, and moves with its shape`, async () => {
    const spreads = {
      pad: (t) => Math.min(1, Math.max(0, t)),
      repeat: (t) => t - Math.floor(t),
      reflect: (t) => Math.abs(t - 2 * Math.round(t / 2)),
    };
    for (const [spread, fold] of Object.entries(spreads)) {
      const fill = linearGradient({ from: [0, 0], to: [5, 0], stops: GREYS, spread, transform: [2, 0, 0, 1, 0, 0] });
      const frame = await show(sheet({ fill, y: 12, rotation: 90 }));
      for (let y = 0; y < 32; y++) {
        assertWithin(pixelAt(frame, 7, y)[0], 255 * fold((y + 0.5 - 12) / 10), 1, `${spread} row ${y}`);
      }
    }
  });

  Deno.test(`${engine}: a hard stop is antialiased where it falls`, async () => {
    const fill = linearGradient({ from: [0, 0], to: [1000, 0], stops: [[0.01025, "black"], [0.01025, "white"]] });
    const frame = await show(sheet({ fill }));
    assertEquals([9, 10, 11].map((x) => pixelAt(frame, x, 3)[0]), [0, 191, 255]);
  });

  Deno.test(`${engine}: a radial gradient with a focus matches Skia`, async () => {
    const stops = [[0, "#f80"], [0.4, "#84c"], [1, "#046"]];
    const fill = radialGradient({ center: [64, 60], radius: 60, focus: [44, 50], focusRadius: 6, stops });
    const expected = drawWithSkia(128, 128, (context) => {
      const gradient = context.createRadialGradient(44, 50, 6, 64, 60, 60);
      for (const stop of stops) gradient.addColorStop(...stop);
      context.fillStyle = gradient;
      context.fillRect(0, 0, 128, 128);
    });
    assertAlike(
      await draw({ width: 128, height: 128, children: [sheet({ fill })] }, { engine, averaging: "srgb" }),
      expected,
      3,
    );
  });

  Deno.test(`${engine}: a gradient to transparent keeps its colour, unless it is mixed straight`, async () => {
    const middle = async (premultiplied) => {
      const fill = linearGradient({
        from: [0.5, 0],
        to: [20.5, 0],
        stops: [[0, "red"], [1, "transparent"]],
        premultiplied,
      });
      return pixelAt(await show(sheet({ fill }), { samples: 1 }), 10, 0)[0];
    };
    assertEquals([await middle(true), await middle(false)], [128, 64]);
  });

  Deno.test(`${engine}: an image at its own size is copied exactly, and enlarges smoothly or in squares`, async () => {
    const source = picture(32, 32, (x, y) => [x * 8, y * 8, (x * y * 37) % 256, 255]);
    assertAlike(await show(image({ source, x: 16, y: 16 }), { averaging: "linear" }), source);
    const pair = picture(2, 1, (x) => grey(255 * x));
    const at = { source: pair, x: 16, y: 8, width: 32 };
    const [smooth, squares] = [await show(image(at)), await show(image({ ...at, smoothing: false }))];
    for (const x of [2, 12, 16, 30]) {
      assertWithin(pixelAt(smooth, x, 15)[0], 255 * Math.min(1, Math.max(0, (x - 7.5) / 16)), 1);
    }
    assertEquals([2, 15, 16, 30].map((x) => pixelAt(squares, x, 15)[0]), [0, 0, 255, 255]);
    assertEquals(pixelAt(squares, 30, 16), grey(0));
  });

  Deno.test(`${engine}: fine stripes shrink to an even grey wherever they are`, async () => {
    const source = picture(600, 90, (x) => grey(x % 3 === 0 ? 255 : 0));
    for (
      const [x, width, height, ripple] of [[16, 140, 21, 4], [16.3, 140, 21, 4], [16.7, 53, 90, 10], [16, 140, 40, 10]]
    ) {
      const frame = await show(image({ source, x, y: 16, width, height }), { samples: 1 });
      for (let column = 0; column < 32; column++) assertWithin(pixelAt(frame, column, 16)[0], 85, ripple);
    }
  });

  Deno.test(`${engine}: a moving image blurs`, async () => {
    const source = picture(200, 40, (x) => grey(x < 100 ? 255 : 0));
    const frame = await show(image({ source, x: (t) => 5 + 600 * t, y: 16 }), { shutter: 360, samples: 128 });
    for (let x = 7; x < 23; x++) assertWithin(pixelAt(frame, x, 9)[0], 255 * (24.5 - x) / 20, 2);
  });
}

Deno.test("keyframes go from gradient to gradient, and from a colour to a gradient", async () => {
  const across = (to, stops = GREYS) => linearGradient({ from: [0, 0], to: [to, 0], stops });
  const at = (fill) => draw({ children: [sheet({ fill })] }, { time: 0.5, shutter: 0 });
  assertAlike(await at(keyframes([[0, across(10)], [1, across(30)]])), await at(across(20)), 1);
  assertAlike(
    await at(keyframes([[0, "black"], [1, across(20)]])),
    await at(across(20, [[0, "black"], [1, "#636363"]])),
    1,
  );
});

Deno.test("a gradient with no extent paints its last colour, and bad paints are named", async () => {
  const fill = linearGradient({ from: [4, 4], to: [4, 4], stops: [[1, "lime"], [0, "red"]] });
  assertEquals(pixelAt(await draw({ children: [sheet({ fill })] }), 0, 0), [0, 255, 0, 255]);
  assertThrows(() => linearGradient({ from: [0, 0], stops: GREYS }), Error, "linearGradient: to is missing");
  assertThrows(() => radialGradient({ radius: 1, stops: [[0, "rde"]] }), Error, 'stops[0]: unknown colour "rde"');
  assertThrows(() => image({ source: "photo.png" }), Error, "use await loadImage");
  assertThrows(() => image({ source: { width: 2, height: 2, data: new Uint8Array(3) } }), Error, "16 bytes of RGBA");
});
