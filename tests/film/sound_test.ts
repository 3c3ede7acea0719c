import { assert, assertEquals, assertRejects, assertStringIncludes, assertThrows } from "@std/assert";
import * as s from "shutterline";
import { assertWithin, folderWith, outcomeOf, runCli, sceneFile, startCli } from "../helpers.ts";
import { ffmpeg, probe, testNeeding } from "../programs.ts";
import { RATE, sampled, samplesOf, sine, small, wavOf } from "./helpers.ts";

const STEP = 2 ** -15;
const steady = (level, duration) => s.synthesize(() => level, { duration });
const ramp = s.synthesize((t) => t, { duration: 1 });

async function mixOf(film, options = {}) {
  using folder = folderWith();
  const warnings = [];
  await s.render(film, {
    output: folder.file("a.wav"),
    workers: 1,
    onWarning: (text) => warnings.push(text),
    ...options,
  });
  const [left, right] = samplesOf(folder.file("a.wav"));
  return { left, right, warnings };
}

function assertFollows(samples, wave, tolerance = STEP, margin = 0) {
  for (let i = margin; i < samples.length - margin; i++) {
    if (Math.abs(samples[i] - wave(i / RATE, i)) > tolerance) {
      assertWithin(samples[i], wave(i / RATE, i), tolerance, `sample ${i}`);
    }
  }
}

async function loaded(bytes) {
  using folder = folderWith({ "a.wav": bytes });
  return await s.loadSound(folder.file("a.wav"));
}

Deno.test("sounds add up, start on their sample, and a mono one is whole in both channels", async () => {
  const pair = s.synthesize(() => [0.1, -0.1], { duration: 0.2 });
  const children = [s.sound({ source: steady(0.5, 0.1), start: 0.05, volume: 0.5 }), s.sound({ source: pair })];
  const { left, right } = await mixOf(small({ children }));
  assertEquals(left.length, 0.2 * RATE);
  assertFollows(left, (_, i) => 0.1 + (i >= 2400 && i < 7200 ? 0.25 : 0));
  assertFollows(right, (_, i) => -0.1 + (i >= 2400 && i < 7200 ? 0.25 : 0));
});

Deno.test("a recording is copied sample for sample through nested offsets and loops", async () => {
  const noise = Array.from({ length: 4800 }, (_, i) => (i * 7919 % 2001 - 1000) * STEP);
  const inner = small({
    duration: 1,
    children: [s.sound({ source: await loaded(wavOf([noise])), start: 0.02, loop: true })],
  });
  const { left } = await mixOf(small({ children: [s.embed(inner, { start: 0.1, offset: 0.05, duration: 0.3 })] }));
  assertFollows(left, (_, i) => i < 4800 ? 0 : noise[(i - 4800 + 1440) % 4800], 0);
});

Deno.test("speeds multiply, and raise the pitch", async () => {
  const source = await loaded(wavOf([sampled(1, sine(440, 0.5), 44_100)], { rate: 44_100 }));
  const inner = small({ children: [s.sound({ source, speed: 1.25 })] });
  assertFollows((await mixOf(small({ children: [s.embed(inner, { speed: 2 })] }))).left, sine(1100, 0.5), 1e-3, 200);
});

Deno.test("play starts a sound at its place in a timeline, and a sequence moves it", async () => {
  const shot = small({ duration: 0.3, timeline: s.chain(s.wait(0.1), s.play(ramp, { volume: 0.5 })) });
  const { left } = await mixOf(s.sequence([small({ duration: 0.2 }), shot, small({ duration: 0.1 })]));
  assertFollows(left, (t, i) => i < 14_400 || i >= 24_000 ? 0 : (t - 0.3) / 2);
});

Deno.test("an embed that is given a time is silent", async () => {
  const shot = small({ children: [s.sound({ source: ramp })] });
  const { left, warnings } = await mixOf(small({ duration: 0.2, children: [s.embed(shot, { time: (t) => t })] }));
  assertFollows(left, () => 0);
  assertStringIncludes(warnings[0], "silent");
});

Deno.test("fades are straight, and a jump in volume does not click", async () => {
  const source = steady(0.8, 0.5);
  const faded = await mixOf(small({ children: [s.sound({ source, fadeIn: 0.1, fadeOut: 0.2 })] }));
  assertFollows(faded.left, (t) => 0.8 * Math.min(1, t / 0.1, (0.5 - t) / 0.2));
  const { left } = await mixOf(small({ children: [s.sound({ source, volume: (t) => t < 0.25 ? 1 : 0 })] }));
  assertFollows(left, (_, i) => left[Math.max(0, i - 1)], 0.005);
  assertWithin(left[11_000] - left[13_000], 0.8, STEP);
});

Deno.test("a mix that clips says when", async () => {
  const loud = steady(0.7, 1);
  const { left, warnings } = await mixOf(
    small({ children: [s.sound({ source: loud }), s.sound({ source: loud, start: 0.4 })] }),
  );
  assertEquals(warnings.length, 1);
  assertStringIncludes(warnings[0], "clips at 0.40 s");
  assertWithin(left[24_000], 1, STEP);
});

Deno.test("a range of frames has its own stretch of the mix", async () => {
  const film = small({ children: [s.sound({ source: ramp, speed: 1.1, volume: (t) => Math.cos(9 * t) })] });
  assertEquals((await mixOf(film, { frames: [3, 5] })).left, (await mixOf(film)).left.slice(14_400, 28_800));
});

