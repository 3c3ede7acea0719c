import { assertEquals, assertRejects } from "@std/assert";
import { loadImage } from "shutterline";
import * as fc from "../packages/fast_check.ts";
import { folderWith, forAll } from "../helpers.ts";

/** Each character of `text` is one byte of the file. */
async function read(text) {
  using folder = folderWith({ "a.ppm": Uint8Array.from(text, (letter) => letter.charCodeAt(0)) });
  return [...(await loadImage(folder.file("a.ppm"))).data];
}

Deno.test("plain and binary values are scaled from any maxval", () => {
  const anyMaxval = fc.oneof(fc.constantFrom(1, 255, 256, 65_535), fc.integer({ min: 1, max: 65_535 }));
  return forAll(40, anyMaxval, fc.array(fc.nat(), { minLength: 3, maxLength: 3 }), async (maxval, seeds) => {
    const values = seeds.map((seed) => seed % (maxval + 1));
    const expected = [...values.map((value) => Math.round(255 * value / maxval)), 255];
    const bytes = values.flatMap((value) => maxval > 255 ? [value >> 8, value & 255] : [value]);
    assertEquals(await read(`P3 1 1 ${maxval} ${values.join(" ")}`), expected);
    assertEquals(await read(`P6 1 1 ${maxval} ${String.fromCharCode(...bytes)}`), expected);
  });
});

Deno.test("comments, line ends and encodings do not change the picture", async () => {
  const plain = "P3\n1 1\n255\n10 35 32\n";
  const files = [
    "P3# caf\xe9\r1#w\r\n1\t255 # then\n010 35 # green\n32 # end",
    `\xef\xbb\xbf${plain}`,
    `\xff\xfe${plain.replace(/./gs, "$&\0")}`,
    plain + plain,
    "P6\n# made by hand\n1 1\n255\n\n# ",
    "P6 1 1 255# last\n\n# \n",
    "P6\r\n1 1\r\n255\r\n\n# ",
    "P6\r1 1\r255\r\n# ",
  ];
  for (const file of files) assertEquals(await read(file), [10, 35, 32, 255], JSON.stringify(file));
});

Deno.test("damage is reported with its position", async () => {
  const damaged = [
    ["P3\n1 x1\n", 'a.ppm: line 2, column 3: the height is "x1"'],
    ["P3\r\n1 1\r\n15\r\n1 16 1", 'line 4, column 3: a colour value is "16"; expected a whole number from 0 to 15'],
    ["P3\n1 1\n15\n1 1", "cut short at line 4, column 4"],
    ["P3\n1 1\n15\n1 1 1\n1", "line 5, column 1: the PPM goes on after the 1×1 pixels"],
    ["P6 1 1 0 abc", 'byte 7: the maxval is "0"'],
    ["P6 2 1 255 abc", "cut short at byte 14; expected 17 bytes"],
    ["P6 1 1 98 abc", "byte 12: the value 99 is above the maxval, 98"],
    ["P6 99999 1 255 ", "a side may be from 1 to 16,384"],
    ["P5 1 1 255 a", "it is a PGM file (P5)"],
  ];
  for (const [file, message] of damaged) await assertRejects(() => read(file), Error, message);
});
