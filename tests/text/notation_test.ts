import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import * as s from "shutterline";
import { highlight } from "../../lib/text/highlight.ts";
import { match } from "../../lib/scene/type/matching.ts";
import { assertAlike, assertWithin, coveredArea, folderWith, pixelAt, runTask, sceneFile } from "../helpers.ts";
import { blocks } from "./fonts.ts";
import { countOf, picture, sidesOf } from "./helpers.ts";

const tex = String.raw;
const font = await blocks();

Deno.test("a formula is centred, has a child for each glyph, and its size is the em", async () => {
  const fraction = await s.formula(tex`\frac{a}{b^2}`);
  assertEquals(fraction.children.length, 4);
  // In Computer Modern, x is 0.572 em wide.
  assertEquals(
    sidesOf(s.row({ fill: "red", children: [await s.formula("x", { size: 1000 })] })).filter((_, i) => i % 2 === 0),
    [-286, 286],
  );
  const { top, bottom } = s.bounds(fraction);
  assertWithin(top + bottom, 0, 0.2);
  assertEquals(sidesOf(s.row({ fill: "red", children: [await s.formula(tex`\rule{2em}{1em}`, { size: 10 })] })), [
    -10,
    -5,
    10,
    5,
  ]);
});

Deno.test("\\cssId makes a part that can be found, moved and coloured", async () => {
  const sum = await s.formula(tex`\rule{1em}{1em}\cssId{b}{\rule{2em}{1em}}\color{blue}\rule{1em}{1em}`, {
    x: 100,
    y: 50,
    size: 20,
  });
  assertEquals(sidesOf(sum.find("b")), [-20, -10, 20, 10]);
  const image = await picture(sum, { time: 1 }, { timeline: sum.find("b").to({ fill: "red", scale: 0.5 }) });
  assertEquals([[255, 255, 255], [255, 0, 0], [0, 0, 255]].map((color) => countOf(image, color)), [400, 200, 400]);
});

Deno.test("bad TeX shows its place, and no formula affects another", async () => {
  const marks = { [tex`a + \foo b`]: 4, [tex`x + \frac{1}{\sqrt{y \bad}} + \bad`]: 21, "a + b^": 5, "a^b^c + d": 3 };
  for (const [source, at] of Object.entries(marks)) {
    const { message } = await assertRejects(() => s.formula(source), Error, "formula: ");
    assertEquals(message.split("\n").slice(1), [`    ${source}`, `    ${" ".repeat(at)}^`]);
  }
  await s.formula(tex`\newcommand{\mine}{x}\mine`);
  await assertRejects(() => s.formula(tex`\mine`), Error, "Undefined control sequence");
});

Deno.test("code is monospaced from its top left, and coloured by its theme", async () => {
  const block = await s.code("if (a)\n\tb => c\n", { language: "js", size: 10 });
  assertEquals(block.children.map((glyph) => Math.round(glyph.at(0).x / 6)), [0, 1, 3, 4, 5, 4, 6, 7, 9]);
  const { left, top } = s.bounds(block);
  assert(left >= 0 && top >= 0 && left < 2 && top < 5);
  const fills = async (theme) =>
    (await s.code("return x", { language: "py", theme })).children.map((glyph) => glyph.at(0).fill);
  const [dark, light] = [await fills("dark"), await fills("light")];
  assertEquals(new Set([...dark, ...light]).size, 4);
  await assertRejects(
    () => s.code("", { language: "pyhton" }),
    Error,
    'code: unknown language "pyhton"; did you mean "python"?',
  );
});

Deno.test("the common languages are known, and keep every character", async () => {
  const names =
    "javascript typescript tsx jsx python java c cpp c++ csharp c# go rust ruby php swift kotlin scala dart r lua " +
    "perl haskell elixir julia bash shell sh powershell sql html css scss json yaml toml xml markdown dockerfile latex";
  const source = `<a b="c">&amp; 'x' # é\n  f(1) // 😀`;
  for (const name of names.split(" ")) {
    assertEquals((await highlight(source, name)).map(({ text }) => text).join(""), source, name);
  }
});

Deno.test("formulas and code come out the same on workers, under the render task's permissions", async () => {
  const children =
    `[await s.formula("\\\\mathbb{R}^é", { x: 16, y: 8, size: 12 }), await s.code("f(1)", { language: "c", y: 16, size: 12 })]`;
  using folder = folderWith({ "a.ts": sceneFile(`children: ${children}`) });
  const { code, stderr } = await runTask(
    folder.path,
    "render",
    "a.ts",
    "-o",
    "a.png",
    "--workers",
    "2",
    "--samples",
    "256",
  );
  assertEquals(code, 0, stderr);
  const alone = await s.renderFrame(folder.file("a.ts"), { workers: 1, samples: 256 });
  assertAlike(await s.loadImage(folder.file("a.png")), alone);
  assert(coveredArea(alone) > 20);
});

Deno.test("a rearrangement is exactly its ends, and comes to them without a jump", async () => {
  const from = await s.formula("a + b = c", { x: 90, y: 40, size: 30, fill: "gold" });
  const to = await s.formula(tex`c - a = \frac{b}{1}`, { x: 110, y: 50, size: 24, rotation: 5 });
  const at = (progress) => picture(s.rearrange({ from, to, progress }), { samples: 64 });
  for (const [progress, node] of [[0, from], [-1, from], [1, to]]) {
    assertAlike(await at(progress), await picture(node, { samples: 64 }));
  }
  for (const [one, other] of [[0, 1e-7], [0.5 - 1e-7, 0.5], [1 - 1e-7, 1]]) {
    assertAlike(await at(one), await at(other), 16);
  }
  assertThrows(
    () => s.rearrange({ from, to: s.text({ text: "a" }) }),
    Error,
    "expected letters, words, a formula or code",
  );
});

Deno.test("what both have travels, and the rest fades", async () => {
  const line = (text, x) => s.letters({ text, font, size: 100, x, y: 80 });
  const step = s.rearrange({ from: line("A i", 0), to: line("A", 100) });
  const timeline = step.to({ progress: 1 }, { ease: "linear" });
  const image = await picture(step, { time: 0.25, shutter: 0 }, { timeline });
  assertEquals([29, 30, 79, 80].map((x) => pixelAt(image, x, 40)[0]), [0, 255, 255, 0]);
  assertWithin(pixelAt(image, 120, 40)[0], 128, 100);
  const chained = s.rearrange({ from: step, to: line("A", 0), progress: 0.5 });
  assertAlike(await picture(chained), await picture(line("A", 50)));
});

Deno.test("a new line slides the others down whole", async () => {
  const block = (source) => s.code(source, { language: "js", size: 20 });
  const between = s.rearrange({ from: await block("a();\nc();"), to: await block("a();\nb();\nc();"), progress: 0.3 });
  const byHand = [await block("a();"), s.group({ y: 30 + 0.3 * 30, children: [await block("c();")] })];
  assertAlike(await picture(between, { samples: 64 }), await picture(byHand, { samples: 64 }), 5);
});

Deno.test("the longest common run is matched first", () => {
  const items = (text) => Array.from(text, (key, i) => ({ key, units: [i], centre: [i, 0], line: 0 }));
  const pairs = match(items("abxabc"), items("abcab")).sort((a, b) => a.from - b.from).map(({ from, to }) =>
    `${from}${to}`
  );
  assertEquals(pairs, ["03", "14", "30", "41", "52"]);
});
