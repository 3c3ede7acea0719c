import { assert, assertEquals, assertThrows } from "@std/assert";
import * as s from "shutterline";
import { assertAlike, assertWithin, EVERY_ENGINE, folderWith, forAll, pixelAt, uniform } from "../helpers.ts";
import { blocks } from "./fonts.ts";
import { countOf, picture, sidesOf } from "./helpers.ts";

const font = await blocks();
const RED = [255, 0, 0];
const big = { font, size: 100, y: 80 };

Deno.test("a span's colour leaves kerning alone, in text, letters and words", async () => {
  const text = ["A", s.span("V", { fill: "red" })];
  assertWithin(s.measureText({ text, font, size: 100 }).width, 110, 1e-9);
  for (const make of [s.text, s.letters, s.words]) {
    for (const options of EVERY_ENGINE) {
      const image = await picture(make({ ...big, text }), { samples: undefined, ...options });
      assertEquals([countOf(image, RED), countOf(image, [255, 255, 255])], [3000, 3500]);
    }
  }
});

Deno.test("spans nest and wrap as one paragraph, and a large one makes its line taller", () => {
  const text = ["A ", s.span(["A", s.span("A ", { size: 200 })], { size: 50 }), "A A"];
  const { lines, height } = s.measureText({ text, font, size: 100, maxWidth: 240, lineHeight: 1 });
  assertEquals(lines.map(({ text, y, width }) => [text, Math.round(y), Math.round(width)]), [["A AA", 0, 235], [
    "A A",
    120,
    145,
  ]]);
  assertWithin(height, 300, 1e-9);
});

Deno.test("an underline runs under spaces too", async () => {
  const text = s.span("A A", { underline: true });
  for (const make of [s.text, s.letters, s.words]) {
    assertEquals(sidesOf(make({ text, font, size: 100 })), [0, -70, 145, 15]);
  }
  assertEquals(pixelAt(await picture(s.letters({ ...big, text })), 72, 92)[0], 255);
  assertEquals(s.letters({ text, font }).children.length, 2);
});

Deno.test("a span with an id can be found and animated from what it inherits", async () => {
  const text = ["A ", s.span("V", { id: "key" })];
  for (const make of [s.text, s.letters, s.words]) {
    const node = make({ ...big, text, fill: "red" });
    const timeline = node.find("key").to({ fill: "blue" });
    const reds = (time) => picture(node, { time, shutter: 0 }, { timeline }).then((image) => countOf(image, RED));
    assertEquals([await reds(0), await reds(1)], [6500, 3500]);
  }
  const size = s.keyframes([[0, 10], [3, 100]]);
  assert(s.scene({ children: [s.text({ text: s.span("a", { size }) })] }).duration >= 3);
});

Deno.test("words has a child for each word, in reading order, and a timeline may write the whole", async () => {
  const places = (text) => s.words({ text, font, size: 100 }).children.map((word) => Math.round(word.at(0).x));
  assertEquals([places("AA  V-A\nfi"), places("אא ב")], [[0, 170, 0], [65, 0]]);
  assertEquals(s.words({ text: "เราจะไป" }).children.length, 3);
  const line = s.words({ ...big, text: "A V" });
  const timeline = s.all(line.to({ size: 50, fill: "red" }), line.children[1].to({ opacity: 0 }));
  assertAlike(
    await picture(line, { time: 1 }, { timeline }),
    await picture(s.text({ ...big, text: "A", size: 50, fill: "red" })),
  );
});

Deno.test("verticalAlign puts a part of the block at the origin", () => {
  const firstBaseline = (verticalAlign) =>
    Math.round(s.measureText({ text: "A\nA", font, size: 100, verticalAlign }).lines[0].y);
  assertEquals(["baseline", "top", "middle", "bottom"].map(firstBaseline), [0, 80, -30, -140]);
});

Deno.test("fit finds the largest size at which whole words fit", async () => {
  assertWithin(s.measureText({ text: "AAAA", font, size: 100, fit: [120, 999] }).size, 50, 0.02);
  assertEquals(s.measureText({ text: "A", font, size: 20, fit: [120, 999] }).size, 20);
  await forAll(30, uniform(60, 400), uniform(30, 300), (width, height) => {
    const props = { text: "AV fi AAA V iA Af", font };
    const fitted = s.measureText({ ...props, size: 300, fit: [width, height] });
    assert(fitted.width <= width + 1e-6 && fitted.height <= height + 1e-6);
    const larger = s.measureText({ ...props, size: fitted.size + 0.05, maxWidth: width });
    assert(larger.height > height || larger.lines.map(({ text }) => text).join(" ") !== props.text);
  });
});

Deno.test("spans, words and rows survive a document", async () => {
  using folder = folderWith();
  const fill = s.keyframes([[0, "red"], [1, "blue"]]);
  const text = ["a ", s.span(["b", s.span(7, { italic: true })], { fill, id: "b" })];
  const children = [
    s.column({ x: 50, y: 50, gap: 2, fill: "teal", children: [s.words({ text }), s.text({ text, fit: [60, 30] })] }),
  ];
  const film = s.scene({ width: 100, height: 100, children });
  await s.saveScene(film, folder.file("a.json"));
  const [before, after] = await Promise.all(
    [film, await s.loadScene(folder.file("a.json"))].map((film) => s.renderFrame(film, { time: 0.5, workers: 1 })),
  );
  assertAlike(after, before);
});

Deno.test("mistakes in spans are named", () => {
  assertThrows(() => s.span("a", { colour: "red" }), Error, 'span: unknown property "colour"');
  assertThrows(() => s.text({ text: ["a", {}] }), Error, "text[1] is");
  assertThrows(() => s.text({ text: "a", features: ["tabular"] }), Error, "features[0]");
  assertThrows(() => s.words({ text: () => "a" }), Error, "words: text must be constant");
});
