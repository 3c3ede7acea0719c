import { assert, assertEquals } from "@std/assert";
import { toFileUrl } from "@std/path";
import { loadObj } from "../../lib/import/obj/load.ts";
import { ShutterlineError } from "../../lib/support/errors.ts";
import { assertWithin, folderWith, withWarnings } from "../helpers.ts";

const SQUARE = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n";
const CORNERS = [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]];
const UP = [0, 0, 1];
const PLAIN = { positions: CORNERS, faces: [[0, 1, 2, 3]], normals: [UP, UP, UP, UP] };
/** Two triangles at a right angle, which share the vertices 1 and 2. */
const FOLD = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\n";

async function load(content) {
  using folder = folderWith({ "a.obj": content });
  return await loadObj(folder.file("a.obj"));
}

async function warningsOf(content) {
  const [, warnings] = await withWarnings(() => load(content));
  return warnings.map((message) => message.replace(/^.*a\.obj/, "a.obj"));
}

Deno.test("faces are read in every index form, and stay polygons", async () => {
  for (const form of ["#", "#/1", "#//1", "#/1/1", "#/", "#//", "+#/-1/-1"]) {
    const corners = [1, 2, 3, 4].map((index) => form.replace("#", index)).join(" ");
    assertEquals(await load(`${SQUARE}vt 0 0\nvn 0 0 2\nf ${corners}`), PLAIN, form);
  }
});

Deno.test("negative indices count back from their line, and positive ones may look ahead", async () => {
  const { faces } = await load("f 1 2 4\nv 0 0 0\nv 1 0 0\nv 1 1 0\nf -3 -2 -1\nv 0 1 0\nf -3 -2 -1");
  assertEquals(faces, [[0, 1, 3], [0, 1, 2], [1, 2, 3]]);
});

Deno.test("lines and points are read", async () => {
  const geometry = await load(`${SQUARE}l 1/1 2/1 -1\nl 3\np 1 -2\np 2`);
  assertEquals(geometry, { positions: CORNERS, lines: [[0, 1, 3]], points: [0, 2, 1] });
});

Deno.test("comments, groups, weights and continued lines change nothing", async () => {
  const text = "# a square \\\nv 0 0 0 1\no a b\ng\n\n\tv  1. +0 .0 # right\nv 1e0 10E-1 0 0.5\n" +
    "v 0 \\\n1 \\ \n0\nusemtl (null)\ns off\nf 1 2\\\n3 4 \\";
  assertEquals(await load(text), PLAIN);
  assertEquals(await warningsOf(text), []);
});

Deno.test("line endings and encodings change nothing", async () => {
  const text = `# modèle\n${SQUARE}f 1 2 \\\n3 4\n`;
  const codes = [...text].map((letter) => letter.charCodeAt(0));
  const forms = [
    text.replaceAll("\n", "\r\n"),
    text.replaceAll("\n", "\r"),
    `\ufeff${SQUARE}f 1 2 3 4`,
    Uint8Array.from(codes),
    Uint8Array.of(0xef, 0xbb, 0xbf, ...codes),
    Uint8Array.of(0xff, 0xfe, ...codes.flatMap((code) => [code, 0])),
    Uint8Array.from(codes.flatMap((code) => [0, code])),
  ];
  for (const form of forms) assertEquals(await load(form), PLAIN);
});

Deno.test("vertex colours are in 0..1 or in 0..255, by the file as a whole", async () => {
  assertEquals((await load("v 0 0 0 1.00001 0.5 0\nv 1 0 0")).colors, [[1, 0.5, 0], [1, 1, 1]]);
  assertEquals((await load("v 0 0 0 1 0 0\nv 1 0 0 255 51 0 255")).colors, [[1 / 255, 0, 0], [1, 0.2, 0]]);
});

Deno.test("a position is split for different normals, and only then", async () => {
  const creased = await load(`${FOLD.replace("\n", " 1 0 0\n")}vn 0 0 1\nvn 0 1 0\nf 1//1 2//1 3//1\nf 2//2 1//2 4//2`);
  assertEquals(creased.faces, [[0, 1, 2], [4, 5, 3]]);
  assertEquals(creased.positions.slice(4), [[1, 0, 0], [0, 0, 0]]);
  assertEquals(creased.normals, [UP, UP, UP, [0, 1, 0], [0, 1, 0], [0, 1, 0]]);
  assertEquals(creased.colors[5], [1, 0, 0]);
  const repeated = await load(`${SQUARE}vn 0 0 1\nvn -0 0 1.0\nf 1/1/1 2/2/1 3/3/1\nf 1/4/2 3/5/2 4/6/2`);
  assertEquals(repeated.positions, CORNERS);
});

Deno.test("smooth normals are computed where they are missing or zero", async () => {
  for (const first of ["f 1 2 3", "vn 0 0 0\nf 1//1 2//1 3//1", "vn 1 0 0\nf 1//1 2//1 3//1"]) {
    const { faces, normals } = await load(`${FOLD}${first}\nf 2 1 4`);
    [0, Math.SQRT1_2, Math.SQRT1_2].forEach((value, axis) => assertWithin(normals[faces[1][0]][axis], value, 1e-12));
    assertEquals(normals[3], [0, 1, 0]);
  }
});

