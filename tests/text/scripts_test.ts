import { assert, assertEquals, assertRejects } from "@std/assert";
import * as s from "shutterline";
import { flatten } from "../../lib/geometry/flatten.ts";
import { withoutOverlaps } from "../../lib/geometry/overlaps.ts";
import { polylinePath } from "../../lib/geometry/path.ts";
import { wholeInter } from "../../lib/text/default_font.ts";
import { layOut } from "../../lib/text/layout.ts";
import { DEFAULT_SETTINGS } from "../../lib/text/settings.ts";
import { assertAlike, assertWithin, coveredArea, EVERY_ENGINE, folderWith, forAll, pixelAt } from "../helpers.ts";
import * as fc from "../packages/fast_check.ts";
import { blocks, blockTables, collection, colorTables, fontFrom, sfnt } from "./fonts.ts";
import { countOf, picture } from "./helpers.ts";

const font = await blocks();

/** The characters that have ink, from the left, a line each. */
function visualOrder(pieces, settings = {}) {
  const list = [pieces].flat().map((piece) => typeof piece === "string" ? { text: piece, style: {} } : piece);
  const text = list.map(({ text }) => text).join("");
  const { glyphs } = layOut(list, { ...DEFAULT_SETTINGS, font: [font], size: 100, ...settings });
  return Object.values(Object.groupBy(glyphs, ({ line }) => line))
    .map((line) =>
      line.toSorted((a, b) => a.x - b.x).map(({ offset }) => String.fromCodePoint(text.codePointAt(offset)))
    );
}

Deno.test("what a text says holds for the exposure, however it is made, while its place blurs", async () => {
  const count = (t) => Math.round(60 * t);
  const props = { x: 40, y: 80, size: 80 };
  const time = 7 / 30;
  const expected = await picture(s.text({ ...props, text: 14 }), { time });
  const pill = (text) => s.row({ x: 100, y: 50, fill: "teal", children: [s.text({ text }), s.circle({ radius: 9 })] });
  for (
    const node of [
      s.text({ ...props, text: count }),
      s.text({ ...props, text: s.keyframes([[0, 14], [time + 0.005, 15]]) }),
      s.text({ ...props, text: (t) => [s.span(count(t), { fill: "white" })] }),
      s.group({ children: (t) => [s.group({ children: [s.text({ ...props, text: count(t) })] })] }),
      s.group({ children: (t) => [s.letters({ ...props, text: count(t) })] }),
    ]
  ) assertAlike(await picture(node, { time }), expected);
  assertAlike(await picture(pill((t) => "1".repeat(count(t) - 12)), { time }), await picture(pill("11"), { time }));
  const moving = (text) => picture(s.text({ ...props, text, x: (t) => 300 * t }), { time });
  assertAlike(await moving(count), await moving(14));
});

Deno.test("digits and Latin words keep their order among right-to-left ones, across spans and lines", () => {
  assertEquals(visualOrder("אב 125 בא"), [["א", "ב", "1", "2", "5", "ב", "א"]]);
  assertEquals(visualOrder("AV אב"), [["A", "V", "ב", "א"]]);
  assertEquals(visualOrder("AV אב", { direction: "rtl" }), [["ב", "א", "A", "V"]]);
  assertEquals(visualOrder("א AV", { direction: "ltr" }), [["א", "A", "V"]]);
  assertEquals(visualOrder(["א ", { text: "A", style: { size: 50 } }, "V ב"]), [["ב", "A", "V", "א"]]);
  assertEquals(visualOrder("אא AV Vi ב", { maxWidth: 230 }), [["A", "V", "א", "א"], ["ב", "V", "i"]]);
  assertEquals(visualOrder("א 😀 ב"), [["ב", "😀", "א"]]);
});

Deno.test("brackets enclose a right-to-left word", async () => {
  const drawn = (text, direction) => picture(s.text({ text, font, direction, y: 60 }));
  assertAlike(await drawn("(א)"), await drawn("(א)", "ltr"));
});

Deno.test("lines break by the Unicode rules, and Thai by word", () => {
  // Every character that no font has is a box 0.6 em wide.
  const lines = (text, count) => s.measureText({ text, size: 10, maxWidth: 6 * count }).lines.map(({ text }) => text);
  assertEquals(lines("他说：「好」我读《山海》后写【上】下篇", 4), [
    "他说：",
    "「好」我",
    "读《山",
    "海》后写",
    "【上】下",
    "篇",
  ]);
  assertEquals(lines("เราจะไปตลาด", 6), ["เราจะ", "ไปตลาด"]);
  assertEquals(lines("one/two", 4), ["one/", "two"]);
  assertEquals(lines("so far !", 5), ["so", "far !"]);
});

Deno.test("the default face has signs, italics and every weight", async () => {
  assertEquals(s.measureText({ text: "→←✓★≤≥≈≠∞√∈∀∇ℝ" }).missing, []);
  const areas = [];
  for (const weight of [100, 250, 400, 550, 700, 900]) {
    areas.push(coveredArea(await picture(s.text({ text: "Hn", y: 60, weight }))));
  }
  assert(areas.every((area, i) => i === 0 || area > 1.1 * areas[i - 1]), `${areas}`);
  const lean = (props) => {
    const { left, right } = s.measureText({ text: "A", font, size: 100, ...props }).ink;
    return right - left;
  };
  assertWithin(lean({ italic: true }), 50 + 70 / 4, 1e-6);
  assert(lean({ text: "l", font: [], italic: true }) > 2 * lean({ text: "l", font: [] }));
});

