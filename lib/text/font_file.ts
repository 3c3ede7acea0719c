/** Opens the bytes of a font file. fontkit reads lazily and passes over broken tables, so the checks are made here. */

import type { Font as ParsedFont } from "fontkit";
import { show, ShutterlineError } from "../support/errors.ts";
import { type ColorLayers, colorLayersOf } from "./color_layers.ts";
import { fontkit } from "./libraries.ts";

interface TableEntry {
  readonly tag: string;
  readonly offset: number;
  readonly length: number;
  /** The length as stored, in a WOFF. */
  readonly compLength?: number;
}

/** What fontkit has and its types leave out: the directory, and a getter for each table that it knows. */
type TableAccess = { directory: { tables: Record<string, TableEntry | undefined> } } & Record<string, unknown>;

const SIGNATURES = ["\0\x01\0\0", "true", "OTTO", "ttcf", "wOFF", "wOF2"];
const MAX_UNPACKED_BYTES = 256 * 2 ** 20;
const REQUIRED_TABLES = ["head", "maxp", "hhea", "hmtx", "cmap"];
/** Without these the text would still be drawn, but silently wrong. */
const OPTIONAL_TABLES = ["loca", "CFF ", "CFF2", "GDEF", "GSUB", "GPOS", "fvar", "gvar"];

/** `index` is the number or the PostScript name of a face in a collection. */
export function parseFont(bytes: Uint8Array, index: number | string = 0): { font: ParsedFont; colors?: ColorLayers } {
  checkHeader(bytes);
  const font = pick(readDirectory(bytes), index);
  const access = font as unknown as TableAccess;
  checkExtents(font, access, bytes.length);
  const colors = colorLayersOf(font);
  checkTables(font, access);
  return { font, colors };
}

function pick(fonts: readonly ParsedFont[], index: number | string): ParsedFont {
  const font = typeof index === "number" ? fonts[index] : fonts.find(({ postscriptName }) => postscriptName === index);
  if (font) return font;
  const faces = fonts.map(({ postscriptName }, i) => postscriptName ? `${i} (${show(postscriptName)})` : i);
  throw new ShutterlineError(`it has no face ${show(index)}; it has ${faces.join(", ")}`);
}

function checkHeader(bytes: Uint8Array): void {
  if (bytes.length === 0) throw new ShutterlineError("the file is empty; expected a TTF, OTF, WOFF or WOFF2 font");
  const signature = String.fromCharCode(...bytes.subarray(0, 4));
  if (!SIGNATURES.includes(signature)) {
    const start = JSON.stringify(String.fromCharCode(...bytes.subarray(0, 16)).replace(/[^ -~]/g, "?"));
    throw new ShutterlineError(`not a font: at byte 0 it has ${start}; expected a TTF, OTF, WOFF or WOFF2 file`);
  }
  if (bytes.length < 12) throw cutShort(bytes.length, "its header", 12);
  if (!signature.startsWith("wOF")) return;
  const declared = new DataView(bytes.buffer, bytes.byteOffset).getUint32(8);
  if (declared > bytes.length) throw cutShort(bytes.length, "its data", declared);
}

function readDirectory(bytes: Uint8Array): readonly ParsedFont[] {
  const { create } = fontkit();
  let fonts: readonly ParsedFont[] = [];
  try {
    const opened = create(bytes);
    fonts = "fonts" in opened ? opened.fonts : [opened];
  } catch {
    // Reported below: fontkit's own message speaks of its buffers, not of the file.
  }
  if (fonts.length > 0) return fonts;
  throw new ShutterlineError(
    `the font's list of tables is damaged or cut short; the file ends at byte ${bytes.length}`,
  );
}

function checkExtents(font: ParsedFont, { directory }: TableAccess, fileLength: number): void {
  for (const { tag, offset, length, compLength } of Object.values(directory.tables) as TableEntry[]) {
    const end = offset + (compLength ?? length);
    const table = `its ${JSON.stringify(tag)} table`;
    if (font.type !== "WOFF2" && end > fileLength) throw cutShort(fileLength, table, end);
    if (length > MAX_UNPACKED_BYTES) throw new ShutterlineError(`the font is damaged: ${table} claims ${length} bytes`);
  }
}

function checkTables(font: ParsedFont, access: TableAccess): void {
  const { tables } = access.directory;
  const outlines = tables["CFF "] || tables.CFF2 ? [] : ["glyf", "loca"];
  const absent = [...REQUIRED_TABLES, ...outlines].find((tag) => !tables[tag]?.length);
  if (absent) throw new ShutterlineError(`the font has no "${absent}" table`);

  const broken = [...REQUIRED_TABLES, ...OPTIONAL_TABLES].find((tag) => {
    // A WOFF2 leaves "loca" out and packs the glyphs in its own way.
    return tables[tag]?.length && !(tag === "loca" && font.type === "WOFF2") && !access[tag];
  }) ?? (font.unitsPerEm > 0 ? undefined : "head");
  if (broken === undefined) return;
  const place = font.type === "WOFF2" ? "in the compressed data" : `at byte ${tables[broken]!.offset}`;
  throw new ShutterlineError(`the font's "${broken}" table, ${place}, is damaged`);
}

function cutShort(fileLength: number, part: string, end: number): ShutterlineError {
  return new ShutterlineError(`the font is cut short: it ends at byte ${fileLength}, but ${part} runs to byte ${end}`);
}
