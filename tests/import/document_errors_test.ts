import { assertEquals, assertThrows } from "@std/assert";
import * as s from "shutterline";
import { parseJson } from "../../lib/codecs/json_syntax.ts";
import { loadScene, saveScene } from "../../lib/import/data_scenes.ts";
import { folderWith, forAll } from "../helpers.ts";
import * as fc from "../packages/fast_check.ts";
import { assertFails, assetFiles } from "./document_helpers.ts";

async function load(text) {
  using folder = folderWith({ "bad.json": text });
  return await loadScene(folder.file("bad.json"));
}

const holding = (node) => `{"version": 1, "children": [null, ${node}]}`;
const circle = (members) => holding(`{"type": "circle", "radius": 1, ${members}}`);

Deno.test("a bad document is refused with its file and the place in it", async () => {
  const linear = '{"type": "linearGradient", "from": [0, 0], "to": [1, 1], "stops": [[0, "red"]]}';
  const radial = '{"type": "radialGradient", "radius": 1, "stops": [[0, "red"]]}';
  const cases = [
    ["", "line 1, column 1: expected a value, but the file ends"],
    ['{"version": 1,\n "fps": 2,\n}', 'line 3, column 1: JSON allows no comma before "}"'],
    ['{"version": 1\n  "fps": 2}', 'line 2, column 3: expected "," or "}"'],
    ['{"version": 1, // note\n}', "line 1, column 16: JSON allows no comments"],
    ['{"version": 1, "fps": NaN}', 'line 1, column 23: expected a value, but found "NaN"'],
    ['{"version": 1, "fps": 1, "fps": 2}', 'line 1, column 26: "fps" is given twice'],
    ["[]", "the document is []; expected an object"],
    ['{"name": "a package"}', "version is missing"],
    ['{"version": "1"}', 'version is "1"; expected the number 1'],
    ['{"version": 2, "novelty": 1}', "the document is version 2, which is newer"],
    ['{"version": 1, "widht": 9}', 'unknown property "widht"; did you mean "width"?'],
    ['{"version": 1, "width": 0}', "width is 0"],
    ['{"version": 1, "render": {"samples": 0}}', "render.samples is 0"],
    ['{"version": 1, "background": "blak"}', 'background: unknown colour "blak"'],
    ['{"version": 1, "children": {"type": "group"}}', "children is an object; expected a list of nodes"],
    [holding("{}"), "children[1].type is missing"],
    [holding('{"type": "cirle"}'), 'children[1].type: unknown type "cirle"; did you mean "circle"?'],
    [holding('{"type": "circle"}'), "children[1].radius is missing"],
    [holding('{"type": "polygon", "points": [[0, 0], [1, "2"]]}'), 'children[1].points[1][1] is "2"'],
    [holding('{"type": "image", "source": "gone.png"}'), "children[1].source: cannot read"],
    [holding('{"type": "text", "text": "", "font": ["https://a.invalid/b.ttf"]}'), "children[1].font[0]: ", "is a URL"],
    [holding('{"type": "letters", "text": {"keyframes": [[0, "a"], [1, "b"]]}}'), "children[1]: ", "must be constant"],
    [circle('"fil": "red"'), 'children[1]: unknown circle property "fil"; did you mean "fill"?'],
    [circle('"x": 1e999'), "children[1].x is Infinity"],
    [circle('"clip": {"type": "rect", "width": 1}'), "children[1].clip.height is missing"],
    [circle('"fill": {"type": "linearGradient"}'), "children[1].fill: linearGradient: from is missing"],
    [circle('"x": {"keyframe": []}'), 'children[1].x: unknown property "keyframe"; did you mean "keyframes"?'],
    [circle('"x": {"keyframes": []}'), "children[1].x.keyframes is []"],
    [circle('"x": {"keyframes": [[0, 1], [1]]}'), "children[1].x.keyframes[1] is [1]"],
    [circle('"x": {"keyframes": [[0, 1], [1, "red"]]}'), 'children[1].x.keyframes[1][1] is "red"'],
    [circle('"x": {"keyframes": [[1, 1], [0, 1], [1, 2]]}'), "children[1].x.keyframes[2]: two keys", "keyframes[0]"],
    [circle('"x": {"keyframes": [[0, 1], [1, 2, "ease-inout"]]}'), "x.keyframes[1]: unknown ease", '"ease-in-out"'],
    [circle('"x": {"keyframes": [[0, 1]], "interpolation": "monotonic"}'), "children[1].x: ", "monotone"],
    [circle(`"fill": {"keyframes": [[0, ${linear}], [1, ${radial}]]}`), "children[1].fill: cannot go from a linear"],
  ];
  for (const [text, ...parts] of cases) await assertFails(() => load(text), "bad.json: ", ...parts);
});

