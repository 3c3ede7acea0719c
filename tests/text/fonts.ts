/** Fonts for the tests: made up of rectangles, so that every area and width is known, or taken from Inter's package. */

import { deflateSync } from "node:zlib";
import { fromFileUrl } from "@std/path";
import { loadFont } from "../../lib/text/font.ts";
import { folderWith } from "../helpers.ts";

export function interFile(subset = "latin", weight = 400, extension = "woff2") {
  return fromFileUrl(import.meta.resolve(`@fontsource/inter/files/inter-${subset}-${weight}-normal.${extension}`));
}

export async function fontFrom(bytes, name = "blocks.ttf") {
  using folder = folderWith({ [name]: bytes });
  return await loadFont(folder.file(name));
}

/** Each glyph is a block standing on the baseline, 50 units right of its origin. The em is 1000 units. */
const GLYPHS = [
  { advance: 500 },
  { character: " ", advance: 250 },
  { character: "-", advance: 300, width: 200, height: 100 },
  { character: "A", advance: 600, width: 500, height: 700 },
  { character: "V", advance: 600, width: 500, height: 600 },
  { character: "f", advance: 300, width: 200, height: 700 },
  { character: "i", advance: 200, width: 100, height: 500 },
  { character: "א", advance: 400, width: 300, height: 300 },
  { character: "ב", advance: 400, width: 300, height: 400 },
  { character: "中", advance: 1000, width: 900, height: 800 },
  { ligature: "fi", advance: 400, width: 300, height: 750 },
];
const idOf = (character) => GLYPHS.findIndex((glyph) => glyph.character === character);

const u16 = (...values) => values.flatMap((value) => [value >> 8 & 255, value & 255]);
const u32 = (...values) => values.flatMap((value) => u16(value >>> 16, value));
const ascii = (text) => [...text].map((character) => character.charCodeAt(0));
const zeros = (count) => new Array(count).fill(0);
const padded = (bytes) => [...bytes, ...zeros(-bytes.length & 3)];
const offsetsOf = (parts, start = 0) => parts.reduce((all, part) => [...all, all.at(-1) + part.length], [start]);

/** "AV" is kerned by −100 and "fi" is a ligature. In a variable font, blocks are 100 taller at weight 900. */
export function blockTables({ family = "Blocks", weight = 400, cff = false, variable = false, stretch = 1 } = {}) {
  const mapped = GLYPHS.filter((glyph) => glyph.character).map(({ character }) => character);
  const groups = mapped.flatMap((character) => u32(character.charCodeAt(0), character.charCodeAt(0), idOf(character)));
  const name = u16(...ascii(family));
  return {
    head: [...u32(0x10000, 0, 0, 0x5f0f3cf5), ...u16(0, 1000), ...zeros(16), ...u16(0, 0, 950, 800, 0, 8, 2, 1, 0)],
    hhea: [...u32(0x10000), ...u16(800, -200), ...zeros(26), ...u16(GLYPHS.length)],
    maxp: [...u32(0x10000), ...u16(GLYPHS.length), ...zeros(26)],
    hmtx: GLYPHS.flatMap(({ advance, width }) => u16(advance * stretch, width ? 50 : 0)),
    cmap: [...u16(0, 1, 3, 10), ...u32(12), ...u16(12, 0), ...u32(16 + groups.length, 0, mapped.length), ...groups],
    // Name 1 is the family, 6 is for PostScript, and 256 labels the weight axis.
    name: [...u16(0, 3, 42), ...[1, 6, 256].flatMap((id) => u16(3, 1, 0x409, id, name.length, 0)), ...name],
    "OS/2": [...u16(2, 500, weight), ...zeros(90)],
    kern: u16(0, 1, 0, 20, 1, 1, 6, 0, 0, idOf("A"), idOf("V"), -100),
    GSUB: ligatureTable(),
    ...cff ? { "CFF ": compactOutlines() } : trueTypeOutlines(),
    ...variable && weightAxis(),
  };
}

function ligatureTable() {
  const scripts = [...u16(1), ...ascii("DFLT"), ...u16(8, 4, 0, 0, 0xffff, 1, 0)];
  const features = [...u16(1), ...ascii("liga"), ...u16(8, 0, 1, 0)];
  const substitution = u16(1, 8, 1, 14, 1, 1, idOf("f"), 1, 4, GLYPHS.length - 1, 2, idOf("i"));
  const header = [...u32(0x10000), ...u16(...offsetsOf([scripts, features], 10))];
  return [...header, ...scripts, ...features, ...u16(1, 4, 4, 0, 1, 8), ...substitution];
}

