/** One paragraph of styled text, which sets any stretch of itself as a line. */

import { lastAtMost } from "../support/numbers.ts";
import { type Directions, directionsOf, reorder } from "./directions.ts";
import type { FontStack } from "./font_stack.ts";
import type { TextDirection } from "./settings.ts";
import { shape, type ShapedText } from "./shaping.ts";
import { breaksOf, type Line, wrap } from "./wrapping.ts";

/** From `start` on, text is shaped like this. Pieces that differ only in colour share one, and so are kerned. */
export interface Stretch {
  readonly start: number;
  readonly stack: FontStack;
  readonly size: number;
  readonly letterSpacing: number;
  readonly ligatures: boolean;
}

/** Part of a line that has one style and direction. */
export interface LineRun {
  readonly stretch: Stretch;
  /** In the whole text. */
  readonly start: number;
  readonly level: number;
  /** A tab has none. */
  readonly shaped: Readonly<ShapedText> | undefined;
  /** With the spacing after it. */
  readonly width: number;
}

const SPACES_PER_TAB = 8;

export class Paragraph {
  readonly #directions: Directions;
  #breaks: readonly number[] | undefined;

  /** It starts at `start` of the whole text, which the `stretches` cover. */
  constructor(
    readonly text: string,
    readonly start: number,
    readonly stretches: readonly Stretch[],
    readonly stretchStarts: readonly number[],
    direction: TextDirection,
  ) {
    this.#directions = directionsOf(text, direction);
  }

  /** Sizes and spacings are taken `scale` times. */
  lines(maxWidth: number | null, scale: number): Line[] {
    if (maxWidth === null) return [{ start: 0, end: this.text.length }];
    return wrap(this.text, this.#breaks ??= breaksOf(this.text), maxWidth, (line) => this.set(line, scale).width);
  }

  textOf({ start, end, hyphenated }: Line): string {
    return hyphenated ? `${this.text.slice(start, end - 1)}-` : this.text.slice(start, end);
  }

  /** The runs are from left to right. */
  set(line: Line, scale: number): { runs: LineRun[]; width: number } {
    const runs: LineRun[] = [];
    const text = this.textOf(line);
    const { base, levels } = this.#directions;
    const inked = text.trimEnd().length;
    const levelAt = (at: number): number => at < inked ? levels?.[line.start + at] ?? 0 : base;
    const origin = this.start + line.start;
    let pen = 0;
    for (let from = 0, to = 1; from < text.length; from = to++) {
      const index = lastAtMost(this.stretchStarts, origin + from);
      const stretch = this.stretches[index];
      const level = levelAt(from);
      const [size, spacing] = [scale * stretch.size, scale * stretch.letterSpacing];
      let shaped: ShapedText | undefined;
      let width = 0;
      if (text[from] === "\t") {
        const step = SPACES_PER_TAB * (shape(" ", stretch.stack, true).advance * size + spacing);
        if (step > 0) width = (Math.floor(pen / step + 1e-9) + 1) * step - pen;
      } else {
        const limit = Math.min(text.length, (this.stretchStarts[index + 1] ?? Infinity) - origin);
        while (to < limit && text[to] !== "\t" && levelAt(to) === level) to++;
        shaped = shape(text.slice(from, to), stretch.stack, stretch.ligatures, level % 2 === 1);
        width = shaped.advance * size + (text[to] === "\t" ? Math.max(0, shaped.slots - 1) : shaped.slots) * spacing;
      }
      runs.push({ stretch, start: origin + from, level, shaped, width });
      pen += width;
    }
    if (levels) reorder(runs);
    // No spacing follows the last letter, so that centred text stays centred.
    const last = runs.findLast(({ shaped }) => shaped?.slots !== 0);
    return { runs, width: last?.shaped ? pen - scale * last.stretch.letterSpacing : pen };
  }
}
