import { assertEquals, assertStringIncludes } from "@std/assert";
import { loadImage, raster } from "shutterline";
import { encodePng } from "../../lib/codecs/images/png_writer.ts";
import { assertWithin, folderWith, pixelAt, runTask } from "../helpers.ts";

const FILES = {
  "a.png": encodePng(raster.createImage(2, 1, [65, 66, 67])),
  "same.ppm": "P6 2 1 255\nABCABC",
  "near.ppm": "P3 2 1 255\n65 66 67\n65 69 67\n",
  "tall.ppm": "P6 1 2 255\nABCABC",
  "cut.ppm": "P6 2 1 255\nABC",
};

const diff = (folder, ...args) => runTask(folder.path, "shutterline", "diff", ...args);

Deno.test("diff exits with 0 for the same picture in two formats", async () => {
  using folder = folderWith(FILES);
  const stdout = "differing      0 of 2 pixels (0%)\nlargest error  0\nPSNR           infinite\n";
  assertEquals(await diff(folder, "a.png", "same.ppm"), { code: 0, stdout, stderr: "" });
});

Deno.test("diff counts, measures and draws a difference, and exits with 1", async () => {
  using folder = folderWith(FILES);
  const { code, stdout } = await diff(folder, "a.png", "near.ppm", "--tolerance", "2", "-o", "new/diff.png");
  assertEquals([code, ...stdout.trim().split("\n")], [
    1,
    "differing      1 of 2 pixels (50%) by more than 2",
    "largest error  3 at (1, 0)",
    "PSNR           46.37 dB",
  ]);
  assertEquals(pixelAt(await loadImage(folder.file("new", "diff.png")), 1, 0), [255, 0, 0, 255]);
});

Deno.test("diff --json reports an error that is tolerated", async () => {
  using folder = folderWith(FILES);
  const { code, stdout } = await diff(folder, "near.ppm", "same.ppm", "--tolerance=3", "--json");
  const { psnr, ...rest } = JSON.parse(stdout);
  const sizes = [[2, 1], [2, 1]];
  assertEquals([code, rest], [0, {
    agree: true,
    sizes,
    tolerance: 3,
    differing: 0,
    largestError: 3,
    largestAt: [1, 0],
  }]);
  assertWithin(psnr, 10 * Math.log10(255 ** 2 * 6 / 9), 1e-9);
});

Deno.test("images of different sizes differ", async () => {
  using folder = folderWith(FILES);
  const text = await diff(folder, "a.png", "tall.ppm", "-o", "diff.png");
  assertEquals([text.code, text.stdout], [1, "the sizes differ: a.png is 2×1 and tall.ppm is 1×2\n"]);
  assertStringIncludes(text.stderr, "diff.png is not written");
  const json = await diff(folder, "a.png", "tall.ppm", "--json");
  const { agree, differing } = JSON.parse(json.stdout);
  assertEquals([json.code, agree, differing], [1, false, null]);
});

Deno.test("diff names a bad file with 1 and wrong usage with 2", async () => {
  using folder = folderWith(FILES);
  const mistakes = [
    [["a.png", "cut.ppm"], 1, "cut.ppm: the PPM is cut short at byte 14"],
    [["a.png"], 2, "<b> is missing"],
    [["a.png", "same.ppm", "--tolerance", "-1"], 2, "--tolerance is -1; expected a whole number from 0 to 255"],
    [["a.png", "same.ppm", "-o", "diff.tiff"], 2, "end it in .png or .ppm"],
    [["a.png", "same.ppm", "-o", "./a.png"], 2, "is one of the images compared"],
  ];
  for (const [args, expected, message] of mistakes) {
    const { code, stdout, stderr } = await diff(folder, ...args);
    assertEquals([code, stdout], [expected, ""]);
    assertStringIncludes(stderr, message);
  }
});
