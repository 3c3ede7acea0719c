import { assertEquals } from "@std/assert";
import { YuvFrame } from "../../lib/codecs/movies/yuv.ts";
import { seededGenerator } from "../../lib/support/seeded.ts";

const WHOLE = { left: 0, top: 0, right: 12, bottom: 8 };

function converted(pixels) {
  const frame = new YuvFrame(12, 8);
  frame.update(pixels, WHOLE);
  return frame;
}

Deno.test("colour bars have the values that BT.709 gives them", () => {
  const bars = [
    [[255, 255, 255], [235, 128, 128]],
    [[0, 0, 0], [16, 128, 128]],
    [[255, 255, 0], [219, 16, 138]],
    [[0, 255, 255], [188, 154, 16]],
    [[0, 255, 0], [173, 42, 26]],
    [[255, 0, 0], [63, 102, 240]],
    [[0, 0, 255], [32, 240, 118]],
  ];
  for (const [[r, g, b], expected] of bars) {
    const { bytes } = converted(new Int32Array(96).fill(r | g << 8 | b << 16 | 255 << 24));
    const planes = [bytes.subarray(0, 96), bytes.subarray(96, 120), bytes.subarray(120)];
    assertEquals(planes.map((plane) => [...new Set(plane)]), expected.map((value) => [value]));
  }
});

Deno.test("converting only a box that changed equals converting everything", () => {
  const next = seededGenerator(1);
  const noise = () => next() * 2 ** 24 | 255 << 24;
  const below = (limit) => Math.floor(next() * limit);
  const pixels = Int32Array.from({ length: 96 }, noise);
  const frame = converted(pixels);
  for (let i = 0; i < 200; i++) {
    const [left, top] = [below(12), below(8)];
    const [right, bottom] = [left + 1 + below(12 - left), top + 1 + below(8 - top)];
    for (let y = top; y < bottom; y++) for (let x = left; x < right; x++) pixels[12 * y + x] = noise();
    frame.update(pixels, { left, top, right, bottom });
    assertEquals(frame.bytes, converted(pixels).bytes);
  }
});
