import { assert, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { stub } from "@std/testing/mock";
import { decode } from "../packages/fast_png.ts";
import { circle, render, renderFrame, renderFrames, scene } from "shutterline";
import { folderWith, sceneFile } from "../helpers.ts";

const dot = (props) =>
  scene({
    width: 33,
    height: 21,
    duration: 0.2,
    children: [circle({ x: (t) => 99 * t, y: 9, radius: 7, fill: "gold" })],
    ...props,
  });

/** Counts the workers that are running until it is disposed. */
function watchWorkers() {
  const running = new Set();
  const Real = Worker;
  globalThis.Worker = class extends Real {
    constructor(...args) {
      super(...args);
      running.add(this);
    }
    terminate() {
      running.delete(this);
      super.terminate();
    }
  };
  return { running, [Symbol.dispose]: () => globalThis.Worker = Real };
}

Deno.test("a sequence is written with its list, and progress counts its frames", async () => {
  using folder = folderWith();
  const seen = [];
  const output = folder.file("new", "f%03d.png");
  const summary = await render(dot(), { output, frames: [2, 4], onProgress: (progress) => seen.push(progress) });
  assertEquals(folder.list("new"), [".shutterline-resume.jsonl", "f002.png", "f003.png", "f004.png", "frames.list"]);
  assertEquals(Deno.readTextFileSync(folder.file("new", "frames.list")), "f002.png\nf003.png\nf004.png\n");
  assertEquals([summary.frames, summary.files[2]], [3, folder.file("new", "f004.png")]);
  assertEquals([...new Set(seen.map(({ done }) => done).filter(Boolean))], [1, 2, 3]);
  assertEquals([seen.at(-1).total, seen.at(-1).fraction], [3, 1]);
});

Deno.test("PNG files are tagged sRGB and decode to the frame's bytes", async () => {
  using folder = folderWith();
  for (const [background, channels] of [["navy", 3], ["transparent", 4]]) {
    const options = { frames: 3, workers: 1 };
    const { data } = await renderFrame(dot({ background }), options);
    await render(dot({ background }), { ...options, output: folder.file("one.png") });
    const bytes = Deno.readFileSync(folder.file("one.png"));
    assertEquals([...decode(bytes, { checkCrc: true }).data], [...data].filter((_, i) => i % 4 < channels));
    assertStringIncludes(new TextDecoder("latin1").decode(bytes.subarray(33, 46)), "sRGB");
  }
  assertEquals(folder.list(), ["one.png"]);
});

Deno.test("PPM files are binary, and flatten transparency with one warning", async () => {
  using folder = folderWith();
  const warnings = [];
  const clear = scene({ width: 2, height: 1, duration: 0.1, background: "rgb(255 100 0 / 0.4)" });
  await render(clear, { output: folder.file("%d.ppm"), onWarning: (message) => warnings.push(message) });
  const header = [...new TextEncoder().encode("P6\n2 1\n255\n")];
  assertEquals([...Deno.readFileSync(folder.file("2.ppm"))], [...header, 102, 40, 0, 102, 40, 0]);
  assertEquals(warnings.length, 1);
});

Deno.test("options displace the scene's own defaults", async () => {
  const own = dot({ render: { scale: 2, samples: 4 } });
  assertEquals((await renderFrame(own, { workers: 1 })).width, 66);
  assertEquals((await renderFrame(own, { workers: 1, size: [10, 10], spatial: 4 })).width, 10);
  assertEquals((await Array.fromAsync(renderFrames(own, { workers: 1, fps: 60 }))).length, 12);
});

Deno.test("an abort rejects with its reason, and leaves whole frames and no workers", async () => {
  using folder = folderWith();
  using workers = watchWorkers();
  const controller = new AbortController();
  const reason = new Error("enough");
  const options = { output: folder.file("%d.png"), workers: 2, signal: controller.signal };
  const onProgress = ({ done }) => done === 3 && controller.abort(reason);
  await assertRejects(() => render(dot({ duration: 1000 }), { ...options, onProgress }), Error, "enough");
  assertEquals([folder.list(), workers.running.size], [[".shutterline-resume.jsonl", "0.png", "1.png", "2.png"], 0]);
  await assertRejects(() => render(dot(), options), Error, "enough");
});

Deno.test("an abort ends a scene file that never finishes loading", async () => {
  using folder = folderWith({ "stuck.ts": "await new Promise((resolve) => setTimeout(resolve, 1e9));" });
  await assertRejects(() => renderFrame(folder.file("stuck.ts"), { signal: AbortSignal.timeout(300) }), DOMException);
});

Deno.test("renderFrames draws only a few frames ahead, and leaving the loop ends its workers", async () => {
  using workers = watchWorkers();
  const times = new Set();
  const x = (t) => {
    times.add(t);
    return 0;
  };
  const long = dot({ duration: 1000, children: [circle({ x, radius: 3 })] });
  for await (const _ of renderFrames(long, { workers: 2, samples: 1 })) {
    await new Promise((resolve) => setTimeout(resolve, 200));
    assertEquals(workers.running.size, 2);
    break;
  }
  assert(times.size < 10, `${times.size} frames were evaluated`);
  assertEquals(workers.running.size, 0);
});

Deno.test("a full disk is reported, and the file that was there is kept", async () => {
  using folder = folderWith({ "one.png": "the old picture" });
  const { writeFile } = Deno;
  using _ = stub(Deno, "writeFile", async (path, bytes) => {
    await writeFile(path, bytes.subarray(0, 10));
    if (bytes.length > 10) throw Object.assign(new Error("No space left on device"), { code: "ENOSPC" });
  });
  await assertRejects(() => render(dot(), { output: folder.file("one.png"), workers: 1 }), Error, "the disk is full");
  assertEquals([folder.list(), Deno.readTextFileSync(folder.file("one.png"))], [["one.png"], "the old picture"]);
});

Deno.test("a scene file that fails is named, with its own line where it has one", async () => {
  const late = (action) =>
    sceneFile(
      "duration: 1, children: [s.circle({ radius })]",
      `const radius = (t) => t > 0.1 && t < 0.2 ? ${action} : 1;`,
    );
  const cases = {
    "empty.ts": ["export const x = 1;", "no default export"],
    "number.ts": ["export default 5;", "its default export is 5"],
    "syntax.ts": ["export default {", "syntax.ts:1"],
    "colour.ts": [sceneFile("children: [\ns.circle({ radius: 1, fill: 'rde' })]"), "colour.ts:4:"],
    "throws.ts": [late("null.size"), "throws.ts:2:"],
    "exits.ts": [late("Deno.exit(0)"), "a worker died"],
    "closes.ts": [late("self.close()"), "a worker died"],
    "timer.ts": [sceneFile("duration: 1e4", "setTimeout(() => { throw new Error('late'); }, 50);"), "a worker died"],
  };
  using folder = folderWith(Object.fromEntries(Object.entries(cases).map(([name, [text]]) => [name, text])));
  using workers = watchWorkers();
  for (const [name, [, message]] of Object.entries({ ...cases, "absent.ts": [0, "no such file"] })) {
    const error = await assertRejects(() => Array.fromAsync(renderFrames(folder.file(name))), Error, message);
    assertStringIncludes(error.message, name);
  }
  assertEquals(workers.running.size, 0);
});