Deno.test("a format without sound says so once", async () => {
  using folder = folderWith();
  const warnings = [];
  const film = small({ children: [s.sound({ source: ramp })] });
  await s.render(film, { output: folder.file("a.gif"), workers: 1, onWarning: (text) => warnings.push(text) });
  assertEquals(warnings.map((text) => text.split(",")[0]), [".gif has no sound"]);
});

Deno.test("every kind of PCM WAV is read, and --audio repeats, with no ffmpeg", async () => {
  const kinds = [{ bits: 8 }, { bits: 16 }, { bits: 24 }, { bits: 32 }, { bits: 32, float: true }, {
    bits: 64,
    float: true,
  }];
  const files = kinds.map((
    kind,
    i,
  ) => [`${i}.wav`, wavOf([sampled(0.1, () => 1 / 8), sampled(0.1, () => -1 / 16)], kind)]);
  using folder = folderWith({ ...Object.fromEntries(files), "a.ts": sceneFile("duration: 0.2") });
  const args = ["render", "a.ts", "-o", "mix.wav", ...files.flatMap(([name]) => ["--audio", name])];
  assertEquals((await outcomeOf(startCli(folder.path, args, { PATH: "" }))).code, 0);
  const [left, right] = samplesOf(folder.file("mix.wav"));
  assertFollows(left, (_, i) => i < 4800 ? 6 / 8 : 0);
  assertFollows(right, (_, i) => i < 4800 ? -6 / 16 : 0);
});

Deno.test("each row of a batch has its own sound, and a silent format is mentioned once", async () => {
  using folder = folderWith({
    "rows.csv": "name,level\na,0.25\nb,0.5\n",
    "a.ts": `import * as s from "shutterline";
      export const params = { name: "", level: 0 };
      export default ({ level }) =>
        s.scene({ width: 8, height: 8, children: [s.sound({ source: s.synthesize(() => level, { duration: 0.1 }) })] });`,
  });
  await runCli(folder.path, "batch", "a.ts", "--data", "rows.csv", "-o", "{name}.wav");
  assertEquals(["a", "b"].map((name) => samplesOf(folder.file(`${name}.wav`))[0][100]), [0.25, 0.5]);
  const { stderr } = await runCli(folder.path, "batch", "a.ts", "--data", "rows.csv", "-o", "{name}.gif");
  assertEquals(stderr.match(/has no sound/g).length, 1);
});

Deno.test("a changed sound is not resumed", async () => {
  using folder = folderWith();
  const skipped = async (level) => {
    const film = small({ children: [s.sound({ source: steady(level, 0.2) })] });
    return (await s.render(film, { output: folder.file("a.wav"), resume: true, workers: 1 })).skipped;
  };
  assertEquals([await skipped(0.1), await skipped(0.1), await skipped(0.2)], [0, 2, 0]);
});

Deno.test("level is the RMS of a thirtieth of a second, and is smooth", () => {
  const tone = s.synthesize((t) => t < 0.5 ? sine(900)(t) : 0, { duration: 1 });
  assertWithin(tone.level(0.25), Math.SQRT1_2, 0.002);
  assertWithin(tone.level(0.5), 0.5, 0.005);
  assertEquals([tone.level(0.6), tone.level(-1), tone.level(7)], [0, 0, 0]);
  for (let t = 0.45; t < 0.51; t += 1e-4) assertWithin(tone.level(t + 1e-4), tone.level(t), 0.005);
});

Deno.test("a tone shows in its own band of the spectrum", () => {
  for (const band of [2, 5, 9, 15]) {
    const pitch = 40 * 400 ** ((band + 0.5) / 16);
    const levels = s.synthesize(sine(pitch), { duration: 1 }).spectrum(0.5, 16);
    assertEquals(levels.indexOf(Math.max(...levels)), band);
    assertWithin(Math.hypot(...levels), Math.SQRT1_2, 0.03);
  }
});

Deno.test("bad sound is refused", async () => {
  const whole = wavOf([sampled(0.1, sine(440, 0.5))]);
  await assertRejects(() => loaded(whole.subarray(0, 4844)), Error, "a.wav: it is cut short: it holds 0.05 s of 0.1 s");
  await assertRejects(() => loaded(whole.subarray(0, 30)), Error, "a.wav: it is cut short");
  await assertRejects(() => s.loadSound("missing.wav"), Error, "missing.wav");
  assertThrows(() => s.sound({ source: "a.wav" }), Error, "use await loadSound");
  const late = small({ duration: 1, children: () => [s.sound({ source: ramp })] });
  await assertRejects(() => s.renderFrame(late, { workers: 1 }), Error, "constant list");
  const broken = s.synthesize((t) => t < 0.1 ? 0 : NaN, { duration: 1 });
  await assertRejects(() => mixOf(small({ children: [s.sound({ source: broken })] })), Error, "t = 0.1 s");
});

testNeeding("ffmpeg")("compressed sound is read, and a film carries the mix", async () => {
  using folder = folderWith({ "a.wav": wavOf([sampled(0.5, sine(440, 0.5))]) });
  await ffmpeg("-i", folder.file("a.wav"), folder.file("a.flac"));
  const film = small({
    duration: 1,
    children: [s.sound({ source: await s.loadSound(folder.file("a.flac")), start: 0.3 })],
  });
  for (const name of ["a.mp4", "a.webm", "a.mov"]) {
    await s.render(film, { output: folder.file(name), workers: 1 });
    assert((await probe(folder.file(name))).audio);
    const heard = await s.loadSound(folder.file(name));
    [0, 0.354, 0.354, 0].forEach((level, i) =>
      assertWithin(heard.level([0.25, 0.35, 0.75, 0.85][i]), level, 0.02, name)
    );
  }
});
