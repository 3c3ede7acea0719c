import { assertEquals } from "@std/assert";
import { circle, group, rect } from "shutterline";
import { assertWithin, draw, ENGINES, pixelAt } from "../helpers.ts";

const leftOf = (x, props) => rect({ width: 200, height: 200, x: (t) => x(t) - 100, ...props });

for (const engine of ENGINES) {
  Deno.test(`${engine}: white over half a black pixel is 188 as light and 128 as stored values`, async () => {
    const children = [leftOf(() => 10.5)];
    assertEquals(pixelAt(await draw({ children }, { engine }), 10, 5), [188, 188, 188, 255]);
    assertEquals(pixelAt(await draw({ children }, { engine, averaging: "srgb" }), 10, 5), [128, 128, 128, 255]);
  });

  Deno.test(`${engine}: all 256 greys come back unchanged from 4,096 samples`, async () => {
    const greys = Array.from({ length: 256 }, (_, level) => level);
    const children = greys.map((v) => rect({ x: v + 0.5, width: 1, height: 4, fill: `rgb(${v} ${v} ${v})` }));
    const props = { width: 256, height: 1, background: "teal", children };
    const { data } = await draw(props, { samples: 4096, engine });
    assertEquals([...data], greys.flatMap((v) => [v, v, v, 255]));
  });

  Deno.test(`${engine}: edges on transparency keep their colour`, async () => {
    const children = [circle({ radius: 7, x: (t) => 10 + 700 * t, y: 16, fill: "rgb(255 200 30)" })];
    const { data } = await draw({ background: "transparent", children }, { engine });
    const alphas = new Set();
    for (let i = 0; i < data.length; i += 4) {
      alphas.add(data[i + 3]);
      assertEquals([...data.subarray(i, i + 3)], data[i + 3] === 0 ? [0, 0, 0] : [255, 200, 30]);
    }
    assertWithin(alphas.size, 55, 10, "the number of alpha levels");
  });

  Deno.test(`${engine}: a moving edge gives the closed-form ramp`, async () => {
    // The edge runs from 5 to 25; a point at x is covered for (25 − x) / 20 of the exposure.
    const options = { samples: 1024, shutter: 360, averaging: "srgb", engine };
    const image = await draw({ fps: 1, height: 2, children: [leftOf((t) => 5 + 20 * t)] }, options);
    for (let x = 0; x < 32; x++) {
      assertWithin(pixelAt(image, x, 0)[0], 255 * Math.min(1, Math.max(0, (24.5 - x) / 20)), 2, `column ${x}`);
    }
  });

  Deno.test(`${engine}: one sample composites in sRGB values, as a browser does`, async () => {
    const layer = (fill, opacity) => rect({ width: 99, height: 99, fill, opacity });
    const colorOf = async (background, ...children) => pixelAt(await draw({ background, children }, { engine }), 3, 3);
    assertEquals(await colorOf("black", layer("white", 0.5)), [128, 128, 128, 255]);
    assertEquals(await colorOf("blue", layer("red", 0.6), layer("rgb(0 255 0 / 20%)", 1)), [122, 51, 82, 255]);
    assertEquals(await colorOf("transparent", layer("red", 0.2), layer("blue", 0.5)), [43, 0, 213, 153]);
    assertEquals(await colorOf("rgb(0 0 255 / 0.4)"), [0, 0, 255, 102]);
    const both = group({ opacity: 0.4, children: [layer("red", 1), layer("lime", 1)] });
    assertEquals(await colorOf("black", both), [0, 102, 0, 255]);
  });

  Deno.test(`${engine}: the most samples allowed do not overflow a channel`, async () => {
    const image = await draw({ width: 2, height: 1, children: [leftOf(() => 1)] }, { samples: 65_536, engine });
    assertEquals([...image.data], [255, 255, 255, 255, 0, 0, 0, 255]);
  });
}
