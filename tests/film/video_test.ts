import { assert, assertEquals, assertRejects, assertStringIncludes, assertThrows } from "@std/assert";
import * as s from "shutterline";
import {
  assertAlike,
  assertWithin,
  EVERY_ENGINE,
  folderWith,
  outcomeOf,
  pixelAt,
  runTask,
  sceneFile,
  startCli,
  until,
} from "../helpers.ts";
import { ffmpeg, ffmpegStandIn, testNeeding } from "../programs.ts";
import { colorsOf, frameOf, small } from "./helpers.ts";

const test = testNeeding("ffmpeg");
const words = (text) => text.split(" ").filter(Boolean);

/** Encodes `count` pictures of 32 × 16 at 10 a second. `color(x, y, n)` gives their RGBA. */
async function encode(folder, name, count, color, options = "") {
  const bytes = new Uint8Array(4 * 32 * 16 * count);
  for (let i = 0; i < bytes.length / 4; i++) bytes.set(color(i % 32, i >> 5 & 15, i >> 9), 4 * i);
  await Deno.writeFile(folder.file("raw"), bytes);
  await ffmpeg(
    ...words("-y -f rawvideo -pix_fmt rgba -s 32x16 -r 10 -i"),
    folder.file("raw"),
    ...words(options),
    `file:${folder.file(name)}`,
  );
  return await s.loadVideo(folder.file(name));
}

/** Picture n has n in its greys: one digit in base 10 on each half. */
const numbered = (x, _, n) => [...Array(3).fill(20 + 24 * (x < 16 ? Math.floor(n / 10) : n % 10)), 255];
const digit = (image, x) => Math.round((pixelAt(image, x, 16)[1] - 20) / 24);
const numberIn = (image) => 10 * digit(image, 6) + digit(image, 26);
const showing = (source, props, more) => small({ children: [s.video({ source, x: 16, y: 16, ...props })], ...more });
const upTo = (count) => Array.from({ length: count }, (_, i) => i);
const numbersIn = async (film, options) =>
  (await Array.fromAsync(s.renderFrames(film, { workers: 1, ...options }))).map(numberIn);

const H264 = "-pix_fmt yuv420p -c:v libx264 -crf 12 -g 12 -x264-params b-adapt=0:bframes=3:scenecut=0";

test("the picture is the right one, in order and after a seek, in every container", async () => {
  using folder = folderWith();
  const kinds = {
    "b.mp4": H264,
    "open.mkv": `${H264}:open-gop=1`,
    "late.ts": `${H264} -output_ts_offset 7`,
    "late.mkv": `${H264} -output_ts_offset 3.5`,
    "untimed.avi": H264,
    "a.webm": "-pix_fmt yuv420p -g 12 -crf 10 -b:v 0",
    "a.gif": "-pix_fmt gray",
  };
  for (const [name, options] of Object.entries(kinds)) {
    const source = await encode(folder, name, 40, numbered, options);
    assertEquals({ ...source }, { width: 32, height: 16, fps: 10, duration: 4 }, name);
    assertEquals(await numbersIn(showing(source)), upTo(40), name);
    for (const frame of [11, 24, 39]) assertEquals(numberIn(await frameOf(showing(source), frame)), frame, name);
  }
});

test("timing, reversal, other rates and two copies at once all go by timestamp", async () => {
  using folder = folderWith();
  const source = await encode(folder, "a.mp4", 40, numbered, H264);
  assertEquals(await numbersIn(showing(source, { offset: 3, speed: 3, loop: true }, { duration: 0.6 })), [
    30,
    33,
    36,
    39,
    2,
    5,
  ]);
  assertEquals(await numbersIn(showing(source, { start: 0.2, offset: 3.8, hold: true }, { duration: 0.6 })), [
    38,
    38,
    38,
    39,
    39,
    39,
  ]);
  assertEquals(await numbersIn(showing(source, {}, { duration: 0.3 }), { fps: 25, shutter: 360 }), [
    0,
    0,
    0,
    1,
    1,
    2,
    2,
    2,
  ]);
  const backwards = small({ duration: 4, children: [s.embed(showing(source), { time: (t) => 3.9 - t })] });
  assertEquals(await numbersIn(backwards, { workers: 2 }), upTo(40).reverse());
  const children = [s.video({ source, x: 16, y: 16, offset: 2 }), s.video({ source, x: 32, y: 16, scale: [-1, 1] })];
  assertEquals(await numbersIn(small({ duration: 0.3, children })), [20, 21, 22]);
});