function trueTypeOutlines() {
  const glyphs = GLYPHS.map(({ width, height }) =>
    width
      ? [...u16(1, 50, 0, 50 + width, height, 3, 0), 1, 1, 1, 1, ...u16(50, 0, width, 0, 0, height, 0, -height)]
      : []
  );
  return { glyf: glyphs.flat(), loca: u32(...offsetsOf(glyphs)) };
}

function compactOutlines() {
  const index = (items) => [...u16(items.length), 2, ...u16(...offsetsOf(items, 1)), ...items.flat()];
  const numbers = (...values) => values.flatMap((value) => [28, ...u16(value)]);
  const [MOVE, LINES, END, CHARSTRINGS, PRIVATE, DEFAULT_WIDTH] = [21, 5, 14, 17, 18, 20];
  const programs = GLYPHS.map(({ width, height }) =>
    width ? [...numbers(50, 0), MOVE, ...numbers(width, 0, 0, height, -width, 0), LINES, END] : [END]
  );
  const privateDict = [...numbers(0), DEFAULT_WIDTH];
  const front = (end) => {
    const top = [...numbers(privateDict.length, end), PRIVATE, ...numbers(end + privateDict.length), CHARSTRINGS];
    return [1, 0, 4, 2, ...index([ascii("Blocks")]), ...index([top]), ...u16(0, 0)];
  };
  return [...front(front(0).length), ...privateDict, ...index(programs)];
}

function weightAxis() {
  // For all points: eight x deltas of 0, then y deltas that raise the two top corners.
  const deltas = [0, 0x87, 7, 0, 100, 100, 0, 0, 0, 0, 0];
  const glyphs = GLYPHS.map(({ width }) => width ? [...u16(1, 10, deltas.length, 0xa000, 0x4000), ...deltas] : []);
  const start = 20 + 4 * (GLYPHS.length + 1);
  const range = u32(400 << 16, 400 << 16, 900 << 16);
  return {
    fvar: [...u16(1, 0, 16, 2, 1, 20, 0, 8), ...ascii("wght"), ...range, ...u16(0, 256)],
    gvar: [
      ...[...u16(1, 0, 1, 0), ...u32(start), ...u16(GLYPHS.length, 1), ...u32(start, ...offsetsOf(glyphs))],
      ...glyphs.flat(),
    ],
  };
}

/** A TTF or an OTF. `start` is where it will lie in a collection. */
export function sfnt(tables, start = 0) {
  const tags = Object.keys(tables).sort();
  const bodies = tags.map((tag) => padded(tables[tag]));
  const offsets = offsetsOf(bodies, start + 12 + 16 * tags.length);
  const entries = tags.flatMap((tag, i) => [...ascii(tag), ...u32(0, offsets[i], tables[tag].length)]);
  const signature = "CFF " in tables ? ascii("OTTO") : u32(0x10000);
  return new Uint8Array([...signature, ...u16(tags.length, 0, 0, 0), ...entries, ...bodies.flat()]);
}

export function collection(...faces) {
  const starts = offsetsOf(faces.map((tables) => sfnt(tables)), 12 + 4 * faces.length).slice(0, -1);
  const bodies = faces.flatMap((tables, i) => [...sfnt(tables, starts[i])]);
  return new Uint8Array([...ascii("ttcf"), ...u32(0x10000, faces.length, ...starts), ...bodies]);
}

/** "A" is a red block, then a "V" in the text's own colour, then a blue "i". */
export function colorTables(version = 0) {
  return {
    COLR: [
      ...u16(version, 1),
      ...u32(14, 20),
      ...u16(3, idOf("A"), 0, 3, idOf("A"), 0, idOf("V"), 0xffff, idOf("i"), 1),
    ],
    CPAL: [...u16(0, 2, 1, 2), ...u32(14), ...u16(0), 0, 0, 255, 255, 255, 0, 0, 255],
  };
}

export function woff(tables) {
  const tags = Object.keys(tables).sort();
  const stored = tags.map((tag) => {
    const packed = [...deflateSync(new Uint8Array(tables[tag]))];
    return packed.length < tables[tag].length ? packed : tables[tag];
  });
  const bodies = stored.map(padded);
  const offsets = offsetsOf(bodies, 44 + 20 * tags.length);
  const entries = tags.flatMap((
    tag,
    i,
  ) => [...ascii(tag), ...u32(offsets[i], stored[i].length, tables[tag].length, 0)]);
  const header = [...ascii("wOFF"), ...u32(0x10000, offsets.at(-1)), ...u16(tags.length), ...zeros(30)];
  return new Uint8Array([...header, ...entries, ...bodies.flat()]);
}

export function blocks(options = {}) {
  return fontFrom(sfnt(blockTables(options)));
}
