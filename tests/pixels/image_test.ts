import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import { toFileUrl } from "@std/path";
import { loadImage, raster } from "shutterline";
import { ShutterlineError } from "../../lib/support/errors.ts";
import { assertAlike, folderWith } from "../helpers.ts";

Deno.test("setPixel replaces, drawPoint paints over, and both clip", () => {
  const image = raster.createImage(3, 2, "black");
  raster.setPixel(image, [0, 1], [10, 20, 30, 40]);
  raster.drawPoint(image, [0.5, 0.6], "rgb(255 255 255 / 0.5)");
  raster.setPixel(image, [2, 1], Uint8Array.of(1, 2, 3));
  for (const outside of [[3, 0], [-1, 1], [0, 2], [1e9, -1e9]]) {
    raster.setPixel(image, outside, "red");
    raster.drawPoint(image, outside, "red");
    assertEquals(raster.getPixel(image, outside), [0, 0, 0, 0]);
  }
  assertEquals([0, 1, 2].map((x) => raster.getPixel(image, [x, 1])), [
    [10, 20, 30, 40],
    [128, 128, 128, 255],
    [1, 2, 3, 255],
  ]);
  assertEquals(image.data.subarray(0, 12), raster.createImage(3, 1, "black").data);
});

Deno.test("clamped bytes at an odd offset are painted and saved like any others", async () => {
  using folder = folderWith();
  const buffer = new Uint8Array(1 + 256 + 1);
  const plain = raster.createImage(8, 8);
  const odd = { width: 8, height: 8, data: new Uint8ClampedArray(buffer.buffer, 1, 256) };
  for (const image of [plain, odd]) {
    raster.floodFill(image, [0, 0], "#08f8");
    raster.fillPolygon(image, [[-5, -5], [20, 3], [3, 20]], "rgb(200 10 30 / 0.5)");
    raster.drawLine(image, [-3, 0], [12, 9], "lime", { method: "coverage" });
  }
  await raster.saveImage(odd, folder.file("odd.png"));
  assertAlike(await loadImage(folder.file("odd.png")), plain);
  assertEquals([buffer[0], buffer.at(-1)], [0, 0]);
});

Deno.test("saving makes the folder, and writes the image as it was at the call", async () => {
  using folder = folderWith();
  for (const path of [folder.file("a", "b", "one.PNG"), toFileUrl(folder.file("a", "b", "two.ppm"))]) {
    const image = raster.createImage(5, 3, "teal");
    const saving = raster.saveImage(image, path);
    raster.floodFill(image, [0, 0], "red");
    await saving;
    assertAlike(await loadImage(path), raster.createImage(5, 3, "teal"));
  }
  assertEquals(folder.list("a", "b"), ["one.PNG", "two.ppm"]);
});

Deno.test("a save that fails says why and leaves nothing", async () => {
  using folder = folderWith({ taken: "" });
  const save = (...names) => () => raster.saveImage(raster.createImage(1, 1), folder.file(...names));
  await assertRejects(save("new", "a.tiff"), ShutterlineError, "end it in .png or .ppm");
  await assertRejects(save("taken", "a.png"), ShutterlineError, "a file is in the way");
  assertEquals(folder.list(), ["taken"]);
});

Deno.test("bad arguments are named, and nothing is painted", () => {
  const image = raster.createImage(4, 4);
  const line = (options) => raster.drawLine(image, [0, 0], [3, 3], "red", options);
  const mistakes = [
    [() => raster.createImage(0, 4), "width is 0; expected a whole number from 1 to 16,384"],
    [() => raster.getPixel(Promise.resolve(image), [0, 0]), "await it first"],
    [() => raster.getPixel({ ...image, height: 5 }, [0, 0]), "image.data.length is 64; expected 80"],
    [() => raster.getPixel({ ...image, data: [] }, [0, 0]), "image.data is []"],
    [() => raster.getPixel(image, 1, 2), "point is 1; expected [x, y]"],
    [() => raster.drawPoint(image, [9, 9], "tomatoe"), 'did you mean "tomato"?'],
    [() => raster.drawPoint(image, [0, 0], [255, 0, 0, 0.5]), "color[3] is 0.5; expected a whole number"],
    [() => raster.drawPoint(image, [0, 0]), "color is undefined"],
    [() => raster.drawLine(image, [0, 0], [NaN, 1], "red"), "to[0] is NaN"],
    [() => raster.drawLine(image, [0, 1e20], [1, 1], "red"), "expected a number from -1e15 to 1e15"],
    [() => raster.outlinePolygon(image, [[0, 0], [3, 0], [3, "3"]], "red"), 'points[2][1] is "3"'],
    [() => raster.fillPolygon(image, [], "red", { fillRule: "non-zero" }), 'did you mean "nonzero"?'],
    [() => raster.floodFill(image, [0, 0], "red", { connectivity: 6 }), "connectivity is 6; expected 4 or 8"],
    [() => line({ endColour: "blue" }), 'did you mean "endColor"?'],
    [() => line({ method: "bresenhem" }), 'did you mean "bresenham"?'],
    [() => line({ method: "supersample", samples: 8 }), "expected a square number"],
    [() => line({ samples: 4 }), 'add method: "supersample"'],
  ];
  for (const [call, message] of mistakes) assertThrows(call, ShutterlineError, message);
  assertEquals(image, raster.createImage(4, 4));
});