test("a varying rate and an edit list are followed", async () => {
  using folder = folderWith();
  const varying = await encode(folder, "v.mkv", 10, numbered, `${H264} -vf select=not(between(n\\,3\\,6))`);
  assertEquals(await numbersIn(showing(varying)), [0, 1, 2, 2, 2, 2, 2, 7, 8, 9]);
  await encode(folder, "a.mp4", 40, numbered, H264);
  await ffmpeg("-ss", "1.5", "-i", folder.file("a.mp4"), "-c", "copy", folder.file("cut.mp4"));
  const cut = await s.loadVideo(folder.file("cut.mp4"));
  assertEquals(await numbersIn(showing(cut)), upTo(40).slice(15));
  assertEquals(numberIn(await frameOf(showing(cut), 20)), 35);
});

test("colours are right in BT.601 and BT.709, in both ranges and at any depth", async () => {
  using folder = folderWith();
  const color = [200, 40, 90, 255];
  for (const [matrix, tag] of [["bt601", "smpte170m"], ["bt709", "bt709"]]) {
    for (const range of ["tv", "pc"]) {
      for (const format of ["yuv420p", "yuv444p10le"]) {
        const filter = `scale=out_color_matrix=${matrix}:out_range=${range}:flags=accurate_rnd,format=${format}`;
        const name = `${matrix}-${range}-${format}.mkv`;
        const source = await encode(
          folder,
          name,
          1,
          () => color,
          `-vf ${filter} -colorspace ${tag} -color_range ${range} -c:v ffv1`,
        );
        (await colorsOf(showing(source)))[0].forEach((level, i) => assertWithin(level, color[i], 2, name));
      }
    }
  }
});

test("alpha is kept from WebM, ProRes 4444, GIF and APNG", async () => {
  using folder = folderWith();
  const kinds = {
    "a.webm": "-c:v libvpx-vp9 -pix_fmt yuva420p",
    "a.mov": "-c:v prores_ks -profile:v 4444 -pix_fmt yuva444p10le",
    "a.gif": "-vf split[a][b];[a]palettegen[p];[b][p]paletteuse",
    "a.apng": "",
  };
  for (const [name, options] of Object.entries(kinds)) {
    const source = await encode(folder, name, 3, (x, _, n) => [255, 255, 250 + n, x < 16 ? 255 : 0], options);
    const image = await frameOf(showing(source, {}, { background: "blue" }), 1);
    assertWithin(pixelAt(image, 6, 16)[0], 255, 3, name);
    assertWithin(pixelAt(image, 26, 16)[0], 0, 3, name);
  }
});

test("a rotation tag and pixels that are not square are obeyed", async () => {
  using folder = folderWith();
  const wide = await encode(
    folder,
    "a.mp4",
    2,
    (x) => x < 16 ? [255, 255, 255, 255] : [0, 0, 0, 255],
    `${H264} -vf setsar=2`,
  );
  assertEquals([wide.width, wide.height, s.bounds(s.video({ source: wide })).width], [64, 16, 64]);
  // The track's matrix is set to a quarter turn clockwise, as a phone sets it.
  const bytes = await Deno.readFile(folder.file("a.mp4"));
  const view = new DataView(bytes.buffer);
  const matrix = String.fromCharCode(...bytes).indexOf("tkhd") + 44;
  [0, 1, 0, -1, 0].forEach((value, i) => view.setInt32(matrix + 4 * i, value << 16));
  await Deno.writeFile(folder.file("turned.mp4"), bytes);
  const turned = await s.loadVideo(folder.file("turned.mp4"));
  assertEquals([turned.width, turned.height], [16, 64]);
  const image = await frameOf(showing(turned), 0);
  assertEquals([4, 28].map((y) => pixelAt(image, 16, y)[0] > 128), [true, false]);
});

test("a video draws as its picture does as an image, in every engine and under effects", async () => {
  using folder = folderWith();
  const color = (x, y, n) => [8 * x, 16 * y, 90 * n + (x ^ y) % 2 * 50, 255];
  const source = await encode(folder, "a.apng", 2, color);
  const data = Uint8Array.from(upTo(512).flatMap((i) => color(i % 32, i >> 5, 1)));
  for (const props of [{ rotation: (t) => 300 * t, scale: 0.4 }, { blur: 1, opacity: 0.5 }, { x: (t) => 160 * t }]) {
    const still = small({
      duration: 1,
      children: [s.image({ source: { width: 32, height: 16, data }, x: 16, y: 16, ...props })],
    });
    for (const options of EVERY_ENGINE) {
      assertAlike(await frameOf(showing(source, props), 1, options), await frameOf(still, 1, options));
    }
  }
});

