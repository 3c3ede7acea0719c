import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { loadImage, loadScene } from "shutterline";
import { assertWithin, folderWith, pixelAt, runCli, until } from "../helpers.ts";
import { testNeeding } from "../programs.ts";
import { openPage, startStudio } from "./helpers.ts";

const test = testNeeding("chromium");

const SQUARE = [[100, 100], [200, 100], [200, 200], [100, 200]];
const STRANGER = { type: "circle", id: "sun", radius: { keyframes: [[0, 5], [1, 9, "spring(0.3)"]] }, x: 500, y: 50 };
const DOCUMENT = {
  ...{ $schema: "scene.schema.json", version: 1, width: 600, height: 400, duration: 2, render: { samples: 16 } },
  children: [STRANGER, { type: "polygon", id: "<i>box</i>", fill: "red", stroke: "blue", points: SQUARE }],
};

const readJson = (folder, name) => JSON.parse(Deno.readTextFileSync(folder.file(name)));

/** The mouse lands on whole pixels of the screen. */
function assertNear(points, expected) {
  assertEquals(points.length, expected.length);
  points.flat().forEach((value, i) => assertWithin(value, expected.flat()[i], 2.5, `coordinate ${i}`));
}

async function save({ page, press }) {
  await press("Control+s");
  await page.locator("#unsaved").waitFor({ state: "hidden" });
}

test("draw a polygon, key it twice, undo, save, and render the file", async () => {
  using folder = folderWith();
  await using studio = await startStudio(folder.path);
  await using user = await openPage(studio.url);
  await user.button("Polygon").click();
  for (const point of [...SQUARE, SQUARE[0]]) await user.click(point);
  await user.press("Shift+ArrowRight");
  await user.drag([150, 150], [300, 150], [450, 250]);
  await user.press("End");
  await user.drag([500, 300], [590, 390]);
  assertEquals(await user.page.locator(".key").count(), 3);
  await user.press("Control+z", "Control+s");
  await user.page.getByLabel("File name").fill("box");
  await user.press("Enter");
  await user.page.getByText("Saved box.json").waitFor();

  const [{ points: { keyframes } }] = readJson(folder, "box.json").children;
  assertEquals(keyframes.map(([time]) => time), [0, 10 / 30]);
  assertNear(keyframes[1][1], SQUARE.map(([x, y]) => [x + 300, y + 100]));
  assertEquals((await runCli(folder.path, "render", "box.json", "--frames", "5", "-o", "a.png")).code, 0);
  const image = await loadImage(folder.file("a.png"));
  assertEquals([Math.max(...pixelAt(image, 300, 200).slice(0, 3)), pixelAt(image, 150, 150)], [255, [0, 0, 0, 255]]);

  await user.press("Control+Shift+s");
  await user.page.getByLabel("File name").fill("box.obs");
  await user.press("Enter");
  await user.page.getByText("360° shutter").waitFor();
  assertEquals(folder.list(), ["a.png", "box.json"]);
  await user.button("Save anyway").click();
  await user.page.getByText("Saved box.obs").waitFor();
  assertEquals((await loadScene(folder.file("box.obs"))).frameCount, 90);
});

test("vertices, pivots, keys and layers can be edited, and the rest of the document survives", async () => {
  using folder = folderWith({ "a.json": JSON.stringify(DOCUMENT) });
  await using studio = await startStudio(folder.path, "a.json");
  await using user = await openPage(studio.url);
  const { page } = user;
  await user.button("<i>box</i>").click();
  await user.click([150, 100], { clickCount: 2 });
  await user.drag([150, 100], [150, 50]);
  await user.click([100, 200]);
  await user.press("Delete", "Shift+ArrowRight", "c");
  await user.click([200, 200]);
  await user.press("r");
  await user.drag([300, 200], [200, 300]);
  await user.press("s");
  await user.drag([300, 200], [250, 200]);
  await page.getByLabel("Ease into key").selectOption("back-out");
  await page.getByLabel("Interpolation").selectOption("Spline");
  await page.getByLabel("Colour").fill("#00ff00");
  assertEquals(await page.locator("#overlay .before").count(), 1);
  const ruler = await page.locator("#ruler").boundingBox();
  const key = await page.locator('.key[data-frame="10"]').boundingBox();
  await page.mouse.move(key.x + 8, key.y + 8);
  await page.mouse.down();
  await page.mouse.move(ruler.x + ruler.width * 30 / 59, key.y, { steps: 4 });
  await page.mouse.up();
  await user.press("End", "k");
  await page.locator('.key[data-frame="59"]').click();
  await user.press("Delete", "[", "f");
  await user.drag([300, 300], [400, 300], [500, 300], [500, 380], [300, 380]);
  await save(user);

  const { children: [box, stranger, drawn], ...rest } = readJson(folder, "a.json");
  const { points, ...style } = box;
  assertEquals([{ ...rest, children: 0 }, stranger], [{ ...DOCUMENT, children: 0 }, STRANGER]);
  assertEquals(style, { type: "polygon", id: "<i>box</i>", fill: "#00ff00", stroke: "blue" });
  assertEquals([points.interpolation, points.keyframes.map(([time, _, ease]) => [time, ease])], ["catmull-rom", [[
    0,
    undefined,
  ], [1, "back-out"]]]);
  assertNear(points.keyframes[0][1], [[100, 100], [150, 50], [200, 100], [200, 200]]);
  assertNear(points.keyframes[1][1], [[250, 150], [275, 175], [250, 200], [200, 200]]);
  assertNear(drawn.points.keyframes[0][1], [[300, 300], [500, 300], [500, 380], [300, 380]]);

  await user.press("Control+Shift+s");
  await page.getByLabel("File name").fill("a.obs");
  await user.press("Enter");
  await page.getByText("cannot hold this").waitFor();
  assertStringIncludes(await page.textContent("dialog"), "children[1] is of the type circle");
  await user.press("Escape", ...Array(20).fill("Control+z"));
  await save(user);
  assertEquals([readJson(folder, "a.json"), folder.list()], [DOCUMENT, ["a.json"]]);
});

test("unsaved work survives a reload, and a file that changed on disk is not overwritten silently", async () => {
  using folder = folderWith({ "a.json": JSON.stringify(DOCUMENT), "b.json": '{ "version": 1, "background": "teal" }' });
  await using studio = await startStudio(folder.path, "a.json");
  await using user = await openPage(studio.url);
  const { page } = user;
  const changeOnDisk = (background) =>
    Deno.writeTextFileSync(folder.file("a.json"), JSON.stringify({ ...DOCUMENT, background }));
  changeOnDisk("navy");
  await user.sees([9, 390], [0, 0, 128]);
  await user.drag([150, 150], [350, 150]);
  await page.reload();
  await user.sees([350, 150], [255, 0, 0]);
  assert(await page.isVisible("#unsaved"));

  changeOnDisk("green");
  await page.getByText("The file has changed on disk.").waitFor();
  await user.press("Control+s");
  await page.getByText("has changed on disk since it was opened").waitFor();
  assertEquals(readJson(folder, "a.json").background, "green");
  await user.button("Replace").click();
  await until(() => readJson(folder, "a.json").background === "navy");

  await user.button("Open…").click();
  await page.getByLabel("Scene file").selectOption("b.json");
  await user.button("Open").click();
  await user.sees([9, 9], [0, 128, 128]);
});
