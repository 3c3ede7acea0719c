import { assert, assertEquals, assertRejects } from "@std/assert";
import { join } from "@std/path";
import { circle, raster, render, renderFrames, scene } from "shutterline";
import { OutputFolder } from "../../lib/output/folder.ts";
import { ResumeRecord } from "../../lib/output/resume_record.ts";
import { temporaryName } from "../../lib/support/files.ts";
import { VERSION } from "../../lib/support/version.ts";
import {
  assertAlike,
  contentsOf,
  folderWith,
  outcomeOf,
  ROOT,
  runCli,
  sceneFile,
  startCli,
  until,
} from "../helpers.ts";

const RECORD = ".shutterline-resume.jsonl";

/** Three seconds at 4 fps, whose last second depends on `ending`. */
const clip = (ending, comment = "") =>
  sceneFile(
    `fps: 4, duration: 3, children: [s.circle({ x: (t) => 9 * t, y: 9, radius: (t) => t < 2 ? 5 : ${ending} })]`,
    comment,
  );

async function drawnOn(folder, options) {
  const summary = await render(folder.file("a.ts"), {
    output: folder.file("out", "%02d.png"),
    resume: true,
    ...options,
  });
  return summary.frames - summary.skipped;
}

Deno.test("a kill in mid-sequence and --resume give the bytes of an undisturbed run", async () => {
  using folder = folderWith({
    "a.ts": sceneFile("duration: 20, children: [s.star({ x: 16, y: 16, radius: 15, rotation: (t) => 7 * t })]"),
  });
  Deno.mkdirSync(folder.file("killed"));
  const child = startCli(folder.path, ["render", "a.ts", "-o", "killed/%d.png"]);
  await until(() => folder.list("killed").length > 20);
  child.kill("SIGKILL");
  await outcomeOf(child);
  Deno.writeTextFileSync(folder.file("killed", RECORD), '{"version":1,"fi', { append: true });
  Deno.writeTextFileSync(folder.file("killed", ".599.png.0123abcd.tmp"), "half a frame");

  const { skipped } = JSON.parse(
    (await runCli(folder.path, "render", "a.ts", "-o", "killed/%d.png", "--resume", "--json")).stdout,
  );
  assert(skipped >= 15 && skipped < 600, `${skipped} were kept`);
  await render(folder.file("a.ts"), { output: folder.file("calm", "%d.png"), workers: 1 });
  assertEquals(contentsOf(folder.file("killed")), contentsOf(folder.file("calm")));
});

Deno.test("tidying spares a frame that another machine is writing, however long its name", async () => {
  for (const stem of ["short", "long".repeat(20)]) {
    using folder = folderWith({});
    const [done, writing] = [0, 1].map((frame) => folder.file(`${stem}${frame}.png`));
    const temporary = temporaryName(writing);
    const output = new OutputFolder(folder.path);
    Deno.writeTextFileSync(temporary, "half a frame");
    output.finish([done]);
    await output.tidy(false);
    assertEquals(Deno.readTextFileSync(temporary), "half a frame");

    output.finish([writing]);
    await output.tidy(true);
    assertEquals([...Deno.readDirSync(folder.path)], []);
  }
});

Deno.test("resume draws again what an edit changes, and nothing else", async () => {
  using folder = folderWith({ "a.ts": clip(6) });
  assertEquals(await drawnOn(folder, { resume: false }), 12);
  Deno.writeTextFileSync(folder.file("a.ts"), clip("2 * 3", "// Other words, the same picture."));
  assertEquals(await drawnOn(folder, { shard: "samples" }), 0);
  Deno.writeTextFileSync(folder.file("a.ts"), clip(7));
  assertEquals(await drawnOn(folder, { shard: "samples" }), 4);
  assertEquals(await drawnOn(folder, { workers: 1 }), 0);
  assertEquals(await drawnOn(folder, { resume: false }), 12);
  for (const change of [{ averaging: "srgb" }, { samples: 65 }, { shutter: 90 }, { scale: 2 }, { filter: "tent" }]) {
    assertEquals(await drawnOn(folder, { ...change, workers: 1 }), 12, Object.keys(change)[0]);
    await drawnOn(folder, { workers: 1 });
  }
});

Deno.test("resume draws again a file that is cut short, altered or gone", async () => {
  using folder = folderWith({ "a.ts": clip(6) });
  await drawnOn(folder);
  const good = contentsOf(folder.file("out"));
  Deno.truncateSync(folder.file("out", "01.png"), 60);
  Deno.copyFileSync(folder.file("out", "03.png"), folder.file("out", "04.png"));
  Deno.removeSync(folder.file("out", "09.png"));
  assertEquals([await drawnOn(folder), contentsOf(folder.file("out"))], [3, good]);
});

Deno.test("resume notices a changed asset", async () => {
  const preamble = 'const source = await s.loadImage(new URL("dot.png", import.meta.url));';
  using folder = folderWith({
    "a.ts": sceneFile("duration: 0.1, children: [s.image({ source, x: 9, y: 9 })]", preamble),
  });
  const drawnWith = async (level) => {
    await raster.saveImage({ width: 1, height: 1, data: Uint8Array.of(level, 0, 0, 255) }, folder.file("dot.png"));
    return await drawnOn(folder);
  };
  assertEquals([await drawnWith(200), await drawnWith(200), await drawnWith(201)], [3, 0, 3]);
});

