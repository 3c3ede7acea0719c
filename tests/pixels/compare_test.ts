import { assertEquals } from "@std/assert";
import { raster } from "shutterline";
import { compareImages, pictureOfErrors } from "../../lib/pixels/compare.ts";
import { assertWithin, pixelAt } from "../helpers.ts";

const compare = (a, b, tolerance = 0) =>
  compareImages(raster.createImage(3, 2, a), raster.createImage(3, 2, b), tolerance);

Deno.test("an even error of e levels has a PSNR of 20 log(255 / e), whatever the tolerance", () => {
  for (const [tolerance, count] of [[4, 6], [5, 0]]) {
    const { differing, largestError, psnr } = compare([10, 20, 30], [15, 15, 35], tolerance);
    assertEquals([differing, largestError], [count, 5]);
    assertWithin(psnr, 20 * Math.log10(51), 1e-9);
  }
});

Deno.test("a colour counts as much as it shows", () => {
  const hidden = compare([255, 0, 0, 0], [0, 9, 0, 0]);
  assertEquals([hidden.differing, hidden.largestAt, hidden.psnr], [0, undefined, Infinity]);
  assertEquals(compare([255, 255, 255, 1], [0, 0, 0, 0]).largestError, 1);
  assertEquals(compare([100, 0, 0, 1], [101, 0, 0, 1]).largestError, 1);
  assertWithin(compare("black", "transparent").psnr, 10 * Math.log10(4), 1e-9);
});

Deno.test("the picture tells equal, tolerated, differing and worst pixels apart", () => {
  const a = raster.createImage(4, 1, "black");
  const b = raster.createImage(4, 1, "black");
  [0, 2, 3, 90].forEach((level, x) => raster.setPixel(b, [x, 0], [0, level, 0]));
  const picture = pictureOfErrors(a, compareImages(a, b, 2), 2);
  const colors = [0, 1, 2, 3].map((x) => pixelAt(picture, x, 0).join());
  assertEquals(colors, ["0,0,0,255", "40,90,220,255", "255,0,0,255", "255,255,0,255"]);
});
