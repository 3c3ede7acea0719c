import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { decode } from "../packages/fast_png.ts";
import { renderFrame } from "shutterline";
import { ProgressDisplay } from "../../lib/commands/progress.ts";
import { folderWith, outcomeOf, runTask, sceneFile, startCli, until } from "../helpers.ts";

const DOT = sceneFile("duration: 0.1, children: [s.group({ children: [s.circle({ x: (t) => 300 * t, radius: 9 })] })]");

Deno.test("a bare render draws the showcase into the folder where it was typed", async () => {
  using folder = folderWith();
  const { code, stderr } = await runTask(folder.path, "render", "--frames", "40-41", "--scale", "0.1");
  assertEquals([code, folder.list("out")], [0, ["showcase.apng"]]);
  assertMatch(stderr, /2\/2 frames, .* left\nRendered 2 frames \(128×72, 32 samples\).*: out.showcase\.apng/);
});

Deno.test("flags mean what the options do, and --json is alone on standard output", async () => {
  using folder = folderWith({ "my dot #1.ts": `console.log("hello");\n${DOT}` });
  const flags = "--time 0.05 --spatial 4 --temporal=3 --pattern grid --filter tent --shutter 270 --shutter-phase -90 " +
    "--shutter-shape triangle --averaging srgb --engine reference --size 40x30 --fps 30000/1001 --workers 2 --shard samples";
  const { code, stdout } = await runTask(
    folder.path,
    "render",
    "--json",
    "my dot #1.ts",
    "-o",
    "a.png",
    ...flags.split(" "),
  );
  assertEquals([code, JSON.parse(stdout).samples, JSON.parse(stdout).files], [0, 12, [folder.file("a.png")]]);
  const { data } = await renderFrame(folder.file("my dot #1.ts"), {
    ...{ time: 0.05, spatial: 4, temporal: 3, pattern: "grid", filter: "tent", averaging: "srgb", size: [40, 30] },
    ...{ shutter: 270, shutterPhase: -90, shutterShape: "triangle", fps: 30000 / 1001, workers: 1 },
  });
  assertEquals([...decode(Deno.readFileSync(folder.file("a.png"))).data], [...data].filter((_, i) => i % 4 < 3));
});

Deno.test("info gives size, duration and node count, and help has examples", async () => {
  using folder = folderWith({ "dot.ts": DOT });
  const { stdout } = await runTask(folder.path, "shutterline", "info", "dot.ts");
  assertEquals(stdout, "size      32x32\nduration  0.1 s (3 frames at 30 fps)\nnodes     2\n");
  assertMatch((await runTask(folder.path, "render", "--help")).stdout, /--shutter-phase.*Examples:/s);
});

Deno.test("mistakes get one line and the right exit code", async () => {
  using folder = folderWith({ "dot.ts": DOT, "nan.ts": sceneFile("children: [s.circle({ radius: () => NaN })]") });
  const cases = [
    ["render dot.ts --sample 4", 2, 'unknown flag --sample; did you mean "--samples"?'],
    ["render dot.ts --samples", 2, "--samples needs a value"],
    ["render dot.ts --samples 1e9", 2, "from 1 to 65,536"],
    ["render dot.ts --frames 2-1", 2, "in that order"],
    ["render dot.ts --frames 0-2 -o a.png", 2, "put %04d"],
    ["render dot.ts -o a.pgn", 2, "unknown output format"],
    ["render dot.ts dot.ts", 2, 'unexpected "dot.ts"'],
    ["rendr", 2, 'did you mean "render"?'],
    ["render absent.ts", 1, "cannot read absent.ts: no such file"],
    ["render dot.ts -o dot.ts/a.png", 1, "cannot write in dot.ts"],
    ["render nan.ts -o a.png --shutter 0", 1, "error: nan.ts: children[0] (circle): radius is NaN at t = 0 s"],
  ];
  for (const [line, expected, message] of cases) {
    const { code, stderr } = await runTask(folder.path, "shutterline", ...line.split(" "));
    assertStringIncludes(stderr, message);
    assertEquals([code, stderr.trim().split("\n").length], [expected, 1], line);
  }
  assertEquals(folder.list(), ["dot.ts", "nan.ts"]);
});

Deno.test("under the render task, a scene has no access to the network or to programs at large", async () => {
  const states = '["net", "run", "ffi"].map((name) => Deno.permissions.querySync({ name }).state === "granted")';
  using folder = folderWith({ "ask.ts": sceneFile("", `console.error(${states}.join());`) });
  assertStringIncludes((await runTask(folder.path, "render", "ask.ts", "--quiet")).stderr, "false,false,false");
});

Deno.test("Ctrl-C exits with 130 and leaves only whole frames, even from an endless loop", async () => {
  const radius = "(t) => { while (t > 0.2 && t < 0.3); return 9; }";
  using folder = folderWith({ "long.ts": sceneFile(`duration: 99, children: [s.circle({ radius: ${radius} })]`) });
  const child = startCli(folder.path, ["render", "long.ts", "-o", "%d.png"]);
  await until(() => folder.list().includes("1.png"));
  child.kill("SIGINT");
  assertEquals((await outcomeOf(child)).code, 130);
  for (const name of folder.list().filter((name) => !["long.ts", ".shutterline-resume.jsonl"].includes(name))) {
    assertEquals(decode(Deno.readFileSync(folder.file(name)), { checkCrc: true }).width, 32);
  }
});

Deno.test("progress is a bar with rate and time left on a terminal, and plain lines elsewhere", () => {
  const shown = (onTerminal) => {
    let text = "";
    const display = new ProgressDisplay("frame", onTerminal, (more) => text += more);
    display.update({ done: 25, total: 100, fraction: 0.25, seconds: 50 });
    return text;
  };
  assertEquals(shown(false), "25/100 frames, 2.0 s/frame, 2 min 30 s left\n");
  assert(shown(true).startsWith(`\r${"█".repeat(6)}${"░".repeat(18)} 25/100 frames, 2.0 s/frame`));
});
