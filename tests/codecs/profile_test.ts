import { assertEquals, assertMatch } from "@std/assert";
import { deflateSync } from "node:zlib";
import * as culori from "culori/fn";
import { render } from "shutterline";
import { bigEndian, headerChunk, joinChunks } from "../../lib/codecs/images/png_chunks.ts";
import { assertAlike, folderWith, sceneFile } from "../helpers.ts";
import { bytesOf, fixture, jpegSegment, jpegWith, load, loadWarned, webpOf } from "./image_helpers.ts";

const word = (value) => [value >> 8 & 255, value & 255];
const fixed = (numbers) => bytesOf(...numbers.map((value) => bigEndian(Math.round(value * 65_536))));
const parametric = (type, ...numbers) => bytesOf("para\0\0\0\0", word(type), [0, 0], fixed(numbers));
const sampled = (...entries) => bytesOf("curv\0\0\0\0", bigEndian(entries.length), entries.flatMap(word));
const SRGB_CURVE = parametric(3, 2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045);

function profileOf(model, tags, connection = "XYZ ") {
  let at = 132 + 12 * Object.keys(tags).length;
  const table = Object.entries(tags).map(([name, { length }]) =>
    bytesOf(name, bigEndian((at += length) - length), bigEndian(length))
  );
  const header = bytesOf(bigEndian(at), "\0\0\0\0\x04\0\0\0mntr", model, connection, new Uint8Array(12), "acsp");
  return bytesOf(header, new Uint8Array(88), bigEndian(table.length), ...table, ...Object.values(tags));
}

/** The colorants, under D50, of the profiles that Apple and HP publish. */
const P3 = [[0.51512, 0.2412, -0.00105], [0.29198, 0.69225, 0.04189], [0.1571, 0.06657, 0.78407]];
const SRGB = [[0.43607, 0.22249, 0.01392], [0.38515, 0.71687, 0.09708], [0.14307, 0.06061, 0.7141]];

function rgbProfile(colorants, curve) {
  const [rXYZ, gXYZ, bXYZ] = colorants.map((color) => bytesOf("XYZ \0\0\0\0", fixed(color)));
  return profileOf("RGB ", { rXYZ, gXYZ, bXYZ, rTRC: curve, gTRC: curve, bTRC: curve });
}

const DISPLAY_P3 = rgbProfile(P3, SRGB_CURVE);
const iccp = (profile) => ["iCCP", bytesOf("name\0\0", deflateSync(profile))];
const numbers = (name, ...values) => [name, bytesOf(...values.map((value) => bigEndian(Math.round(1e5 * value))))];
const P3_CHROMATICITIES = numbers("cHRM", 0.3127, 0.329, 0.68, 0.32, 0.265, 0.69, 0.15, 0.06);

/** One row of 256 pixels. */
const pngOf = (colorType, depth, row, ...chunks) =>
  joinChunks([headerChunk(256, 1, depth, colorType), ...chunks, ["IDAT", deflateSync(bytesOf([0], row))]]);

const LEVELS = [...Array(256).keys()];
const PIXELS = LEVELS.flatMap((i) => [i, i * 37 & 255, i * 101 & 255, 255 - i]);
const STORED = { width: 256, height: 1, data: Uint8Array.from(PIXELS) };
const colorPng = (...chunks) => pngOf(6, 8, PIXELS, ...chunks);

/** `convert` is one of culori's, which knows nothing of profiles. */
function converted(image, convert) {
  const data = Uint8ClampedArray.from(image.data);
  for (let at = 0; at < data.length; at += 4) {
    const { r, g, b } = convert({ r: data[at] / 255, g: data[at + 1] / 255, b: data[at + 2] / 255 });
    data.set([255 * r, 255 * g, 255 * b], at);
  }
  return { ...image, data };
}

const fromP3 = (color) => culori.convertXyz65ToRgb(culori.convertP3ToXyz65(color));
const byCurve = (curve) => ({ r, g, b }) => culori.convertLrgbToRgb({ r: curve(r), g: curve(g), b: curve(b) });

Deno.test("Display P3 and Adobe RGB files match their reference pictures", async () => {
  for (const name of ["jpeg-profile.jpg", "png-profile.png"]) {
    assertAlike(await load(fixture(name)), await load(fixture(name.replace(/\.\w+$/, ".ref.png"))), 1);
  }
});

Deno.test("a profile converts every kind of picture, and leaves its alpha", async () => {
  const palette = [["PLTE", bytesOf(PIXELS.filter((_, i) => i % 4 < 3))], ["tRNS", bytesOf(LEVELS).reverse()]];
  const pngs = [
    colorPng(iccp(DISPLAY_P3)),
    pngOf(6, 16, PIXELS.flatMap((level) => [level, level]), iccp(DISPLAY_P3)),
    pngOf(3, 8, LEVELS, iccp(DISPLAY_P3), ...palette),
  ];
  for (const png of pngs) assertAlike(await load(png), converted(STORED, fromP3), 1);

  const webp = fixture("made/lossless-alpha.webp");
  const tagged = webpOf(["ICCP", DISPLAY_P3], ["VP8L", webp.subarray(20)]);
  assertAlike(await load(tagged), converted(await load(webp), fromP3), 1);

  const jpeg = fixture("made/420.jpg");
  const piece = (i) => jpegSegment(0xe2, "ICC_PROFILE\0", [i + 1, 3], DISPLAY_P3.subarray(150 * i, 150 * i + 150));
  assertAlike(await load(jpegWith(jpeg, piece(2), piece(0), piece(1))), converted(await load(jpeg), fromP3), 1);
});

