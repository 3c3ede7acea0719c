import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { raster, renderFrame } from "shutterline";
import { folderWith, runCli, sceneFile, until } from "../helpers.ts";
import { testNeeding } from "../programs.ts";
import { openPage, startStudio } from "./helpers.ts";

const test = testNeeding("chromium");

const BALL = `import * as s from "shutterline";
import { background } from "./colors.ts";
export const params = { fill: "white", radius: 9 };
const source = await s.loadImage(new URL("dot.png", import.meta.url));
export default ({ fill, radius }) => s.scene({ width: 120, height: 60, duration: 2, background, children: [
  s.circle({ x: (t) => 60 * t, y: 30, radius, fill }),
  s.image({ source, x: 4, y: 4, width: 8, height: 8 }),
] });
`;

async function ballFolder() {
  const folder = folderWith({ "my ball.ts": BALL, "colors.ts": 'export const background = "navy";' });
  await saveDot(folder, [255, 0, 0]);
  return folder;
}

const saveDot = (folder, color) =>
  raster.saveImage({ width: 1, height: 1, data: Uint8Array.of(...color, 255) }, folder.file("dot.png"));
const pixelsOf = (page) =>
  page.evaluate(() => [...document.getElementById("picture").getContext("2d").getImageData(0, 0, 120, 60).data]);

test("scrubbing, stepping and playing show the renderer's own frames", async () => {
  using folder = await ballFolder();
  await using studio = await startStudio(folder.path, "my ball.ts");
  await using user = await openPage(studio.url);
  const { page } = user;
  const { x, y, width } = await page.locator("#ruler").boundingBox();
  await page.mouse.move(x + 1, y + 9);
  await page.mouse.down();
  await page.mouse.move(x + width * 40 / 59, y + 9, { steps: 9 });
  await page.mouse.up();
  await user.shows(40);
  assertEquals(await pixelsOf(page), [...(await renderFrame(folder.file("my ball.ts"), { frames: 40 })).data]);
  await user.hover([80.5, 30.5]);
  assertEquals([await page.textContent("#pixel"), await page.textContent("#time")], [
    "80, 30 · #ffffff",
    "of 59 · 1.33 s",
  ]);

  for (const [key, frame] of [["ArrowRight", 41], ["End", 59], ["ArrowLeft", 58], ["Home", 0]]) {
    await user.press(key);
    await user.shows(frame);
  }
  await user.press("End", "Shift+ArrowLeft", "l", "Space");
  await user.shows(59);

  await page.mouse.wheel(0, -100);
  await until(async () => await user.button("Fit").getAttribute("aria-pressed") === "false");
  await user.hover([80.5, 5.5]);
  assertEquals(await page.textContent("#pixel"), "80, 5 · #000080");
});

test("a save reloads at the same playhead, and an error or an endless loop passes with the next one", async () => {
  using folder = await ballFolder();
  await using studio = await startStudio(folder.path, "my ball.ts");
  await using user = await openPage(studio.url);
  const { page } = user;
  const write = (name, text) => Deno.writeTextFileSync(folder.file(name), text);
  await user.press("Shift+ArrowRight");
  write("colors.ts", 'export const background = "green";');
  await user.sees([100, 50], [0, 128, 0]);
  await saveDot(folder, [0, 0, 255]);
  await user.sees([4, 4], [0, 0, 255]);

  write("colors.ts", '\nthrow new Error("<b>broken</b>");\nexport const background = "red";');
  await page.locator("#error").waitFor();
  assertMatch(await page.textContent("#error"), /<b>broken<\/b>\s+at colors\.ts:2:/);
  await user.sees([100, 50], [0, 128, 0]);
  write("colors.ts", 'export const background = "maroon";');
  await user.sees([100, 50], [128, 0, 0]);
  assertEquals([await page.isHidden("#error"), await page.inputValue("#frame")], [true, "10"]);

  write("colors.ts", 'while (true);\nexport const background = "red";');
  await page.getByText("endless loop").waitFor();
  // This one is stuck at one frame only, and the playhead can leave it.
  write("colors.ts", 'export const background = (t) => { while (Math.round(30 * t) === 20); return "teal"; };');
  await user.sees([100, 50], [0, 128, 128]);
  for (let visit = 0; visit < 2; visit++) {
    await user.press("Home", "Shift+ArrowRight", "Shift+ArrowRight");
    await page.waitForTimeout(200);
    await user.press("End", ...Array(visit).fill("ArrowLeft"));
    await user.shows(59 - visit);
  }
});

test("a material library is watched, even before it exists", async () => {
  const preamble = 'const geometry = await s.loadObj(new URL("a.obj", import.meta.url));';
  using folder = folderWith({
    "a.ts": sceneFile("children: [s.view3d({ children: [s.mesh({ geometry })] })]", preamble),
    "a.obj": "mtllib a.mtl\nv -9 -9 0\nv 9 -9 0\nv 0 9 0\nusemtl paint\nf 1 2 3",
  });
  await using studio = await startStudio(folder.path, "a.ts");
  await using user = await openPage(studio.url);
  await user.sees([16, 16], [255, 255, 255]);
  for (const color of [[1, 0, 0], [0, 0, 1]]) {
    Deno.writeTextFileSync(folder.file("a.mtl"), `newmtl paint\nKd ${color.join(" ")}`);
    await user.sees([16, 16], color.map((level) => 255 * level));
  }
});

test("the controls change the picture, and the Render button does what its command does", async () => {
  using folder = await ballFolder();
  await using studio = await startStudio(folder.path, "my ball.ts");
  await using user = await openPage(studio.url);
  const { page } = user;
  const enter = (label, text) => page.getByLabel(label, { exact: true }).fill(text).then(() => user.press("Tab"));
  await enter("radius", "20");
  await page.getByLabel("Motion blur").uncheck();
  await page.getByText("Advanced").click();
  await enter("Edge samples", "4");
  await page.getByLabel("Pixel filter").selectOption("tent");
  const options = { params: { radius: 20 }, spatial: 4, filter: "tent" };
  const { data } = await renderFrame(folder.file("my ball.ts"), options);
  await until(async () => `${await pixelsOf(page)}` === `${data}`);

  await user.button("Render…").click();
  await page.getByRole("spinbutton", { name: "Last frame" }).fill("3");
  await enter("Output, in out/", "a.gif");
  const flags = "--frames 0-3 --spatial 4 --temporal 1 --filter tent --param radius=20";
  assertEquals(await page.textContent("code"), `shutterline render 'my ball.ts' -o out/a.gif ${flags}`);
  await user.button("Render").click();
  await page.getByText("Wrote out/a.gif").waitFor();
  await runCli(folder.path, "render", "my ball.ts", "-o", "b.gif", ...flags.split(" "));
  assertEquals(Deno.readFileSync(folder.file("out", "a.gif")), Deno.readFileSync(folder.file("b.gif")));
});

test("a render shows progress, and can be cancelled without a trace", async () => {
  using folder = folderWith({
    "a.ts": sceneFile("duration: 9999, children: [s.circle({ radius: (t) => 9 + Math.sin(t) })]"),
  });
  await using studio = await startStudio(folder.path, "a.ts");
  await using user = await openPage(studio.url);
  await user.press("Control+Enter");
  await user.button("Render").click();
  await user.page.getByText(/\d+ of 299970 frames/).waitFor();
  assertStringIncludes(
    (await studio.call("render", { file: "a.ts", options: { output: "b.gif" } })).text,
    "a render is running",
  );
  await user.button("Cancel render").click();
  await user.page.getByText("Cancelled").waitFor();
  assert(folder.list("out").length === 0);
});
