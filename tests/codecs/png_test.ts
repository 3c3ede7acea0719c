import { assert, assertEquals } from "@std/assert";
import { decode } from "../packages/fast_png.ts";
import { random } from "shutterline";
import { deflatePixels, encodePng } from "../../lib/codecs/images/png_writer.ts";

const grain = random(1);

/** They differ in the row filter and the way to deflate that suit them. */
const PICTURES = {
  across: (x) => [x, 2 * x, 255 - x],
  down: (_, y) => [y, 2 * y, 255 - y],
  slanted: (x, y) => [(3 * x + y) / 16, (x + 2 * y) / 20, 90],
  pattern: (x, y) => [37 * (x % 7) + 11 * (y % 5), 91 * ((x + y) % 3), 50 * (x * y % 5)],
  grain: () => [256 * grain(), 256 * grain(), 256 * grain()],
};

function imageOf(width, height, colorAt, alphaAt = () => 255) {
  const data = new Uint8Array(new SharedArrayBuffer(4 * width * height));
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) data.set([...colorAt(x, y), alphaAt(x, y)], 4 * (y * width + x));
  }
  return { width, height, data };
}

Deno.test("a PNG holds exactly the pixels that it was given", () => {
  for (const [name, colorAt] of Object.entries(PICTURES)) {
    for (const [width, height] of [[1, 1], [1, 210], [2, 209], [67, 1], [67, 241]]) {
      for (const channels of [3, 4]) {
        const image = imageOf(width, height, colorAt, channels === 4 ? (x, y) => 5 * x + y : undefined);
        const expected = image.data.filter((_, i) => i % 4 < channels);
        const { data } = decode(encodePng(image), { checkCrc: true });
        assertEquals(data, expected, `${name}, ${width}×${height}, ${channels} channels`);
      }
    }
  }
});

Deno.test("a quicker way to deflate is not taken where it would swell the file", () => {
  for (const name of ["slanted", "pattern", "grain"]) {
    const image = imageOf(640, 360, PICTURES[name]);
    const growth = deflatePixels(image, true).length / deflatePixels(image, true, 3).length;
    assert(growth < 1.2, `${name} is ${growth} times the size`);
  }
});
