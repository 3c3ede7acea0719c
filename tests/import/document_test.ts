import { assert, assertEquals } from "@std/assert";
import * as s from "shutterline";
import { NODE_MAKERS, SCENE_KEYS } from "../../lib/import/document/format.ts";
import { loadScene, saveScene } from "../../lib/import/data_scenes.ts";
import { DEFAULTS_CHECKS } from "../../lib/options/render_options.ts";
import { assertAlike, folderWith, forAll, pixelAt, ROOT, uniform } from "../helpers.ts";
import * as fc from "../packages/fast_check.ts";
import { assetFiles, frameOf, readJson, utf16 } from "./document_helpers.ts";

/** Users have files like this one. It is never edited: a change that breaks it breaks them. */
const VERSION_1 = Deno.readTextFileSync(new URL("fixtures/version_1.json", import.meta.url));

Deno.test("a version 1 document draws what it always has", async () => {
  using folder = folderWith({ "a.json": VERSION_1, ...await assetFiles() });
  const scene = await loadScene(folder.file("a.json"));
  assertEquals([scene.width, scene.height, scene.fps, scene.frameCount], [160, 120, 10, 25]);
  const frames = [await s.renderFrame(scene, { workers: 1 }), await s.renderFrame(scene, { workers: 1, frames: 20 })];
  const black = [0, 0, 0];
  const navy = [0, 0, 128];
  const white = [255, 255, 255];
  const red = [255, 0, 0];
  const blue = [0, 0, 255];
  const expected = {
    "wall": [20, 25, [255, 183, 3]],
    "roof": [20, 8, black, [255, 183, 3]],
    "path": [48, 20, [0, 255, 0]],
    "hole": [60, 20, black, navy],
    "first dash": [85, 20, [0, 255, 255]],
    "gap": [95, 20, black, navy],
    "second dash": [105, 20, black, [0, 255, 255]],
    "gradient": [126, 20, red, blue],
    "mirrored loop": [10, 60, white],
    "shadow": [10, 72, red],
    "radial centre": [60, 60, white],
    "turned ellipse": [60, 74, black, [255, 0, 255]],
    "star": [100, 60, [128, 128, 128], [128, 128, 192]],
    "keyed children": [140, 60, red, [255, 255, 0]],
    "clipped": [154, 60, black, navy],
    "text": [10, 100, [255, 165, 0]],
    "letters": [50, 100, white],
    "image left": [110, 100, red],
    "image right": [130, 100, blue],
  };
  for (const [what, [x, y, first, last = first]] of Object.entries(expected)) {
    assertEquals(frames.map((frame) => pixelAt(frame, x, y).slice(0, 3)), [first, last], what);
  }
});

Deno.test("saving keeps the document, and rewrites its paths for another folder", async () => {
  using folder = folderWith({ "a.json": VERSION_1, ...await assetFiles() });
  const scene = await loadScene(folder.file("a.json"));
  const moved = folder.file("new", "er", "b.json");
  await saveScene(scene, folder.file("a.json"));
  assertEquals(readJson(folder.file("a.json")), JSON.parse(VERSION_1));
  await saveScene(scene, moved);
  const { children } = readJson(moved);
  assertEquals([children[9].font, children[10].source], ["../../inter.woff2", "../../red_blue.png"]);
  assertAlike(await frameOf(await loadScene(moved), 0.7), await frameOf(scene, 0.7));
  assertEquals(folder.list("new", "er"), ["b.json"]);
});

Deno.test("short lists are saved on one line, and long ones are wrapped", async () => {
  using folder = folderWith();
  const points = Array.from({ length: 200 }, (_, i) => [i, i + 0.25]);
  await saveScene(s.scene({ children: [s.polygon({ points, anchor: [1, 2] })] }), folder.file("a.json"));
  const lines = Deno.readTextFileSync(folder.file("a.json")).split("\n");
  assert(lines.includes('      "anchor": [1, 2]') && lines.length < 45 && lines.every((line) => line.length <= 120));
  assertEquals(readJson(folder.file("a.json")).children[0].points, points);
});

