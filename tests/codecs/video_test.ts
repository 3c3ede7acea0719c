import { assert, assertEquals, assertMatch, assertRejects, assertStringIncludes } from "@std/assert";
import { circle, rect, render, scene } from "shutterline";
import { assertWithin, folderWith, outcomeOf, pixelAt, runTask, sceneFile, startCli, until } from "../helpers.ts";
import { decodeFrames, ffmpeg, probe, testNeeding } from "../programs.ts";

const test = testNeeding("ffmpeg");

const film = (props) =>
  scene({
    width: 96,
    height: 64,
    duration: 0.4,
    background: "#008800",
    children: [circle({ x: 76, y: (t) => 160 * t, radius: 12, fill: "white" })],
    ...props,
  });
const halfClear = film({
  background: "transparent",
  children: [
    rect({ x: 16, y: 32, width: 32, height: 64, fill: "#008800" }),
    rect({ x: 48, y: 32, width: 32, height: 64, opacity: 0.4 }),
  ],
});

async function rendered(source, output, options) {
  const warnings = [];
  await render(source, { output, workers: 1, samples: 4, onWarning: (text) => warnings.push(text), ...options });
  return warnings;
}

function assertColor(image, x, y, expected, what) {
  pixelAt(image, x, y).forEach((level, i) => assertWithin(level, expected[i], 3, `${what} channel ${i}`));
}

test("every format has all the frames, the true duration, and #008800 within 3 levels", async () => {
  using folder = folderWith();
  const codecs = { mp4: "h264", webm: "vp9", mov: "prores", gif: "gif", apng: "apng" };
  for (const [extension, codec] of Object.entries(codecs)) {
    const path = folder.file(`a.${extension}`);
    assertEquals(await rendered(film(), path), []);
    const { video, format } = await probe(path);
    const frames = await decodeFrames(path);
    assertEquals([video.codec_name, frames.length], [codec, 12]);
    for (const frame of frames) assertColor(frame, 16, 32, [0, 0x88, 0, 255], extension);
    assertColor(frames[6], 76, 33, [255, 255, 255, 255], extension);
    if (extension === "gif" || extension === "apng") continue;
    assertWithin(Number(format.duration), 0.4, 0.002, `${extension} duration`);
    assertEquals([video.color_space, video.color_primaries, video.color_transfer], ["bt709", "bt709", "bt709"]);
  }
  const mp4 = new TextDecoder("latin1").decode(Deno.readFileSync(folder.file("a.mp4")));
  assert(mp4.indexOf("moov") < mp4.indexOf("mdat"), "the index comes first");
  assertEquals((await probe(folder.file("a.mp4"))).video.pix_fmt, "yuv420p");
  assertEquals((await probe(folder.file("a.mov"))).video.profile, "4444");
});

test("alpha is kept where the format has it, and flattened with a note elsewhere", async () => {
  using folder = folderWith();
  for (const extension of ["webm", "mov", "apng", "mp4", "gif"]) {
    const path = folder.file(`a.${extension}`);
    const warnings = await rendered(halfClear, path);
    const frame = (await decodeFrames(path)).at(-1);
    const keeps = !["mp4", "gif"].includes(extension);
    assertColor(frame, 12, 32, [0, 0x88, 0, 255], extension);
    assertColor(frame, 48, 32, keeps ? [255, 255, 255, 102] : [102, 102, 102, 255], extension);
    assertWithin(pixelAt(frame, 84, 32)[3], keeps ? 0 : 255, 1, extension);
    assertEquals(warnings.map((text) => text.includes("laid over black")), keeps ? [] : [true]);
  }
});

test("frames that are flattened, repeated or left as they are keep their order", async () => {
  using folder = folderWith();
  // Three frames each of opaque, half clear and opaque again.
  const opacity = (t) => t > 2.75 && t < 5.75 ? 0.4 : 1;
  const cover = rect({ x: 48, y: 32, width: 96, height: 64, fill: "white", opacity });
  const source = film({ fps: 1, duration: 9, background: "transparent", children: [cover] });
  await rendered(source, folder.file("a.mp4"), { shutter: 0 });
  const frames = await decodeFrames(folder.file("a.mp4"));
  assertEquals(frames.length, 9);
  for (const [i, frame] of frames.entries()) {
    const level = 255 * opacity(i);
    assertColor(frame, 48, 32, [level, level, level, 255], `frame ${i}`);
  }
});

test("an odd size is padded with its last row and column, only for H.264", async () => {
  using folder = folderWith();
  const odd = film({ width: 33, height: 21, children: [] });
  assertMatch((await rendered(odd, folder.file("a.mp4")))[0], /33×21 is padded to 34×22/);
  assertColor((await decodeFrames(folder.file("a.mp4")))[0], 33, 21, [0, 0x88, 0, 255], "the corner");
  for (const name of ["a.webm", "a.mov"]) {
    assertEquals(await rendered(odd, folder.file(name)), []);
    assertEquals((await probe(folder.file(name))).video.width, 33);
  }
});

