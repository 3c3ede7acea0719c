import { assertEquals, assertMatch } from "@std/assert";
import { loadObj, mesh, view3d } from "shutterline";
import { draw, folderWith, pixelAt, withWarnings } from "../helpers.ts";

const SQUARE = "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\n";
const HALVES = `${SQUARE}usemtl red\nf 1 2 3\nusemtl blue\nf 1 3 4\n`;
const LIBRARY = "newmtl red\nKd 1 0 0\n\nnewmtl blue\nKd 0 0.2 1\n";
const RED = [1, 0, 0];
const BLUE = [0, 0.2, 1];
const WHITE = [1, 1, 1];

async function load(obj, others = { "a.mtl": LIBRARY }) {
  using folder = folderWith({ "a.obj": obj, ...others });
  const [geometry, warnings] = await withWarnings(() => loadObj(folder.file("a.obj")));
  const colorsOf = (indices) => indices.map((i) => geometry.colors?.[i]);
  return { geometry, warnings, colorsOf, faceColors: geometry.faces?.map((face) => colorsOf(face)[0]) };
}

Deno.test("each face is drawn in its material's colour, right up to its neighbour", async () => {
  const { geometry, warnings } = await load(`mtllib a.mtl\n${HALVES}`);
  assertEquals(warnings, []);
  for (const shading of ["gouraud", "flat"]) {
    const image = await draw({
      children: [view3d({ camera: { height: 2 }, children: [mesh({ geometry, shading })] })],
    });
    assertEquals([pixelAt(image, 17, 17), pixelAt(image, 14, 14)], [[255, 0, 0, 255], [0, 51, 255, 255]]);
  }
});

Deno.test("a change of material leaves the surface smooth", async () => {
  const { geometry: { faces, normals } } = await load(`mtllib a.mtl\n${HALVES.replace("-1 1 0", "-1 1 1")}`);
  assertEquals(normals[faces[0][0]], normals[faces[1][0]]);
});

Deno.test("lines and points take their material, and a vertex keeps a colour of its own", async () => {
  const text = `mtllib a.mtl\n${SQUARE}v 0 2 0 0 1 0\nf 1 2 3\nusemtl red\nl 1 5\nusemtl blue\np 1`;
  const { geometry, colorsOf, faceColors } = await load(text);
  assertEquals([faceColors, colorsOf(geometry.lines[0]), colorsOf(geometry.points)], [[WHITE], [RED, [0, 1, 0]], [
    BLUE,
  ]]);
});

Deno.test("libraries and materials are found as programs name them", async () => {
  const [red, blue] = LIBRARY.split("\n\n");
  const renamed = (text) => text.replace("red", "Material #1").replace("blue", "Material #2");
  const forms = [
    [`mtllib my parts.mtl\n${HALVES}`, { "my parts.mtl": LIBRARY }],
    [`mtllib "a.mtl" b.MTL # both\n${HALVES}`, { "a.mtl": red, "b.MTL": blue }],
    [`mtllib a.mtl\n${HALVES}mtllib ./b.mtl`, { "a.mtl": red, "b.mtl": blue }],
    [`mtllib C:\\Users\\me\\a.mtl\n${HALVES.replace("red", "red # warm")}`],
    [`mtllib a.mtl\n${renamed(HALVES)}`, { "a.mtl": renamed(LIBRARY) }],
    [`mtllib a.mtl\n${HALVES}`, { "a.mtl": "\ufeffnewmtl red\r\n\tkd 255 0 0 # bytes\r\nnewmtl blue\r\nKd 0 51 255" }],
  ];
  for (const form of forms) {
    const { faceColors, warnings } = await load(...form);
    assertEquals([faceColors, warnings], [[RED, BLUE], []], form[0]);
  }
});

Deno.test("what cannot be had from a material is one warning, and the rest is used", async () => {
  const cases = [
    [{}, /a\.obj: there is no file .*a\.mtl, so its materials are white/, [undefined, undefined]],
    [{ "a.mtl": "newmtl red\nKd 0.5" }, /there is no material "blue"/, [[0.5, 0.5, 0.5], WHITE]],
    [{ "a.mtl": LIBRARY.replace("0.2", "0,2") }, /a\.mtl: line 5: "Kd 0 0,2 1" is skipped/, [RED, WHITE]],
    [{ "a.mtl": `${LIBRARY}d 0.5` }, /the transparency of the material "blue" is ignored/, [RED, BLUE]],
    [{ "a.mtl": `${LIBRARY}Kd 0 0 0\nmap_Kd sky.png` }, /the texture of the material "blue" is ignored/, [RED, WHITE]],
  ];
  for (const [others, message, expected] of cases) {
    const { faceColors, warnings } = await load(`mtllib a.mtl\n${HALVES}`, others);
    assertEquals([faceColors, warnings.length], [expected, 1]);
    assertMatch(warnings[0], message);
  }
  assertMatch((await load(HALVES)).warnings[0], /no material "red" \(and 1 more\).*"mtllib"/);
});