Deno.test("resume notices a changed material", async () => {
  const preamble = 'const geometry = await s.loadObj(new URL("a.obj", import.meta.url));';
  using folder = folderWith({
    "a.ts": sceneFile("duration: 0.1, children: [s.view3d({ children: [s.mesh({ geometry })] })]", preamble),
    "a.obj": "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl paint\nf 1 2 3",
  });
  const drawnWith = (level) => {
    Deno.writeTextFileSync(folder.file("a.mtl"), `newmtl paint\nKd ${level} 0 0`);
    return drawnOn(folder);
  };
  assertEquals([await drawnWith(0.5), await drawnWith(0.5), await drawnWith(0.6)], [3, 0, 3]);
});

Deno.test("resume keeps a finished film until one of its frames changes", async () => {
  using folder = folderWith({ "a.ts": clip(6) });
  const output = folder.file("a.gif");
  assertEquals([await drawnOn(folder, { output }), await drawnOn(folder, { output })], [12, 0]);
  Deno.writeTextFileSync(folder.file("a.ts"), clip(7));
  assertEquals(await drawnOn(folder, { output }), 12);
});

Deno.test("a version 1 record is read, and lines of later versions are kept", async () => {
  using folder = folderWith({ "a.ts": clip(6) });
  await drawnOn(folder, { frames: 0 });
  const { fingerprint } = JSON.parse(Deno.readTextFileSync(folder.file("out", RECORD)));
  // The SHA-256 of "abc", from the standard.
  const sha256 = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
  const lines =
    `{"version":9,"file":"00.png"}\n{"version":1,"file":"00.png","fingerprint":"${fingerprint}","sha256":"${sha256}"}\n`;
  Deno.writeTextFileSync(folder.file("out", "00.png"), "abc");
  Deno.writeTextFileSync(folder.file("out", RECORD), lines);
  assertEquals([await drawnOn(folder, { frames: 0 }), Deno.readTextFileSync(folder.file("out", RECORD))], [0, lines]);
});

// Release 0.1.0 wrote this folder from the scene in it. It stands for users' folders, so never write it again.
const RELEASED = join(ROOT, "tests", "output", "fixtures", "release_0.1.0");

Deno.test("a record written by release 0.1.0 opens whole", async () => {
  const record = new ResumeRecord(RELEASED);
  const fingerprints = await Promise.all(
    [0, 1, 2].map((frame) => record.fingerprintOf(join(RELEASED, `${frame}.png`))),
  );
  assertEquals(fingerprints, ["f2777848ed1fdc6c", "fb3798b0a099a09d", "220593d710c3f2af"]);
});

Deno.test("a sequence begun by release 0.1.0 is resumed, and keeps the entries of frames not asked for", async () => {
  const names = [RECORD, "0.png", "1.png", "2.png"];
  using folder = folderWith(Object.fromEntries(names.map((name) => [name, Deno.readFileSync(join(RELEASED, name))])));
  const resume = (frames) =>
    render(join(RELEASED, "scene.ts"), { output: folder.file("%d.png"), resume: true, frames });
  const linesIn = (path) => Deno.readTextFileSync(join(path, RECORD)).trim().split(/\r?\n/);
  // A later version may draw a frame again, since the version is in its fingerprint.
  await resume(0);
  assertEquals(linesIn(folder.path).slice(1), linesIn(RELEASED).slice(1));
  await resume([0, 2]);
  assertEquals((await resume([0, 2])).skipped, 3);
});

Deno.test("fingerprints carry the package's version", () => {
  assertEquals(VERSION, JSON.parse(Deno.readTextFileSync(join(ROOT, "deno.json"))).version);
});

Deno.test("a frame like the one before is not drawn again, but one that differs late in its exposure is", async () => {
  using folder = folderWith();
  // Frames 0-2 rest, frame 3 starts to move near the end of its exposure, and frames 5-7 rest.
  const x = (t) => 8 + 400 * Math.min(0.04, Math.max(0, t - 0.112));
  const source = scene({ width: 32, height: 16, duration: 8 / 30, children: [circle({ x, y: 8, radius: 5 })] });
  for (const workers of [1, 2]) {
    assertEquals((await render(source, { output: folder.file("%d.png"), workers })).repeated, 4);
    const frames = await Array.fromAsync(renderFrames(source, { workers }));
    for (const [i, frame] of frames.entries()) {
      assertAlike(frame, (await Array.fromAsync(renderFrames(source, { frames: i, workers: 1 })))[0]);
    }
  }
});

Deno.test("chunks share out a sequence, and the last to finish lists it", async () => {
  using folder = folderWith({ "a.ts": clip(6) });
  const source = folder.file("a.ts");
  const frames = [1, 10];
  const counts = [];
  await render(source, { output: folder.file("whole", "%d.png"), frames });
  for (const chunk of ["3/3", [1, 3], "2/3"]) {
    assert(counts.length === 0 || !folder.list("parts").includes("frames.list"));
    counts.push((await render(source, { output: folder.file("parts", "%d.png"), frames, chunk })).frames);
  }
  const picturesIn = (name) => ({ ...contentsOf(folder.file(name)), [RECORD]: "" });
  assertEquals([counts, picturesIn("parts")], [[4, 3, 3], picturesIn("whole")]);
  assertEquals((await render(source, { output: folder.file("few", "%d.png"), chunk: "1/20" })).frames, 0);
  await assertRejects(() => render(source, { output: folder.file("a.gif"), chunk: "1/2" }), Error, "image sequence");
  await assertRejects(() => render(source, { chunk: "0/2" }), Error, "from 1/N to N/N");
});