test("a video's sound joins the mix, in step", async () => {
  using folder = folderWith();
  const tone = "-f lavfi -i aevalsrc=0.5*sin(2*PI*900*t)*gte(t\\,0.5):d=1:s=48000";
  const source = await encode(folder, "a.mkv", 10, numbered, `${tone} ${H264} -c:a flac -output_ts_offset 2`);
  await s.render(showing(source, { start: 0.2, volume: 0.5 }), { output: folder.file("a.wav"), workers: 1 });
  const heard = await s.loadSound(folder.file("a.wav"));
  assertEquals([heard.duration, heard.level(0.68)], [1.2, 0]);
  assertWithin(heard.level(0.72), 0.25 * Math.SQRT1_2, 0.003);
});

test("an edited clip is not resumed", async () => {
  using folder = folderWith();
  const skipped = async (level) => {
    const source = await encode(folder, "a.mp4", 2, () => [level, 0, 0, 255], H264);
    return (await s.render(showing(source), { output: folder.file("out/%d.png"), resume: true, workers: 1 })).skipped;
  };
  assertEquals([await skipped(50), await skipped(50), await skipped(90)], [0, 2, 0]);
});

test("a bad file is refused by name", async () => {
  using folder = folderWith({ "text.mp4": "not a film", "empty.mp4": "" });
  const noise = (x, y, n) => [x * y * 37 + n * 91 & 255, x * 53 + y * n * 17 & 255, 0, 255];
  for (const [name, options] of [["end.mp4", ""], ["start.mp4", "-movflags faststart"], ["a.mkv", ""]]) {
    await encode(folder, name, 40, noise, `${H264} ${options}`);
    const bytes = await Deno.readFile(folder.file(name));
    await Deno.writeFile(folder.file(`cut-${name}`), bytes.subarray(0, bytes.length * 0.7));
    await assertRejects(() => s.loadVideo(folder.file(`cut-${name}`)), Error, `cut-${name}: it is`);
  }
  for (const name of ["text.mp4", "empty.mp4", "missing.mp4"]) {
    await assertRejects(() => s.loadVideo(folder.file(name)), Error, name);
  }
  const bytes = await Deno.readFile(folder.file("end.mp4"));
  await Deno.writeFile(folder.file("hole.mp4"), bytes.fill(0, bytes.length / 2, bytes.length / 2 + 1500));
  await assertRejects(async () => numbersIn(showing(await s.loadVideo(folder.file("hole.mp4")))), Error, "hole.mp4: ");
  assertThrows(() => s.video({ source: "a.mp4" }), Error, "use await loadVideo");
  await assertRejects(() => s.loadImage(folder.file("end.mp4")), Error, "loadVideo");
});

const playing = (name) =>
  sceneFile(
    "fps: 10, children: [s.video({ source, x: 16, y: 16 })]",
    `const source = await s.loadVideo(${JSON.stringify(name)});`,
  );

test("any name is a file's, under the render task's permissions; with no ffmpeg the error names it", async () => {
  const name = "-i concat:a|b %d.mp4";
  using folder = folderWith({ "a.ts": playing(name) });
  await encode(folder, name, 5, numbered, H264);
  assertEquals((await runTask(folder.path, "render", "a.ts", "--frames", "3", "-o", "a.png")).code, 0);
  assertEquals(numberIn(await s.loadImage(folder.file("a.png"))), 3);
  const { stderr } = await outcomeOf(startCli(folder.path, ["render", "a.ts", "-o", "b.png"], { PATH: "" }));
  assertStringIncludes(stderr, `${name} needs ffmpeg`);
});

test("a render in order starts one decoder, and leaves none behind", async () => {
  using folder = folderWith({ "a.ts": playing("a.mp4") });
  await encode(folder, "a.mp4", 99, numbered, `${H264} -s 640x320`);
  const env = ffmpegStandIn(folder, `case "$*" in *rawvideo*) echo $$ >> pids;; esac; exec ffmpeg "$@"`);
  const args = words("render a.ts --frames 20-70 --workers 1 -o out/%d.png");
  assertEquals((await outcomeOf(startCli(folder.path, args, env))).code, 0);
  const pids = (await Deno.readTextFile(folder.file("pids"))).trim().split("\n");
  assertEquals(pids.length, 1);
  const stateOf = async (pid) => await Deno.readTextFile(`/proc/${pid}/stat`).catch(() => ") Z");
  await until(async () => (await stateOf(pids[0])).includes(") Z"), 3);
  assert(await Deno.stat(folder.file("out/70.png")));
});
