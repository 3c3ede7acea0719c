import { assert, assertEquals } from "@std/assert";
import { pathBounds } from "../../lib/geometry/bounds.ts";
import { formatPathData, parsePathData } from "../../lib/geometry/path_data.ts";
import { seededGenerator } from "../../lib/support/seeded.ts";
import { assertWithin } from "../helpers.ts";
import { parsed, pointsAlong, randomPathData } from "./outlines.ts";

const plain = (d) => formatPathData(parsed(d));

Deno.test("every command, absolute, relative and repeated, becomes lines and cubics", () => {
  for (
    const [d, expected] of [
      ["", ""],
      [" \t\r\n\f", ""],
      ["M1 2 3 4 5 6", "M1 2L3 4L5 6"],
      ["m1 2 3 4 5 6", "M1 2L4 6L9 12"],
      ["M1 2H5 6V7h-1v-2 -1", "M1 2L5 2L6 2L6 7L5 7L5 5L5 4"],
      ["M1 1c1 0 2 1 2 2 0 1 1 2 2 2", "M1 1C2 1 3 2 3 3C3 4 4 5 5 5"],
      ["M0 0C0 1 2 3 4 3s3 1 4 0S9 9 8 8", "M0 0C0 1 2 3 4 3C6 3 7 4 8 3C9 2 9 9 8 8"],
      ["M0 0Q3 6 6 0t6 0T18 0", "M0 0C2 4 4 4 6 0C8 -4 10 -4 12 0C14 4 16 4 18 0"],
      ["M0 0q3 6 6 0S7 7 9 0T12 0", "M0 0C2 4 4 4 6 0C6 0 7 7 9 0C9 0 10 0 12 0"],
      ["M1 1h4v4zl2 0zm1 1h1", "M1 1L5 1L5 5ZM1 1L3 1ZM2 2L3 2"],
      ["M1 1C2 2 3 3 4 1ZS5 5 6 6", "M1 1C2 2 3 3 4 1ZM1 1C1 1 5 5 6 6"],
      ["M5 5ZM6 6L6 6M7 7zz", "M5 5ZM6 6L6 6M7 7Z"],
    ]
  ) assertEquals(plain(d), expected);
});

Deno.test("numbers and flags need no separator where none is in doubt", () => {
  assertEquals(plain("M.5.5-1-.25+1e2-1E-2,1.,2.e+1"), "M0.5 0.5L-1 -0.25L100 -0.01L1 20");
  assertEquals(plain("M0,0a5,5,0,1010,0"), plain("M 0 0 a 5 5 0 1 0 10 0"));
  assertEquals(plain("M0 0a5 5 0 01.5.5"), plain("M 0 0 a 5 5 0 0 1 0.5 0.5"));
  assertEquals(plain("\ufeff\r\n\tM 1 , 2\r\nL 3,4,\r\nZ\r\n"), "M1 2L3 4Z");
});

Deno.test("numbers are read to the last bit", () => {
  const random = seededGenerator(1);
  for (let i = 0; i < 2000; i++) {
    const text = ((random() - 0.5) * 10 ** (i % 9)).toFixed(i % 19);
    assertEquals(parsed(`M${text} 0`)[0].coords[0], Number(text));
  }
});

Deno.test("the flags choose among the four arcs, and radii out of range are mended", () => {
  for (
    const [arc, expected] of [
      ["5 5 0 0 1", [0, -2, 8, 0]],
      ["5 5 0 0 0", [0, 0, 8, 2]],
      ["5 5 0 1 1", [-1, -8, 9, 0]],
      ["5 5 0 1 0", [-1, 0, 9, 8]],
      ["-5 -5 0 0 1", [0, -2, 8, 0]],
      ["1 2 0 0 1", [0, -8, 8, 0]],
      ["1 2 90 1 0", [0, 0, 8, 2]],
      ["1e9 1e9 0 0 1", [0, 0, 8, 0]],
    ]
  ) {
    const box = Object.values(pathBounds(parsed(`M0 0A${arc} 8 0`)));
    box.forEach((side, i) => assertWithin(side, expected[i], 1e-4, arc));
  }
  assertEquals(plain("M0 0A0 5 0 0 1 8 0"), "M0 0L8 0");
  assertEquals(plain("M1 1A5 5 0 1 1 1 1L2 2"), "M1 1L2 2");
});

Deno.test("an arc lies on its turned ellipse and ends exactly where it is told to", () => {
  const cos = Math.cos(Math.PI / 6);
  const sin = Math.sin(Math.PI / 6);
  const end = [-10 * sin, 10 * cos];
  const path = parsed(`M${30 * cos} ${30 * sin}A30 10 30 1 0 ${end}`);
  for (const [x, y] of pointsAlong(path, 7)[0]) {
    assertWithin(Math.hypot((cos * x + sin * y) / 30, (cos * y - sin * x) / 10), 1, 1e-5);
  }
  assertEquals(path[0].coords.slice(-2), end);
});

Deno.test("malformed data keeps its good segments and says what was expected where", () => {
  for (
    const [d, kept, message] of [
      ["L1 2", "", 'expected "M" or "m" at character 1, near "L1 2"'],
      ["M1 2L3 4 5", "M1 2L3 4", 'expected a number at character 11, where the data ends with "M1 2L3 4 5"'],
      ["M1 2L3 4X5", "M1 2L3 4", "expected a command at character 9"],
      ["M1 2C1 2 3 4 NaN 6", "M1 2", "expected a number at character 14"],
      ["M1 2H3Z4", "M1 2L3 2Z", "expected a command at character 8"],
      ["M1 2A5 5 0 2 1 3 4", "M1 2", "expected an arc flag (0 or 1) at character 12"],
      ["M1,,2", "", "expected a number at character 4"],
      ["M1 2H-.", "M1 2", "expected a number at character 6"],
      ["M1 2H3e", "M1 2L3 2", "expected a command at character 7"],
      ["M1 2H1e999", "M1 2", "expected a finite number at character 6"],
      ["M1 2H\u22123", "M1 2", "expected a number at character 6"],
    ]
  ) {
    const { path, error } = parsePathData(d);
    assertEquals([formatPathData(path), error.slice(0, message.length)], [kept, message]);
  }
});

Deno.test("a megabyte of data is read, and an error at its end gives a short message", () => {
  const { path, error } = parsePathData(`M0 0${"l1.5-.25".repeat(125_000)}?`);
  assertEquals(path[0].coords.slice(-2), [187_500, -31_250]);
  assert(error.includes("character 1000005") && error.length < 80, error);
});

Deno.test("formatting and parsing again gives exactly the same path", () => {
  const random = seededGenerator(2);
  for (let i = 0; i < 100; i++) {
    const path = parsed(`${randomPathData(random, 10 ** (i - 50))}a3 7 20 1 0 .1 .2q.1.2.3.4M-0 1M2 2Z`);
    assertEquals(parsed(formatPathData(path)), path);
  }
  assert(Object.is(parsed(plain("M-0 0"))[0].coords[0], -0));
});