Deno.test("computed normals are smooth only within a smoothing group", async () => {
  const normalsOnFold = async (first, second) => {
    const { faces, normals } = await load(`${FOLD}${first}\nf 1 2 3\n${second}\nf 2 1 4`);
    return [normals[faces[0][0]], normals[faces[1][1]]].map((normal) => normal.map((v) => Math.round(100 * v) / 100));
  };
  for (const hard of [["s off", ""], ["s 0", ""], ["s OFF", "s off"], ["s 1", "s 2"], ["s 1", "s off"], ["", "s 1"]]) {
    assertEquals(await normalsOnFold(...hard), [UP, [0, 1, 0]], hard.join());
  }
  for (const smooth of [["", ""], ["s 1", "g other"], ["s on", ""], ["s 7", "s off\ns 7"]]) {
    assertEquals(await normalsOnFold(...smooth), [[0, 0.71, 0.71], [0, 0.71, 0.71]], smooth.join());
  }
  assertEquals((await load(`${FOLD}vn 1 0 0\ns off\nf 1//1 2//1 3//1`)).normals[0], [1, 0, 0]);
});

Deno.test("normals that faces name and the file lacks are computed, with a warning if it has others", async () => {
  const none = `${SQUARE}f 1//1 2/1/9 3//-1 4//0`;
  assertEquals([await load(none), await warningsOf(none)], [PLAIN, []]);
  const some = `${SQUARE}vn 1 0 0\nf 1//1 2//2 3//1 4//1`;
  const [{ normals }] = await withWarnings(() => load(some));
  assertEquals(normals.slice(0, 2), [[1, 0, 0], UP]);
  assertEquals(await warningsOf(some), [
    "a.obj: line 6: a face names a normal that the file lacks; such normals are computed",
  ]);
});

Deno.test("degenerate faces are skipped", async () => {
  const { faces } = await load(`${SQUARE}v 2 0 0\nf\nf 1 2\nf 1 1 2\nf 1 2 5\nf 1 2 3`);
  assertEquals(faces, [[0, 1, 2]]);
});

Deno.test("free-form geometry is named in one warning", async () => {
  const curves = "cstype bezier\ndeg 3\ncurv 0 1 1 2 3 4\nparm u 0 1\nend\ncurv 0 1 4 3 2 1\nsurf 0 1 0 1 1 2 3 4\n";
  assertEquals(await warningsOf(SQUARE + curves), [
    "a.obj: skipped statements that are not supported: curv (line 7), surf (line 11); " +
    "export free-form curves and surfaces as polygons",
  ]);
});

Deno.test("a bad number or index names the file and the line", async () => {
  const problems = {
    "f 1 2 5": "line 5: vertex index 5 is out of range; there are 4 vertices in the file",
    "f 1 2 \\\n0": "line 6: vertex index 0 is out of range; indices count from 1",
    "\nl 1 -5\nv 0 0 0": "line 6: vertex index -5 is out of range; there are 4 vertices before this line",
    "p 1.5": 'line 5: "1.5" is not an index',
    "f 1/a 2 3": 'line 5: "1/a" is not an index',
    "v 1 2": "line 5: v has 2 numbers; expected x y z",
    "v 1 2 0x10": 'line 5: "0x10" is not a finite number',
    "v 1 2 1e999": 'line 5: "1e999" is not a finite number',
    "v 1 2 3 w": 'line 5: "w" is not a finite number',
    "v 1,5 2 3": 'line 5: "1,5" is not a finite number; write decimals with a point',
    "vn nan 0 0": 'line 5: "nan" is not a finite number',
    "v 0 0 0 0 300 0": "line 5: the colour value 300 is out of range",
    "1 2 3": 'line 5: "1" is not an OBJ statement',
  };
  for (const [text, problem] of Object.entries(problems)) {
    const error = await load(SQUARE + text).catch((error) => error);
    assert(
      error instanceof ShutterlineError && error.message.includes(`a.obj: ${problem}`),
      `${text}: ${error.message}`,
    );
  }
});

Deno.test("a URL is taken, and a file that is absent or has no vertices is an error", async () => {
  using folder = folderWith({ "a.obj": `${SQUARE}f 1 2 3 4`, "b.obj": "solid cube\n" });
  assertEquals(await loadObj(toFileUrl(folder.file("a.obj"))), PLAIN);
  const messageOf = (name) => loadObj(folder.file(name)).catch((error) => error.message);
  assert((await messageOf("b.obj")).includes("b.obj: it has no vertices"));
  assert((await messageOf("c.obj")).endsWith("c.obj: no such file or folder"));
});

Deno.test("a face may have more corners than a call may have arguments", async () => {
  const indices = [...Array(150_000).keys()];
  const vertices = indices.map((i) => `v ${i} ${i * i} 0\n`).join("");
  assertEquals((await load(`${vertices}f \\\n${indices.map((i) => i + 1).join(" ")}`)).faces[0].length, 150_000);
});
