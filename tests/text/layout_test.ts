import { assert, assertEquals, assertThrows } from "@std/assert";
import { measureText } from "shutterline";
import { RecentCache } from "../../lib/support/recent.ts";
import { assertWithin, forAll, uniform } from "../helpers.ts";
import * as fc from "../packages/fast_check.ts";
import { blocks } from "./fonts.ts";

const font = await blocks();
const rounded = (value) => JSON.parse(JSON.stringify(value), (_, v) => typeof v === "number" ? +v.toFixed(6) + 0 : v);
/** At size 100, a tenth of the font's units. */
const measure = (text, more = {}) => rounded(measureText({ text, font, size: 100, ...more }));
const wrapped = (text, maxWidth, more = {}) => measure(text, { maxWidth, ...more }).lines.map((line) => line.text);

Deno.test("a measurement gives the lines, the font's reach and the ink", () => {
  assertEquals(measure("AA\ni", { lineHeight: 1.5 }), {
    width: 120,
    height: 250,
    ascent: 80,
    descent: 20,
    lines: [{ text: "AA", x: 0, y: 0, width: 120 }, { text: "i", x: 0, y: 150, width: 20 }],
    ink: { left: 5, top: -70, right: 115, bottom: 150 },
    missing: [],
  });
  assertEquals([measure("").width, measure("").height], [0, 100]);
  assertEquals(measure("A漢漢𐎀").missing, ["漢", "𐎀"]);
  assertEquals(measure(12.5).lines[0].text, "12.5");
});

Deno.test("pairs are kerned", () => {
  assertEquals([measure("AV").width, measure("VA").width], [110, 120]);
  const inter = (text) => measure(text, { font: [] }).width;
  assert(inter("To") < inter("T") + inter("o") - 3);
});

Deno.test("ligatures form, unless letters are spaced or kept apart by a non-joiner", () => {
  assertEquals([measure("fi").width, measure("fi").ink.top], [40, -75]);
  assertEquals(measure("fi", { letterSpacing: 1 }).width, 51);
  assertEquals(measure("f\u200ci").width, 50);
});

Deno.test("spacing goes between letters, not after the last nor before an accent", () => {
  assertEquals(measure("A A", { letterSpacing: 10 }).width, 165);
  assertEquals(measure("AV", { letterSpacing: -5 }).ink.right, 100);
  assertEquals(measure("q\u0308", { letterSpacing: 30 }), measure("q\u0308"));
});

Deno.test("each line is aligned on the origin", () => {
  const starts = (align) => measure("AA\ni", { align }).lines.map((line) => line.x);
  assertEquals(["left", "center", "right"].map(starts), [[0, 0], [-60, -10], [-120, -20]]);
});

Deno.test("every kind of newline starts one line, and tabs go to stops", () => {
  assertEquals(wrapped("A\r\nV\rf\n\ni\u2028A", null), ["A", "V", "f", "", "i", "A"]);
  assertEquals(["\tA", "AA\tA", "AAAA\tA"].map((text) => measure(text).width), [260, 260, 460]);
});

Deno.test("lines wrap at spaces, hyphens and ideographs", () => {
  assertEquals(wrapped("AA AA  AA", 265), ["AA AA", "AA"]);
  assertEquals(wrapped("AA AA AA", 264), ["AA", "AA", "AA"]);
  assertEquals(wrapped("A AA-AA", 250), ["A AA-", "AA"]);
  assertEquals(wrapped("A -AA", 200), ["A", "-AA"]);
  assertEquals(wrapped("A A\u00a0A", 200), ["A", "A\u00a0A"]);
  assertEquals(wrapped("AA\u200bAA", 200), ["AA", "AA"]);
  assertEquals(wrapped("A 中中中", 200), ["A 中", "中中"]);
  assertEquals(wrapped("A\n\n A", 200), ["A", "", " A"]);
});

Deno.test("a soft hyphen shows only where a line breaks", () => {
  assertEquals(wrapped("AA\u00adAA", 200), ["AA-", "AA"]);
  assertEquals(measure("AA\u00adAA", { maxWidth: 240 }).width, 240);
});

Deno.test("an over-long word is cut between whole characters", () => {
  assertEquals(wrapped("i AAAAA i", 130), ["i", "AA", "AA", "A i"]);
  assertEquals(wrapped("Aq\u0308 A", 0), ["A", "q\u0308", "A"]);
  assertEquals(wrapped("A A", -5), ["A", "A"]);
});

Deno.test("wrapping keeps every letter and fits the width; text fits its own width", async () => {
  const texts = fc.string({ unit: fc.constantFrom(..."AAVVfi   -\t中"), maxLength: 30 });
  await forAll(150, texts, uniform(100, 600), fc.constantFrom(0, 7, -3), (text, maxWidth, letterSpacing) => {
    const options = { text, font, size: 100, letterSpacing };
    const { lines, width } = measureText({ ...options, maxWidth });
    assertEquals(lines.map((line) => line.text).join("").replace(/\s/g, ""), text.replace(/\s/g, ""));
    assert(width <= maxWidth + 1e-6);
    assertEquals(measureText({ ...options, maxWidth: measureText(options).width }).lines.length, 1);
  });
});

Deno.test("decomposed accents are set like composed ones", () => {
  const text = "é Việt ő ἄ й";
  const geometry = ({ width, ink, missing }) => ({ width, ink, missing });
  assertEquals(geometry(measure(text.normalize("NFD"))), geometry(measure(text)));
});

Deno.test("a stress mark sits over its Cyrillic vowel", () => {
  for (const vowel of "иИ") {
    const plain = measure(vowel).ink;
    const stressed = measure(`${vowel}\u0301`).ink;
    assertEquals([stressed.left, stressed.right], [plain.left, plain.right]);
    assertWithin(plain.top - stressed.top, 23, 5, "the accent's height");
  }
});

Deno.test("typographic spaces and hyphens work in a font without them", () => {
  assertEquals(["A\u2003A", "A\u202fA", "A\u2011A"].map((text) => measure(text).width), [220, 140, 150]);
});

Deno.test("bad options are named", () => {
  const fails = (options, message) => assertThrows(() => measureText(options), Error, message);
  fails("hello", 'measureText: its argument is "hello"; expected an object');
  fails({}, "measureText: text is missing");
  fails({ text: "a", szie: 3 }, 'did you mean "size"?');
  fails({ text: "a", font: "Arial" }, 'font is "Arial"; expected a font from await loadFont(file)');
  fails({ text: "a", font: [font, Promise.resolve()] }, "font[1] is a promise");
  fails({ text: "a", weight: "blod" }, 'did you mean "bold"?');
  fails({ text: "a", weight: 0 }, "weight is 0; expected a number from 1 to 1,000");
  fails({ text: "a".repeat(100_001) }, "text has 100,001 characters; expected at most 100,000");
});

Deno.test("the cache forgets what was used longest ago", () => {
  const cache = new RecentCache(2);
  const made = [];
  for (const key of "abacab") cache.get(key, () => made.push(key));
  assertEquals(made.join(""), "abcb");
});
