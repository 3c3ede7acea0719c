import { assert, assertEquals, assertMatch } from "@std/assert";
import { GifReader } from "omggif";
import { circle, linearGradient, rect, render, renderFrames, scene } from "shutterline";
import { splitChunks } from "../../lib/codecs/images/png_chunks.ts";
import { assertAlike, assertWithin, folderWith, pixelAt } from "../helpers.ts";
import { decodeFrames, testNeeding } from "../programs.ts";

const OPTIONS = { workers: 1, samples: 16, onWarning() {} };

/** A dot that crosses a picture of thousands of colours, and then rests. */
const crossing = (props) =>
  scene({
    width: 128,
    height: 96,
    duration: 0.5,
    children: [
      rect({
        x: 64,
        y: 48,
        width: 128,
        height: 96,
        fill: linearGradient({ from: [-64, 0], to: [64, 0], stops: [[0, "navy"], [1, "orange"]] }),
      }),
      rect({
        x: 64,
        y: 48,
        width: 128,
        height: 96,
        fill: linearGradient({ from: [0, -48], to: [0, 48], stops: [[0, "#0f00"], [1, "#0f08"]] }),
      }),
      circle({ x: (t) => 20 + 300 * Math.min(t, 0.3), y: 40, radius: 8, fill: "white" }),
    ],
    ...props,
  });

async function bytesOf(source, name, options) {
  using folder = folderWith();
  await render(source, { ...OPTIONS, output: folder.file(name), ...options });
  return Deno.readFileSync(folder.file(name));
}

function playGif(bytes) {
  const reader = new GifReader(bytes);
  const { width, height } = reader;
  const data = new Uint8Array(4 * width * height);
  return Array.from({ length: reader.numFrames() }, (_, i) => {
    reader.decodeAndBlitFrameRGBA(i, data);
    return { info: reader.frameInfo(i), width, height, data: data.slice() };
  });
}

testNeeding("ffmpeg")("an APNG decodes to exactly the frames", async () => {
  const fading = [circle({ x: (t) => 99 * t, y: 9, radius: 7, opacity: (t) => 1 - t })];
  for (const source of [crossing(), crossing({ background: "transparent", children: fading })]) {
    using folder = folderWith({ "a.apng": await bytesOf(source, "a.apng", { workers: 2 }) });
    const decoded = await decodeFrames(folder.file("a.apng"));
    const drawn = await Array.fromAsync(renderFrames(source, OPTIONS));
    assertEquals(decoded.length, 15);
    decoded.forEach((frame, i) => assertAlike(frame, drawn[i]));
  }
});

Deno.test("an APNG stores only what changed, at the exact rate", async () => {
  const chunks = splitChunks(await bytesOf(crossing(), "a.apng", { fps: 30000 / 1001 }));
  const controls = chunks.filter(([type]) => type === "fcTL").map(([, bytes]) => new DataView(bytes.slice().buffer));
  const sizes = controls.map((view) => [view.getUint32(4), view.getUint32(8)]);
  assertEquals([sizes.length, sizes[0], sizes.at(-1)], [15, [128, 96], [1, 1]]);
  assert(sizes.slice(1).every(([width, height]) => width <= 33 && height <= 16));
  assertEquals([controls[3].getUint16(20), controls[3].getUint16(22)], [1001, 30000]);
});

Deno.test("a GIF is true to the picture on average, and still where the picture is", async () => {
  const bytes = await bytesOf(crossing(), "a.gif");
  const frames = playGif(bytes);
  const drawn = (await Array.fromAsync(renderFrames(crossing(), OPTIONS))).at(-1);
  const blockMean = (image, left, top, channel) =>
    Array.from({ length: 64 }, (_, i) => pixelAt(image, left + i % 8, top + (i >> 3))[channel]).reduce((a, b) =>
      a + b
    ) / 64;
  for (let block = 0; block < 16 * 12 * 3; block++) {
    const place = [8 * (block % 16), 8 * (Math.floor(block / 16) % 12), Math.floor(block / 192)];
    assertWithin(blockMean(frames.at(-1), ...place), blockMean(drawn, ...place), 5, `block ${place}`);
  }
  assert(frames.slice(1).every(({ info }) => info.width <= 33 && info.height <= 16));
  // A sharp dot brings no new colours, so where it has passed the pattern is just what it was.
  const sharp = playGif(await bytesOf(crossing(), "a.gif", { samples: 1 }));
  for (let x = 40; x < 90; x++) assertEquals(pixelAt(sharp.at(-1), x, 40), pixelAt(sharp[0], x, 40));
  assertEquals(await bytesOf(crossing(), "a.gif", { workers: 2 }), bytes);
});

Deno.test("a GIF takes new colours when the picture does", async () => {
  const background = (t) => t < 0.1 ? "#008800" : "#d1495b";
  const frames = playGif(await bytesOf(scene({ width: 8, height: 8, duration: 0.2, background }), "a.gif"));
  assertEquals([pixelAt(frames[0], 4, 4), pixelAt(frames[5], 4, 4)], [[0, 0x88, 0, 255], [0xd1, 0x49, 0x5b, 255]]);
});

Deno.test("a GIF's delays add up to the duration, and above 50 fps it says that it drops frames", async () => {
  const source = scene({ width: 8, height: 8, duration: 1.25, background: (t) => `rgb(${200 * t} 0 0)` });
  for (const fps of [12, 24, 30000 / 1001, 50, 60, 144]) {
    const warnings = [];
    const options = { fps, shutter: 0, onWarning: (text) => warnings.push(text) };
    const frames = playGif(await bytesOf(source, "a.gif", options));
    const count = Math.ceil(1.25 * fps);
    let elapsed = 0;
    for (const frame of frames) {
      assert(frame.info.delay >= 2);
      assertWithin(pixelAt(frame, 0, 0)[0] / 200, elapsed / 100, 0.012, "the time shown");
      elapsed += frame.info.delay;
    }
    assertEquals(elapsed, Math.round(100 * count / fps));
    if (fps <= 50) assertEquals([frames.length, warnings], [count, []]);
    else assertMatch(warnings.join(), new RegExp(`${count - frames.length} of ${count} frames are dropped`));
  }
});
