import { assert, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { render, renderFrame, scene } from "shutterline";
import { folderWith, outcomeOf, pixelAt, ROOT, runTask, sceneFile } from "../helpers.ts";

Deno.test("too many frames are refused before any work, and a part of them is not", async () => {
  using folder = folderWith();
  const endless = scene({ width: 4, height: 4, duration: 1e9 });
  for (const name of ["a.gif", "a.apng", "%d.png"]) {
    await assertRejects(() => render(endless, { output: folder.file(name) }), Error, "the limit is 10,000,000");
  }
  const short = scene({ width: 4, height: 4 });
  for (const options of [{ frames: [0, 1e10] }, { fps: 1e12 }]) {
    const source = options.fps ? scene({ duration: 1 }) : short;
    await assertRejects(() => render(source, { ...options, output: folder.file("a.gif") }), Error, "the limit is");
  }
  assertEquals(folder.list(), []);
  assertEquals((await render(endless, { output: folder.file("a.gif"), frames: [2e10, 2e10 + 1] })).frames, 2);
});

Deno.test("all of a scene's logging goes to standard error", async () => {
  const logging = `
    console.table([{ cell: 1 }]); console.dir({ dir: 1 }); console.dirxml("dirxml"); console.count("count");
    console.time("timer"); console.timeLog("timer", "lap"); console.timeEnd("timer"); console.clear();
    console.group("group"); console.info("inner"); console.groupEnd(); console.groupCollapsed("folded");
    Deno.stdout.writeSync(new TextEncoder().encode("bytes")); process.stdout.write("process");
    (await import("node:console")).log("node");`;
  using folder = folderWith({ "a.ts": sceneFile("", logging) });
  const { stdout, stderr } = await runTask(folder.path, "render", "a.ts", "--json", "--workers", "1");
  assertEquals(JSON.parse(stdout).frames, 1);
  const words = ["cell", "dir: 1", "dirxml", "count: 1", "lap", "group\n  inner", "folded", "bytes", "process", "node"];
  for (const word of words) assertStringIncludes(stderr, word);
});

/** Aborts a render when its scene has begun to loop, and then runs `after`. */
async function abortLoop(source, after = "") {
  const loop = `const loop = () => { for (let i = 0;; i++) Deno.writeTextFileSync("beat", String(i)); };`;
  using folder = folderWith({
    "a.ts": `${loop}\n${source}`,
    "main.ts": `import { renderFrame } from "shutterline";
      const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
      const beat = () => Deno.stat("beat").then((info) => info.mtime.getTime(), () => 0);
      const stop = new AbortController();
      const rendering = renderFrame("a.ts", { signal: stop.signal, workers: 2 }).catch(console.log);
      while (!await beat()) await pause(10);
      stop.abort("stopped");
      await rendering;
      ${after}`,
  });
  const args = ["run", "--allow-read", "--allow-write", "--config", `${ROOT}deno.json`, "main.ts"];
  const signal = AbortSignal.timeout(60_000);
  const { code, stdout } = await outcomeOf(new Deno.Command(Deno.execPath(), { args, cwd: folder.path, signal }));
  assertEquals([code, stdout], [0, "stopped\n"]);
}

Deno.test("after an abort, an endless loop stops and does not keep the program alive", async () => {
  const untilStill = "for (let last; last !== (last = await beat());) await pause(500);";
  await Promise.all([
    abortLoop(sceneFile("children: [s.circle({ radius: loop })]"), untilStill),
    abortLoop("export default loop;", untilStill),
    abortLoop("loop();"),
  ]);
});

Deno.test("a scene that is only slow is still rendered when it may be aborted", async () => {
  const slow = `import { scene } from "shutterline";
    export default () => {
      Deno.writeTextFileSync(new URL("builds", import.meta.url), "x", { append: true });
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2300);
      return scene({ width: 2, height: 2, background: "red" });
    };`;
  using folder = folderWith({ "a.ts": slow });
  const image = await renderFrame(folder.file("a.ts"), { signal: new AbortController().signal, workers: 1 });
  assertEquals(pixelAt(image, 0, 0), [255, 0, 0, 255]);
  assert(Deno.readTextFileSync(folder.file("builds")).length > 1);
});