Deno.test("a scripted scene with an SVG drawing, letters and skipped children is saved", async () => {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="32" height="32">
    <radialGradient id="g"><stop stop-color="red"/><stop offset="1" stop-color="#00f8"/></radialGradient>
    <clipPath id="c"><circle cx="16" cy="16" r="13"/></clipPath>
    <g clip-path="url(#c)" transform="rotate(9)"><rect id="r" width="30" height="28" rx="4" fill="url(#g)"/>
    <path d="M2 2Q30 2 30 30" fill="none" stroke="lime" stroke-dasharray="3"/></g></svg>`;
  using folder = folderWith({ "a.svg": svg });
  const size = s.keyframes([[0, 9], [1, 20, s.spring({ bounce: 0.3 })]]);
  const children = [
    await s.loadSvg(folder.file("a.svg")),
    false,
    s.letters({ text: "ab", y: 20, size, maxWidth: Infinity }),
  ];
  const scene = s.scene({ width: 32, height: 32, children });
  await saveScene(scene, folder.file("a.json"));
  const loaded = await loadScene(folder.file("a.json"));
  assertEquals(loaded.frameCount, scene.frameCount);
  assertEquals(readJson(folder.file("a.json")).children[2].type, "letters");
  assertAlike(await frameOf(loaded, 0.4), await frameOf(scene, 0.4));
});

Deno.test("masks, filters, patterns and arrows are saved", async () => {
  using folder = folderWith(await assetFiles());
  const photo = s.pattern({ source: await s.loadImage(folder.file("red_blue.png")), width: 8 });
  const dots = s.pattern({ source: s.circle({ x: 3, y: 3, radius: 2 }), width: 6, height: 6 });
  const cone = s.conicGradient({ angle: 30, stops: [[0, "white"], [1, "transparent"]] });
  const scene = s.scene({
    width: 32,
    height: 32,
    children: [
      s.circle({ x: 16, y: 16, radius: 14, fill: photo, mask: s.circle({ radius: 12, fill: cone }), blend: "hue" }),
      s.rect({ x: 9, y: 9, width: 16, height: 16, fill: dots, filter: s.keyframes([[0, "none"], [1, "invert(1)"]]) }),
      s.line({ points: [[2, 26], [30, 26]], startArrow: true, endArrow: s.star({ radius: 4 }), backdropBlur: 1 }),
    ],
  });
  await saveScene(scene, folder.file("a.json"));
  assertAlike(await frameOf(await loadScene(folder.file("a.json")), 0.4), await frameOf(scene, 0.4));
});

Deno.test("a BOM, UTF-16, CRLF and the order of keys change nothing", async () => {
  const text = (keys) => `{"version": 1,\n\n "children": [{"type": "circle", "radius": {"keyframes": ${keys}}}]}\n`;
  const sorted = text("[[0, 1], [1, 2]]");
  const variants = [`\ufeff${sorted}`, utf16(sorted), sorted.replaceAll("\n", "\r\n"), text("[[1, 2], [0, 1]]")];
  for (const variant of variants) {
    using folder = folderWith({ "a.JSON": variant });
    await saveScene(await loadScene(folder.file("a.JSON")), folder.file("b.json"));
    assertEquals(readJson(folder.file("b.json")), JSON.parse(sorted));
  }
});

function documents() {
  const { constantFrom: either, tuple, array } = fc;
  const record = (model) => fc.record(model, { noNullPrototype: true });
  const some = (model) => fc.record(model, { requiredKeys: [], noNullPrototype: true });
  const ease = either("linear", "ease-in-out", "back-out", "steps(3)", "spring(0.3)", "cubic-bezier(0.1, 2, 0.5, 1)");
  const options = some({
    interpolation: either("linear", "hold", "catmull-rom", "monotone", "b-spline"),
    loop: either("repeat", "mirror"),
  });
  const keyed = (value) =>
    tuple(array(fc.oneof(tuple(value), tuple(value, ease)), { minLength: 2, maxLength: 3 }), options)
      .map(([keys, options]) => ({ keyframes: keys.map((key, i) => [i * 0.4, ...key]), ...options }));
  const animated = (value) => fc.oneof(value, keyed(value));
  const length = uniform(1, 30);
  const point = tuple(length, length);
  const color = either("red", "#0af8", "oklch(70% 0.1 140)");
  const stops = array(tuple(uniform(0, 1), color), { minLength: 1, maxLength: 3 });
  const paint = animated(fc.oneof(color, record({ type: either("linearGradient"), from: point, to: point, stops })));
  const common = some({
    id: fc.string(),
    x: animated(length),
    rotation: animated(length),
    opacity: animated(uniform(0.3, 1)),
    blend: animated(either("normal", "screen")),
    shadow: animated(fc.oneof(either(null), some({ x: length, color }))),
  });
  const style = some({ fill: paint, stroke: paint, strokeWidth: animated(uniform(0, 4)), dash: tuple(length, length) });
  const merged = (...parts) => tuple(...parts).map((objects) => Object.assign({}, ...objects));
  const points = animated(array(point, { minLength: 3, maxLength: 6 }));
  const own = fc.oneof(
    record({ type: either("polygon", "line"), points }),
    record({ type: either("rect", "ellipse"), width: animated(length), height: length }),
    record({ type: either("circle", "star"), radius: animated(length) }),
    record({ type: either("path"), d: animated(either("M0 0L30 9L9 30Z", "M4 4C30 0 30 30 4 20Z")) }),
    record({ type: either("text", "letters"), text: either('a"b', "é\n1", 42), y: length, size: animated(length) }),
  );
  const shape = merged(own, common, style);
  const list = (node) => animated(array(node, { minLength: 1, maxLength: 2 }));
  const group = merged(
    record({ type: either("group"), children: list(shape) }),
    common,
    some({ clip: animated(shape) }),
  );
  return merged(
    record({ version: either(1), width: either(32), height: either(32), children: list(fc.oneof(shape, group)) }),
    some({ background: animated(color), fps: either(24, 29.97), render: some({ shutter: uniform(0, 360) }) }),
  );
}

Deno.test("documents round-trip, to the same document and the same pixels", async () => {
  using folder = folderWith();
  await forAll(40, documents(), uniform(0, 1.2), async (document, time) => {
    Deno.writeTextFileSync(folder.file("a.json"), JSON.stringify(document));
    const scene = await loadScene(folder.file("a.json"));
    await saveScene(scene, folder.file("b.json"));
    assertEquals(readJson(folder.file("b.json")), readJson(folder.file("a.json")));
    assertAlike(await frameOf(await loadScene(folder.file("b.json")), time), await frameOf(scene, time));
  });
});

Deno.test("the schema lists exactly the types, properties and render options that there are", () => {
  const schema = readJson(`${ROOT}docs/scene.schema.json`);
  const { $defs } = schema;
  const keysOf = (
    { $ref, properties },
  ) => [...$ref ? keysOf($defs[$ref.split("/").at(-1)]) : [], ...Object.keys(properties)];
  const assertSameSet = (actual, expected, what) => assertEquals(actual.toSorted(), expected.toSorted(), what);
  assertSameSet(keysOf(schema), ["$schema", "version", ...SCENE_KEYS]);
  assertSameSet(keysOf($defs.render), Object.keys(DEFAULTS_CHECKS));
  assertSameSet($defs.node.properties.type.enum, [...NODE_MAKERS.keys()]);
  for (const [type, { properties }] of NODE_MAKERS) {
    const names = Object.keys(properties);
    assertSameSet(keysOf($defs[type]), ["type", "id", ...names], type);
    assertSameSet($defs[type].required ?? [], names.filter((name) => properties[name].fallback === undefined), type);
    assert($defs.node.allOf.some(({ then }) => then.$ref === `#/$defs/${type}`), type);
  }
});
