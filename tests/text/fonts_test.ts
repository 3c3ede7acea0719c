import { assert, assertEquals, assertMatch, assertRejects, assertThrows } from "@std/assert";
import { toFileUrl } from "@std/path";
import { loadFont, measureText, text } from "shutterline";
import { ShutterlineError } from "../../lib/support/errors.ts";
import { assertAlike, assertWithin, coveredArea, draw, folderWith, pixelAt } from "../helpers.ts";
import { blocks, blockTables, collection, fontFrom, interFile, sfnt, woff } from "./fonts.ts";

const picture = (props) =>
  draw({ width: 160, height: 90, children: [text({ y: 80, size: 100, ...props })] }, { averaging: "srgb", samples: 4 });
const widthOf = (props) => Math.round(measureText({ text: "A", size: 100, ...props }).width);

Deno.test("TTF, OTF, WOFF and TTC files draw their outlines exactly", async () => {
  const tables = blockTables();
  const compact = blockTables({ cff: true });
  for (const bytes of [sfnt(tables), sfnt(compact), woff(tables), woff(compact), collection(tables)]) {
    const font = await fontFrom(bytes);
    assertEquals([font.family, font.weight], ["Blocks", 400]);
    assertWithin(coveredArea(await picture({ text: "AVfi", font })), 50 * 70 + 50 * 60 + 30 * 75, 0.01, "the area");
  }
});

Deno.test("a WOFF2 draws like the WOFF of the same font, from a path or a URL", async () => {
  const props = { text: "Rag&é", size: 44 };
  const expected = await picture(props);
  assert(coveredArea(expected) > 1000);
  for (const source of [interFile(), toFileUrl(interFile())]) {
    // The two files cut the same letters into different curves, so a few samples differ.
    const actual = await picture({ ...props, font: await loadFont(source) });
    assertAlike(actual, expected, 64);
    assertWithin(coveredArea(actual), coveredArea(expected), 3, "the area");
  }
});

Deno.test("glyphs of a TTF and an OTF overlap without a hole", async () => {
  const font = [await loadFont(interFile()), await blocks({ cff: true })];
  const image = await picture({ text: "I中", font, letterSpacing: -30 });
  assertEquals(pixelAt(image, 13, 50), [255, 255, 255, 255]);
});

Deno.test("each character comes from the first font that has it, and last from the default", async () => {
  const narrow = await blocks();
  const wide = await blocks({ family: "Wide", stretch: 2 });
  assertEquals([widthOf({ font: [narrow, wide] }), widthOf({ font: [wide, narrow] })], [60, 120]);
  assertEquals(widthOf({ text: "中", font: [await loadFont(interFile()), wide] }), 200);
  assertEquals(widthOf({ text: "AЖ", font: narrow }), 60 + widthOf({ text: "Ж" }));
});

Deno.test("weight picks the nearest face within a family, and never another family", async () => {
  const font = [await blocks(), await blocks({ weight: 700, stretch: 2 }), await blocks({ weight: 200, stretch: 3 })];
  const widths = ["regular", "normal", "bold", 100, 300, 549, 550, 1000].map((weight) => widthOf({ font, weight }));
  assertEquals(widths, [60, 60, 120, 180, 180, 60, 120, 120]);
  assertEquals(widthOf({ font: [await blocks({ family: "Other" }), font[1]], weight: "bold" }), 60);
});

Deno.test("weight moves along the axis of a variable font", async () => {
  const font = await blocks({ variable: true });
  const height = (weight) => Math.round(-measureText({ text: "A", size: 100, font, weight }).ink.top);
  assertEquals([100, 400, 650, 900, 1000].map(height), [70, 70, 75, 80, 80]);
});

Deno.test("a missing file, a folder and a web address are refused", async () => {
  using folder = folderWith();
  await assertRejects(() => loadFont(folder.file("no.ttf")), ShutterlineError, "no.ttf: no such file or folder");
  await assertRejects(() => loadFont(folder.path), ShutterlineError, "it is a folder");
  await assertRejects(() => loadFont("https://fonts.invalid/a.ttf"), ShutterlineError, "only local files");
});

Deno.test("a malformed font is refused with its file and the place", async () => {
  const tables = blockTables();
  const packed = Deno.readFileSync(interFile());
  const { cmap: _, ...unmapped } = tables;
  const cases = [
    [new Uint8Array(), /the file is empty/],
    ["<!DOCTYPE html><title>404", /not a font: at byte 0 it has "<!DOCTYPE html><"/],
    [sfnt(tables).subarray(0, 40), /list of tables is damaged or cut short; the file ends at byte 40/],
    [sfnt(tables).subarray(0, 500), /cut short: it ends at byte 500, but its "...." table runs to byte \d+/],
    [packed.subarray(0, 9000), new RegExp(`it ends at byte 9000, but its data runs to byte ${packed.length}`)],
    [packed.slice().fill(255, 100, 3000), /table, in the compressed data, is damaged/],
    [sfnt(unmapped), /has no "cmap" table/],
    [sfnt({ ...tables, GSUB: [9, 9, 9, 9] }), /"GSUB" table, at byte \d+, is damaged/],
    [sfnt({ ...tables, head: tables.head.with(18, 0).with(19, 0) }), /"head" table, at byte \d+, is damaged/],
    [sfnt({ ...tables, COLR: [0, 0] }), /colour font/],
  ];
  for (const [bytes, pattern] of cases) {
    const { message } = await assertRejects(() => fontFrom(bytes, "bad.ttf"), ShutterlineError, "bad.ttf: ");
    assertMatch(message, pattern);
  }
});

Deno.test("a damaged glyph is reported with its file when it is first used", async () => {
  const tables = blockTables();
  // The first outline, the hyphen's, now claims 32,512 contours.
  const font = await fontFrom(sfnt({ ...tables, glyf: tables.glyf.with(0, 127) }), "bad.ttf");
  assertEquals(widthOf({ font }), 60);
  const message = 'bad.ttf: the font is damaged: cannot read glyph 2 ("-")';
  assertThrows(() => measureText({ text: "A-", font }), ShutterlineError, message);
  await assertRejects(() => picture({ text: "A-", font }), ShutterlineError, message);
});
