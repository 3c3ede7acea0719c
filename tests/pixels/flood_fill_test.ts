import { assertEquals } from "@std/assert";
import { random, raster } from "shutterline";
import * as fc from "../packages/fast_check.ts";
import { forAll, pixelAt } from "../helpers.ts";
import { alphas, everyPixel, painted } from "./helpers.ts";

Deno.test("a flood reaches what a pixel-by-pixel search reaches, and paints it once", () =>
  forAll(60, fc.nat(), fc.constantFrom(4, 8), (seed, connectivity) => {
    const next = random(seed);
    const walls = everyPixel((x, y) => next() < connectivity / 15 && !(x === 5 && y === 7));
    const image = painted((image) => walls.forEach((wall, i) => image.data.set([i, 0, 0, wall ? 255 : 0], 4 * i)));
    const reached = new Set([7 * 24 + 5]);
    for (const pixel of reached) {
      everyPixel((x, y) => {
        const distance = (x - pixel % 24) ** 2 + (y - Math.floor(pixel / 24)) ** 2;
        if (distance <= connectivity / 4 && !walls[24 * y + x]) reached.add(24 * y + x);
      });
    }
    assertEquals(raster.floodFill(image, [5, 7], "#0f08", { connectivity }), reached.size);
    assertEquals(alphas(image), walls.map((wall, i) => wall ? 255 : reached.has(i) ? 0x88 : 0));
  }));

Deno.test("a diagonal stops a flood unless it is 8-connected", () => {
  for (const [options, count] of [[undefined, 28], [{ connectivity: 8 }, 56]]) {
    const image = raster.createImage(8, 8, "white");
    raster.drawLine(image, [0, 0], [7, 7], "black");
    assertEquals(raster.floodFill(image, [7, 0], "red", options), count);
  }
});

Deno.test("a flood that would change nothing ends at once", () => {
  const image = raster.createImage(8, 8, "red");
  for (const color of ["red", "#f008", "transparent", "rgb(0 0 255 / 0.001)"]) {
    assertEquals(raster.floodFill(image, [3, 3], color), 0);
  }
  assertEquals(raster.floodFill(image, [8, 3], "blue"), 0);
  assertEquals(raster.floodFill(raster.createImage(8, 8), [3, 3], "rgb(0 0 255 / 0.001)"), 0);
  assertEquals(image, raster.createImage(8, 8, "red"));
});

Deno.test("a flood follows a 4096² spiral to its end", () => {
  const image = raster.createImage(4096, 4096, "black");
  let at = [0, 0];
  let corridor = 1;
  for (let turn = 0, length = 4095; length > 0; turn++, length -= turn > 2 && turn % 2 === 1 ? 2 : 0) {
    const [dx, dy] = [[1, 0], [0, 1], [-1, 0], [0, -1]][turn % 4];
    raster.drawLine(image, at, at = [at[0] + dx * length, at[1] + dy * length], "white");
    corridor += length;
  }
  assertEquals(raster.floodFill(image, [0, 0], "red"), corridor);
  assertEquals([pixelAt(image, ...at), pixelAt(image, 1, 1)], [[255, 0, 0, 255], [0, 0, 0, 255]]);
});
