import { Buffer } from "node:buffer";
import { assertEquals, assertStringIncludes } from "@std/assert";
import { renderFrame } from "shutterline";
import { encodePpm } from "../../lib/codecs/images/ppm_writer.ts";
import { loadScene } from "../../lib/import/data_scenes.ts";
import { OBS } from "../import/document_helpers.ts";
import { folderWith, runTask } from "../helpers.ts";

async function assertFrame(folder, name, options) {
  const image = await renderFrame(await loadScene(folder.file("in.obs")), { workers: 1, ...options });
  assertEquals(Buffer.compare(Deno.readFileSync(folder.file(name)), encodePpm(image)), 0, name);
}

Deno.test("animgui counts from 1, goes past the last key, and keeps its label as text", async () => {
  using folder = folderWith({ "in.obs": OBS });
  const { code, stderr } = await runTask(
    folder.path,
    "shutterline",
    "animgui",
    "-a4",
    "-m3",
    "5",
    "10",
    "in.obs",
    "a%d/5%d%%",
  );
  assertEquals(code, 0, stderr);
  const names = [5, 6, 7, 8, 9, 10].map((frame) => `5%d%%.${frame}.ppm`);
  assertEquals(folder.list("a%d"), [...names, "5%d%%.list"].sort());
  assertEquals(Deno.readTextFileSync(folder.file("a%d", "5%d%%.list")), `${names.join("\n")}\n`);
  await assertFrame(folder, "a%d/5%d%%.5.ppm", { frames: 4, spatial: 4, temporal: 3, pattern: "grid" });
  await assertFrame(folder, "a%d/5%d%%.10.ppm", { frames: 99, spatial: 4, pattern: "grid" });
});

Deno.test("animgui takes one sample without flags, and any number with them", async () => {
  using folder = folderWith({ "in.obs": OBS });
  await runTask(folder.path, "shutterline", "animgui", "3", "3", "in.obs", "one");
  await assertFrame(folder, "one.3.ppm", { frames: 2, samples: 1 });
  await runTask(folder.path, "shutterline", "animgui", "-a", "5", "3", "3", "in.obs", "five");
  await assertFrame(folder, "five.3.ppm", { frames: 2, spatial: 5 });
});

Deno.test("animgui exits with 2 for wrong usage and 1 for a bad file, and writes nothing", async () => {
  using folder = folderWith({ "in.obs": OBS, "cut.obs": OBS.slice(0, 40) });
  const cases = [
    ["1 2 in.obs", 2, "<label> is missing"],
    ["0 2 in.obs out/a", 2, "<start> is 0"],
    ["3 2 in.obs out/a", 2, "<end> is 2"],
    ["-a0 1 2 in.obs out/a", 2, "-a is 0"],
    ["1 2 in.obs out/", 2, '<label> is "out/"'],
    ["1 2 gone.obs out/a", 1, "cannot read gone.obs"],
    ["1 2 cut.obs out/a", 1, "error: cut.obs: line 3: "],
  ];
  for (const [args, expected, message] of cases) {
    const { code, stderr } = await runTask(folder.path, "shutterline", "animgui", ...args.split(" "));
    assertStringIncludes(stderr, message);
    assertEquals(code, expected, args);
  }
  assertEquals(folder.list(), ["cut.obs", "in.obs"]);
});

Deno.test("render and info take .json and .obs files as scenes", async () => {
  using folder = folderWith({ "in.obs": OBS, "a.json": '{"version": 1, "fps": 9}', "b.json": '{"version": 2}' });
  await runTask(folder.path, "render", "in.obs", "--frames", "3", "--samples", "4", "-o", "a.ppm");
  await assertFrame(folder, "a.ppm", { frames: 3, samples: 4 });
  assertEquals(JSON.parse((await runTask(folder.path, "shutterline", "info", "a.json", "--json")).stdout).fps, 9);
  const { code, stderr } = await runTask(folder.path, "render", "b.json");
  assertEquals(code, 1);
  assertStringIncludes(stderr, "error: b.json: the document is version 2");
});
