/** Sets text in lines. Positions are pixels from the text's origin, and are never rounded. */

import type { Box } from "../geometry/clip_polygon.ts";
import type { Point } from "../geometry/matrix.ts";
import { lastAtMost } from "../support/numbers.ts";
import { warn } from "../support/warnings.ts";
import type { Face } from "./face.ts";
import { FontStack } from "./font_stack.ts";
import type { PlacedGlyph } from "./glyphs.ts";
import { type LineRun, Paragraph, type Stretch } from "./paragraph.ts";
import type { Piece, TextSettings } from "./settings.ts";

/** One line of measured text. */
export interface TextLine {
  /** Its characters, in reading order. */
  readonly text: string;
  /** Its left end, from the text's origin. */
  readonly x: number;
  /** Its baseline, from the text's origin. */
  readonly y: number;
  /** How far it advances, in pixels. */
  readonly width: number;
}

/** Glyphs in their places. A class, so that tracks compare it by identity. */
export class Setting {
  constructor(
    /** Those with ink or an underline, line by line from the left. */
    readonly glyphs: readonly PlacedGlyph[],
    /** Round the lines, whatever their ink. */
    readonly box: Box,
  ) {}
}

export class TextLayout extends Setting {
  constructor(
    glyphs: readonly PlacedGlyph[],
    box: Box,
    readonly lines: readonly TextLine[],
    readonly size: number,
    readonly primary: Face,
  ) {
    super(glyphs, box);
  }
}

interface Row {
  readonly text: string;
  readonly runs: readonly LineRun[];
  readonly width: number;
  /** The largest in it. */
  readonly size: number;
  /** From the first baseline. */
  readonly y: number;
}

interface Block {
  readonly scale: number;
  readonly rows: readonly Row[];
  readonly width: number;
  readonly top: number;
  readonly bottom: number;
  /** Whether a word had to be cut. */
  readonly isCut: boolean;
}

const PARAGRAPHS = /([^\n\v\f\r\u0085\u2028\u2029]*)(\r\n|[^]|$)/g;
const SHARE_LEFT_OF_ORIGIN = { left: 0, center: 0.5, right: 1 };
const SHARE_ABOVE_ORIGIN = { top: 0, middle: 0.5, bottom: 1 };
/** Halvings of the range of sizes in which `fit` searches. */
const FIT_STEPS = 14;
/** Below this share of its size, text that is fitted has its words cut rather than shrink on. */
const LEAST_UNCUT = 0.1;

/** Without `ligatures`, there are none even where the spacing is 0. */
export function layOut(pieces: readonly Piece[], settings: TextSettings, ligatures = true): TextLayout {
  const text = pieces.map((piece) => piece.text).join("");
  const stack = new FontStack(settings);
  const stretches = stretchesOf(pieces, settings, stack, ligatures);
  const starts = stretches.map(({ start }) => start);
  const paragraphs: Paragraph[] = [];
  for (const { 1: characters, 2: ending, index } of text.matchAll(PARAGRAPHS)) {
    paragraphs.push(new Paragraph(characters, index, stretches, starts, settings.direction));
    if (ending === "") break;
  }
  const { primary } = stack;
  const { fit, maxWidth, align, verticalAlign } = settings;
  const room = fit ? Math.min(fit[0], maxWidth ?? Infinity) : maxWidth;
  const blockAt = (scale: number): Block => blockOf(paragraphs, room, scale, settings, primary);
  const { scale, rows, width, top, bottom } = fit ? fitted(blockAt, fit) : blockAt(1);

  const lift = verticalAlign === "baseline" ? 0 : top + (bottom - top) * SHARE_ABOVE_ORIGIN[verticalAlign];
  const leftOf = (width: number): number => 0 - width * SHARE_LEFT_OF_ORIGIN[align];
  const lines = rows.map(({ text, width, y }): TextLine => ({ text, x: leftOf(width), y: y - lift, width }));
  const placer = new Placer(pieces, settings, scale);
  rows.forEach(({ runs }, row) => placer.place(runs, lines[row], row));
  const box = { left: leftOf(width), top: top - lift, right: leftOf(width) + width, bottom: bottom - lift };
  return new TextLayout(placer.glyphs, box, lines, scale * Math.max(0, settings.size), primary);
}