Deno.test("features and axes choose glyphs", async () => {
  const width = (text, props) => s.measureText({ text, ...props }).width;
  assert(width("111") < width("000"));
  assertEquals(width("111", { features: ["tnum"] }), width("000", { features: ["tnum"] }));
  assertEquals(width("fi", { font, size: 100, features: ["-liga"] }), 50);
  const variable = await blocks({ variable: true });
  const axes = s.keyframes([[0, { wght: 400 }], [1, { wght: 900 }]]);
  assertWithin(s.bounds(s.text({ text: "A", font: variable, size: 100, axes }), 0.5).height, 75, 0.01);
});

Deno.test("emoji are in colour, and a sequence is one glyph", async () => {
  for (const text of ["👍🏽", "🇫🇷", "👨‍👩‍👧", "❤️", "1️⃣", "🏳️‍🌈", "🏴󠁧󠁢󠁥󠁮󠁧󠁿"]) {
    assertEquals([s.letters({ text, letterSpacing: 2 }).children.length, s.measureText({ text }).width], [1, 48], text);
  }
  for (const options of EVERY_ENGINE) {
    const flag = await picture(s.text({ text: "🇫🇷", size: 90, y: 80 }), { samples: undefined, ...options });
    const [left, middle, right] = [15, 45, 75].map((x) => pixelAt(flag, x, 45));
    assert(left[2] > 100 + left[0] && middle[1] > 220 && right[0] > 100 + right[2]);
  }
});

Deno.test("a COLRv0 font is drawn in its layers, and other colour formats are refused by name", async () => {
  const colored = await fontFrom(sfnt({ ...blockTables(), ...colorTables() }));
  const image = await picture(s.text({ text: "A", font: colored, size: 100, y: 80, fill: "lime" }));
  assertEquals([[255, 0, 0], [0, 255, 0], [0, 0, 255]].map((color) => countOf(image, color)), [500, 2500, 500]);
  const others = { COLRv1: colorTables(1), sbix: { sbix: [0, 1] }, CBDT: { CBDT: [0, 3] }, SVG: { "SVG ": [0, 0] } };
  for (const [name, tables] of Object.entries(others)) {
    await assertRejects(() => fontFrom(sfnt({ ...blockTables(), ...tables })), Error, name);
  }
});

Deno.test("a face of a collection is picked by number or name, and saved so", async () => {
  using folder = folderWith({ "a.ttc": collection(blockTables(), blockTables({ family: "Wide", stretch: 2 })) });
  const load = (index) => s.loadFont(folder.file("a.ttc"), { index });
  for (const [index, family] of [[undefined, "Blocks"], [1, "Wide"], ["Wide", "Wide"]]) {
    assertEquals((await load(index)).family, family);
  }
  await assertRejects(() => load(2), Error, 'no face 2; it has 0 ("Blocks"), 1 ("Wide")');
  await s.saveScene(s.scene({ children: [s.text({ text: "AA", font: await load(1) })] }), folder.file("a.json"));
  assertEquals(JSON.parse(await Deno.readTextFile(folder.file("a.json"))).children[0].font, {
    file: "a.ttc",
    index: 1,
  });
  await s.loadScene(folder.file("a.json"));
});

const areaOf = (path) =>
  flatten(path, 1e-6).reduce((sum, xy) => {
    for (let i = 0, j = xy.length - 2; i < xy.length; j = i, i += 2) sum += (xy[j] * xy[i + 1] - xy[i] * xy[j + 1]) / 2;
    return sum;
  }, 0);

Deno.test("the border of overlapping boxes encloses just the cells that they cover", () => {
  const side = fc.integer({ min: 0, max: 7 });
  return forAll(200, fc.array(fc.tuple(side, side, side, side), { minLength: 2, maxLength: 6 }), (boxes) => {
    const path = boxes.flatMap(([x, y, w, h]) =>
      polylinePath([[x, y], [x + w + 1, y], [x + w + 1, y + h + 1], [x, y + h + 1]], true)
    );
    const cells = new Set(
      boxes.flatMap(([x, y, w, h]) =>
        Array.from({ length: (w + 1) * (h + 1) }, (_, i) => `${x + i % (w + 1)} ${y + Math.floor(i / (w + 1))}`)
      ),
    );
    assertWithin(areaOf(withoutOverlaps(path)), cells.size, 1e-3);
  });
});

Deno.test("a stroke follows the outer outline of a variable font's letters", async () => {
  const face = wholeInter(false).styled({ wght: 650 }, false);
  for (const text of "A&4tKR#€ç") {
    const outlined = await picture(s.text({ text, weight: 650, size: 80, x: 20, y: 70, fill: "white" }), {
      samples: 64,
    });
    const [{ outline }] = face.shape(text, {}, false);
    assertWithin(areaOf(withoutOverlaps(outline.path)) * 80 ** 2, coveredArea(outlined), 6, text);
  }
  const cross = await picture(s.text({ text: "+", weight: 650, size: 140, y: 90, stroke: "white" }));
  const { left, right, top, bottom } = s.measureText({ text: "+", weight: 650, size: 140 }).ink;
  assertWithin(coveredArea(cross), 2 * (right - left + bottom - top), 3);
});