test("frame rates are exact", async () => {
  using folder = folderWith();
  for (const [fps, ratio] of [[30000 / 1001, "30000/1001"], [29.97, "2997/100"], [12.5, "25/2"]]) {
    for (const name of ["a.mp4", "a.mov"]) {
      await rendered(film(), folder.file(name), { fps });
      assertEquals((await probe(folder.file(name))).video.avg_frame_rate, ratio);
    }
  }
});

test("a higher quality makes a larger file", async () => {
  using folder = folderWith();
  for (const name of ["a.mp4", "a.webm", "a.mov"]) {
    const sizeAt = (quality) =>
      rendered(film(), folder.file(name), { quality }).then(() => Deno.statSync(folder.file(name)).size);
    assert(await sizeAt(100) > await sizeAt(20), name);
  }
});

test("sound starts at the scene's time 0, and is cut or padded to the film", async () => {
  using folder = folderWith({ "noise.wav": "not a sound" });
  const audio = folder.file("-a tone: 1.wav");
  await ffmpeg("-f", "lavfi", "-i", "sine=duration=1", `file:${audio}`);
  for (const name of ["a.mp4", "a.webm", "a.mov"]) {
    // The second half of the tone, then half a second of nothing.
    await rendered(film({ duration: 2 }), folder.file(name), { audio, frames: [15, 44] });
    const bytes = await ffmpeg("-i", folder.file(name), ..."-ac 1 -ar 8000 -f s16le -".split(" "));
    const sound = new Int16Array(bytes.slice().buffer);
    const peak = (from, to) => Math.max(...sound.subarray(8000 * from, 8000 * to));
    assertWithin(sound.length / 8000, 1, 0.03, `${name} seconds`);
    assert(peak(0.1, 0.45) > 2000 && peak(0.55, 1) < 100, name);
    assertEquals((await probe(folder.file(name))).video.nb_read_frames, "30");
  }
  await assertRejects(
    () => rendered(film(), folder.file("b.mp4"), { audio: folder.file("noise.wav") }),
    Error,
    "noise.wav",
  );
  await assertRejects(() => rendered(film(), folder.file("b.gif"), { audio }), Error, "audio is for .mp4");
});

test("the render task may run ffmpeg", async () => {
  using folder = folderWith({ "a.ts": sceneFile("duration: 0.1") });
  assertEquals((await runTask(folder.path, "render", "a.ts", "-o", "./-y.mp4")).code, 0);
  assertEquals((await decodeFrames(folder.file("-y.mp4"))).length, 3);
});

test("an interrupted, killed or failed video never replaces a good file", async () => {
  const radius = "(t) => t > 0.3 && t < 0.5 && fails ? NaN : 9 + Math.sin(t)";
  const source = (fails) =>
    sceneFile(`duration: 9999, children: [s.circle({ radius: ${radius} })]`, `const fails = ${fails};`);
  using folder = folderWith({ "long.ts": source(false), "bad.ts": source(true), "a.mp4": "the good film" });
  const files = folder.list();
  const start = (name) => startCli(folder.path, ["render", name, "-o", "a.mp4"]);
  assertEquals([(await outcomeOf(start("bad.ts"))).code, folder.list()], [1, files]);
  for (const signal of ["SIGINT", "SIGKILL"]) {
    const child = start("long.ts");
    await until(() => folder.list().some((name) => name.startsWith(".a.mp4")));
    child.kill(signal);
    const { code } = await outcomeOf(child);
    if (signal === "SIGINT") assertEquals([code, folder.list()], [130, files]);
  }
  assertEquals(Deno.readTextFileSync(folder.file("a.mp4")), "the good film");
  await render(folder.file("long.ts"), { output: folder.file("a.mp4"), frames: [0, 1] });
  assertEquals(folder.list(), files);
});

Deno.test("a missing ffmpeg is reported before drawing, and a failing one with its last lines", async () => {
  using folder = folderWith({ "a.ts": sceneFile("duration: 9") });
  const run = () => outcomeOf(startCli(folder.path, ["render", "a.ts", "-o", "new/a.mp4"], { PATH: folder.path }));
  const missing = await run();
  assertEquals(
    missing.stderr,
    "error: writing .mp4 needs ffmpeg on PATH (apt install ffmpeg); .apng and .gif need nothing\n",
  );
  assertEquals([missing.code, folder.list()], [1, ["a.ts"]]);
  if (Deno.build.os === "windows") return;

  const script = '#!/bin/sh\ncase "$*" in *pipe:1) exec /bin/cat;; esac\necho "Out of luck" >&2\nexit 3\n';
  Deno.writeTextFileSync(folder.file("ffmpeg"), script, { mode: 0o755 });
  const failing = await run();
  assertStringIncludes(failing.stderr, "error: ffmpeg failed in writing .mp4 (exit code 3)\n    Out of luck");
  assertEquals([failing.code, folder.list("new")], [1, []]);
});