Deno.test("every kind of curve is read, in colour and in grey", async () => {
  const curves = [
    [sampled(), (x) => x],
    [sampled(1.75 * 256), (x) => x ** 1.75],
    [sampled(0, 13_107, 65_535), (x) => x < 0.5 ? 0.4 * x : 1.6 * x - 0.6],
    [parametric(0, 1.8), (x) => x ** 1.8],
    [parametric(1, 2, 1.25, -0.25), (x) => x < 0.2 ? 0 : (1.25 * x - 0.25) ** 2],
    [parametric(2, 2, 1, -0.25, 0.125), (x) => x < 0.25 ? 0.125 : (x - 0.25) ** 2 + 0.125],
    [parametric(3, 2, 1, 0, 0.5, 0.5), (x) => x < 0.5 ? x / 2 : x * x],
    [parametric(4, 2, 0.5, 0.25, 0.5, 0.5, 0.25, 0.125), (x) => x < 0.5 ? x / 2 + 0.125 : (x / 2 + 0.25) ** 2 + 0.25],
  ];
  const greys = await load(pngOf(0, 8, LEVELS));
  const greysUnder = (kTRC, connection) => load(pngOf(0, 8, LEVELS, iccp(profileOf("GRAY", { kTRC }, connection))));
  for (const [tag, curve] of curves) {
    assertAlike(await load(colorPng(iccp(rgbProfile(SRGB, tag)))), converted(STORED, byCurve(curve)), 1);
    assertAlike(await greysUnder(tag), converted(greys, byCurve(curve)), 1);
  }
  const byLightness = ({ r }) => culori.convertLabToRgb({ l: 100 * r, a: 0, b: 0 });
  assertAlike(await greysUnder(sampled(), "Lab "), converted(greys, byLightness), 1);
});

Deno.test("16-bit values are converted before they are rounded", async () => {
  // In linear light these all round to 0 or 1 in 8 bits, but they are 13 levels of sRGB.
  const image = await load(pngOf(0, 16, LEVELS.flatMap(word), numbers("gAMA", 1)));
  assertAlike(image, converted(await load(pngOf(0, 8, LEVELS)), byCurve((x) => x / 257)), 1);
});

Deno.test("whatever means sRGB leaves every byte as it is", async () => {
  const table = (count) =>
    sampled(...Array.from({ length: count }, (_, i) => {
      return Math.round(65_535 * culori.convertRgbToLrgb({ r: i / (count - 1), g: 0, b: 0 }).r);
    }));
  const rounded = SRGB.map((color) => color.map((value) => Number(value.toFixed(3))));
  const forms = [
    [iccp(rgbProfile(SRGB, SRGB_CURVE))],
    [iccp(rgbProfile(SRGB, table(1024)))],
    [iccp(rgbProfile(rounded, table(64)))],
    [["cICP", bytesOf([1, 13, 0, 1])]],
    [numbers("gAMA", 1 / 2.2)],
    [numbers("gAMA", 1 / 2.2), numbers("cHRM", 0.3127, 0.329, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06)],
  ];
  for (const chunks of forms) assertAlike(await load(colorPng(...chunks)), STORED);
});

Deno.test("a PNG's cICP outranks its iCCP, which outranks sRGB, and then cHRM and gAMA", async () => {
  const linearP3 = (color) => fromP3(culori.convertLrgbToRgb(color));
  const ranked = [
    [[P3_CHROMATICITIES], fromP3],
    [[numbers("gAMA", 1)], linearP3],
    [[["sRGB", bytesOf([0])]], (color) => color],
    [[iccp(rgbProfile(SRGB, parametric(0, 3)))], byCurve((x) => x ** 3)],
    [[["cICP", bytesOf([12, 13, 0, 1])]], fromP3],
  ];
  const chunks = [];
  for (const [more, convert] of ranked) {
    chunks.push(...more);
    assertAlike(await load(colorPng(...chunks)), converted(STORED, convert), 1);
  }
});

Deno.test("a profile that cannot be used leaves the values, and a warning says why", async () => {
  const cases = [
    [iccp(profileOf("RGB ", { A2B0: bytesOf("mft2") })), "is made of lookup tables"],
    [iccp(profileOf("GRAY", { kTRC: sampled() })), "is for a grey picture"],
    [iccp(DISPLAY_P3.subarray(0, -9)), "is damaged"],
    [iccp(rgbProfile([[0, 0, 0], [0, 0, 0], [0, 0, 0]], SRGB_CURVE)), "is damaged"],
    [["iCCP", bytesOf("name\0\0not deflated")], "is damaged"],
    [["cICP", bytesOf([9, 16, 0, 1])], "is for high dynamic range"],
  ];
  for (const [chunk, reason] of cases) {
    const [image, warnings] = await loadWarned(colorPng(chunk));
    assertAlike(image, STORED);
    assertEquals(warnings.map((warning) => warning.split(",")[0]), [`picture.png: its colour profile ${reason}`]);
  }
});

Deno.test("a render warns once of a CMYK profile, however many workers read it", async () => {
  const preamble = 'const source = await s.loadImage(new URL("inks.jpg", import.meta.url));';
  using folder = folderWith({
    "inks.jpg": fixture("jpeg-cmyk-profile.jpg"),
    "a.ts": sceneFile("duration: 0.3, children: [s.image({ source, x: (t) => 30 * t })]", preamble),
  });
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  await render(folder.file("a.ts"), { output: folder.file("%d.png"), workers: 3, onWarning });
  assertEquals(warnings.length, 1);
  assertMatch(warnings[0], /inks\.jpg: its colour profile is for CMYK.*export the picture as sRGB/);
});