Deno.test("names that objects inherit are ordinary unknown names", async () => {
  for (const key of ["__proto__", "constructor", "toString"]) {
    const member = `"${key}": {"polluted": 1}`;
    const texts = [
      `{"version": 1, ${member}}`,
      `{"version": 1, "render": {"filter": {${member}}}}`,
      holding(`{"type": "${key}"}`),
      ...["shadow", "blend", "fill"].map((name) => circle(`"${name}": {${member}}`)),
      circle(member),
      circle(`"x": {"keyframes": [[0, 1]], ${member}}`),
      circle(`"fill": {"type": "radialGradient", ${member}}`),
    ];
    for (const text of texts) await assertFails(() => load(text), "bad.json: ");
  }
  assertEquals({}.polluted, undefined);
});

Deno.test("groups may be 256 deep, and no deeper", async () => {
  const nested = (depth, open = '{"type": "group", "children": [', close = "]}") =>
    holding(`${open.repeat(depth)}{"type": "circle", "radius": 1}${close.repeat(depth)}`);
  using folder = folderWith();
  await saveScene(
    await load(nested(256, '{"type": "group", "children": {"keyframes": [[0, [', "]]]}}")),
    folder.file("a.json"),
  );
  assertEquals((await loadScene(folder.file("a.json"))).frameCount, 1);
  for (const text of [nested(257), nested(50_000), nested(257, '{"type": "group", "clip": ', "}")]) {
    await assertFails(() => load(text), "256 deep");
  }
});

Deno.test("the syntax check agrees with JSON.parse", () =>
  forAll(500, fc.json(), fc.nat(), fc.constantFrom("", ...'"\\,:]}0-.e \n'), (json, at, letter) => {
    const text = json.slice(0, at % json.length) + letter + json.slice(at % json.length + 1);
    let value;
    try {
      value = JSON.parse(text);
    } catch {
      return assertThrows(() => parseJson(text), Error, ", column ");
    }
    assertEquals(parseJson(text), value);
  }));

Deno.test("what a document cannot hold is refused by its path, and the old file stays", async () => {
  using folder = folderWith({ "a.json": "old", ...await assetFiles() });
  const painted = await s.loadImage(folder.file("red_blue.png"));
  const dot = s.circle({ radius: 1 });
  painted.data[0] = 7;
  const cases = [
    [{ background: () => "red" }, "background is a function"],
    [
      { children: [s.group({ children: [dot, s.circle({ radius: (t) => t })] })] },
      "children[0].children[1].radius is a function",
    ],
    [
      { children: [s.circle({ radius: s.keyframes([[0, 1], [1, 2, (u) => u]]) })] },
      "radius.keyframes[1] is eased by a function",
    ],
    [{ children: [s.image({ source: { ...painted } })] }, "children[0].source is an image with no file"],
    [{ children: [s.image({ source: painted })] }, "children[0].source is an image with no file"],
    [{ children: s.letters({ text: "a" }).children }, "children[0] is one glyph"],
  ];
  for (const [props, part] of cases) {
    await assertFails(() => saveScene(s.scene(props), folder.file("a.json")), "a.json: ", part);
  }
  await assertFails(
    () => saveScene(s.scene({ children: [dot], timeline: dot.to({ x: 1 }) }), folder.file("a.json")),
    "timeline",
  );
  await assertFails(() => saveScene(s.scene(), folder.file("new", "a.yaml")), ".json or .obs");
  await assertFails(() => saveScene(dot, folder.file("a.json")), "the scene to save");
  assertEquals(Deno.readTextFileSync(folder.file("a.json")), "old");
  assertEquals(folder.list(), ["a.json", "inter.woff2", "red_blue.png"]);
});
