import { assert, assertEquals } from "@std/assert";
import { circle, linearGradient, rect } from "shutterline";
import { assertAlike, assertWithin, draw, pixelAt } from "../helpers.ts";

const fill = linearGradient({ from: [-160, 0], to: [160, 0], stops: [[0, "#141820"], [1, "#1c2028"]] });
const DARK = { width: 320, height: 40, children: [rect({ x: 160, y: 20, width: 400, height: 60, fill })] };
const WAYS = [{}, { samples: 160 }, { engine: "reference", samples: 4 }, { antialias: "area" }];

Deno.test("a dithered gradient has its true colour in every small block, in every engine", async () => {
  for (const options of WAYS) {
    const frame = await draw(DARK, { ...options, dither: true });
    for (let left = 0; left < 320; left += 8) {
      const block = Array.from({ length: 64 }, (_, i) => pixelAt(frame, left + i % 8, 16 + (i >> 3))[0]);
      assertWithin(block.reduce((a, b) => a + b) / 64, 20 + 8 * (left + 4) / 320, 0.08, `the mean at ${left}`);
    }
    assertAlike(frame, await draw(DARK, options), 1);
  }
});

Deno.test("without dither, a gradient is the same all the way down", async () => {
  const frame = await draw(DARK);
  for (let x = 0; x < 320; x++) assertEquals(pixelAt(frame, x, 17), pixelAt(frame, x, 16));
});

Deno.test("dither leaves flat colour and its edges exact, also beside a shadow", async () => {
  const flat = { width: 200, height: 90, background: "hsl(33 41% 57%)" };
  const disc = { x: 45, y: 45, radius: 20, fill: "hsl(200 33% 41%)" };
  for (const options of WAYS) {
    const props = { ...flat, children: [circle(disc), circle({ ...disc, x: 60, opacity: 0.37 })] };
    assertAlike(await draw(props, { ...options, dither: true }), await draw(props, options));

    const shadowed = { ...flat, children: [circle({ ...disc, shadow: { blur: 5, color: "rgb(0 0 0 / 0.2)" } })] };
    const [plain, dithered] = [await draw(shadowed, options), await draw(shadowed, { ...options, dither: true })];
    assert(`${plain.data}` !== `${dithered.data}`);
    for (let y = 0; y < 90; y++) {
      for (let x = 0; x < 200; x++) {
        const distance = Math.hypot(x - 44.5, y - 44.5);
        if (distance < 18 || distance > 42) assertEquals(pixelAt(dithered, x, y), pixelAt(plain, x, y), `${x}, ${y}`);
      }
    }
  }
});