function stretchesOf(
  pieces: readonly Piece[],
  base: TextSettings,
  baseStack: FontStack,
  ligatures: boolean,
): Stretch[] {
  for (const tag in base.axes) {
    if (tag === "wght" || tag === "opsz" || base.font.some((face) => face.hasAxis(tag))) continue;
    if (!pieces.some(({ style }) => style.font)) warn(`no font in "font" has the axis ${JSON.stringify(tag)}`);
  }
  const stretches: Stretch[] = [];
  let start = 0;
  for (const { text, style } of pieces) {
    if (text === "") continue;
    const isOwn = (style.font ?? style.weight ?? style.italic ?? style.features ?? style.axes) !== undefined;
    const stack = isOwn ? new FontStack({ ...base, ...style }) : baseStack;
    const size = Math.max(0, style.size ?? base.size);
    const letterSpacing = style.letterSpacing ?? base.letterSpacing;
    const last = stretches.at(-1);
    if (last?.stack.key !== stack.key || last.size !== size || last.letterSpacing !== letterSpacing) {
      stretches.push({ start, stack, size, letterSpacing, ligatures: ligatures && letterSpacing === 0 });
    }
    start += text.length;
  }
  return stretches;
}

function blockOf(
  paragraphs: readonly Paragraph[],
  room: number | null,
  scale: number,
  { size: given, lineHeight }: TextSettings,
  { ascent, descent }: Face,
): Block {
  const base = scale * Math.max(0, given);
  // As in CSS, a larger span makes its line taller by its own share above and below the baseline.
  const above = (lineHeight + ascent - descent) / 2;
  const rows: Row[] = [];
  let isCut = false;
  let added = 0;
  for (const paragraph of paragraphs) {
    for (const line of paragraph.lines(room, scale)) {
      const { runs, width } = paragraph.set(line, scale);
      const size = runs.reduce((most, { stretch }) => Math.max(most, scale * stretch.size), base);
      if (rows.length > 0) added += (rows.at(-1)!.size - base) * (lineHeight - above) + (size - base) * above;
      rows.push({ text: paragraph.textOf(line), runs, width, size, y: rows.length * lineHeight * base + added });
      isCut ||= line.cut === true;
    }
  }
  const most = (of: (row: Row) => number): number => rows.reduce((most, row) => Math.max(most, of(row)), -Infinity);
  return {
    scale,
    rows,
    isCut,
    width: Math.max(0, most(({ width }) => width)),
    top: -most(({ y, size }) => ascent * size - y),
    bottom: most(({ y, size }) => y + descent * size),
  };
}

/** The largest block, up to the full size, that fits with its words whole. */
function fitted(blockAt: (scale: number) => Block, [width, height]: Point): Block {
  const fits = (block: Block): boolean =>
    block.width <= width + 1e-6 && block.bottom - block.top <= height + 1e-6 &&
    (!block.isCut || block.scale <= LEAST_UNCUT);
  const full = blockAt(1);
  if (fits(full)) return full;
  let scale = 0;
  for (let step = 1; step <= FIT_STEPS; step++) if (fits(blockAt(scale + 2 ** -step))) scale += 2 ** -step;
  return blockAt(scale);
}

class Placer {
  readonly glyphs: PlacedGlyph[] = [];
  readonly #pieceStarts: number[];

  constructor(readonly pieces: readonly Piece[], readonly settings: TextSettings, readonly scale: number) {
    let end = 0;
    this.#pieceStarts = pieces.map(({ text }) => (end += text.length) - text.length);
  }

  place(runs: readonly LineRun[], { x: left, y: baseline, width }: TextLine, line: number): void {
    let origin = left;
    for (const { stretch, start, shaped, width: runWidth } of runs) {
      const [size, spacing] = [this.scale * stretch.size, this.scale * stretch.letterSpacing];
      for (const glyph of shaped?.glyphs ?? []) {
        const { outline, x, y, pen, advance, slot, missing } = glyph;
        const offset = start + glyph.offset;
        const piece = lastAtMost(this.#pieceStarts, offset);
        let underline: Box | undefined;
        if (advance !== 0 && (this.pieces[piece].style.underline ?? this.settings.underline)) {
          const [depth, thickness] = stretch.stack.primary.underline;
          const [from, top] = [origin + pen * size + slot * spacing, baseline + depth * size];
          const right = Math.min(left + width, from + advance * size + spacing);
          underline = { left: from, top, right, bottom: top + thickness * size };
        }
        if (outline.path.length === 0 && !underline) continue;
        const along = origin + x * size + slot * spacing;
        this.glyphs.push({ outline, x: along, y: baseline + y * size, size, missing, offset, piece, line, underline });
      }
      origin += runWidth;
    }
  }
}
