/** Chooses a GIF's colours. A palette is kept for as long as it serves, since each change shows as a flicker. */

import { flattened } from "../../support/image.ts";

export interface Palette {
  /** As pixels' words. */
  readonly colors: Int32Array;
  /** How well it suited the frame that it was made for. */
  readonly error: number;
}

/** A colour of the frame, and its share of the pixels. */
interface Shade {
  readonly word: number;
  readonly share: number;
}

/** One index is left for pixels that do not change. */
const MAX_COLORS = 255;
/** Entries that a new palette leaves free for colours that later frames bring. */
const HEADROOM = 24;
const PIXELS_READ = 1 << 18;
/** Beyond this many, rare colours are pooled with their neighbours. */
const MAX_SHADES = 4096;
/** A colour that covers this much is a flat area, and must come out exactly. */
const FLAT_SHARE = 0.01;
const SHIFTS = [0, 8, 16];
const WEIGHTS = [3, 4, 2];
/** The `difference` of two greys one level apart. */
const ONE_LEVEL = 9;

/** The squared distance between two colours, roughly as the eye weighs it. */
export function difference(a: number, b: number): number {
  const red = (a & 255) - (b & 255);
  const green = (a >> 8 & 255) - (b >> 8 & 255);
  const blue = (a >> 16 & 255) - (b >> 16 & 255);
  return 3 * red * red + 4 * green * green + 2 * blue * blue;
}

export function nearest(colors: Int32Array, word: number): number {
  let best = 0;
  for (let i = 0, least = Infinity; i < colors.length; i++) {
    const distance = difference(colors[i], word);
    if (distance < least) {
      least = distance;
      best = i;
    }
  }
  return best;
}

export function fitPalette({ pixels, kept }: { pixels: Int32Array; kept: Palette | undefined }): Palette {
  const shades = shadesOf(pixels);
  const flat = shades.filter(({ share }) => share >= FLAT_SHARE).map(({ word }) => word);
  // So few colours can all be exact.
  const allowed = kept && shades.length > MAX_COLORS ? 1.5 * kept.error + ONE_LEVEL : 0;
  const serves = (colors: Int32Array): boolean =>
    colors.length <= MAX_COLORS && flat.every((word) => colors.includes(word)) && errorOf(colors, shades) <= allowed;
  if (kept && serves(kept.colors)) return kept;

  if (kept) {
    // Entries that are still in use stay, so that what stands still keeps its pattern.
    const matches = shades.map(({ word }) => kept.colors[nearest(kept.colors, word)]);
    const isServed = (i: number): boolean => difference(matches[i], shades[i].word) <= 3 * allowed;
    const fixed = [...new Set([...flat, ...matches.filter((_, i) => isServed(i))])];
    const colors = filledUp(fixed, shades.filter((_, i) => !isServed(i)), MAX_COLORS);
    if (serves(colors)) return { colors, error: kept.error };
  }
  const colors = filledUp(flat, shades, shades.length > MAX_COLORS ? MAX_COLORS - HEADROOM : MAX_COLORS);
  return { colors, error: errorOf(colors, shades) };
}

/** The `fixed` colours, and as many as there is room for to stand for the other `shades`. */
function filledUp(fixed: readonly number[], shades: readonly Shade[], count: number): Int32Array {
  const clusters = clustersOf(shades.filter(({ word }) => !fixed.includes(word)), count - fixed.length);
  return Int32Array.from(new Set([...fixed, ...clusters.map(standIn)]));
}

/** Small things matter more than their area says. */
const weightOf = ({ share }: Shade): number => Math.sqrt(share);

function meanOf(shades: readonly Shade[], value: (word: number) => number): number {
  let sum = 0;
  let total = 0;
  for (const shade of shades) {
    sum += weightOf(shade) * value(shade.word);
    total += weightOf(shade);
  }
  return sum / total;
}

function errorOf(colors: Int32Array, shades: readonly Shade[]): number {
  return meanOf(shades, (word) => difference(colors[nearest(colors, word)], word));
}

function shadesOf(pixels: Int32Array): Shade[] {
  const stride = Math.ceil(pixels.length / PIXELS_READ);
  const shares = new Map<number, number>();
  const each = 1 / Math.ceil(pixels.length / stride);
  for (let start = 0; start < pixels.length; start += stride) {
    // An uneven step, so that no column is always missed.
    const at = Math.min(pixels.length - 1, start + (Math.imul(start, 0x9e3779b1) >>> 16) % stride);
    const word = flattened(pixels[at]);
    shares.set(word, (shares.get(word) ?? 0) + each);
  }
  const shades = Array.from(shares, ([word, share]) => ({ word, share }));
  if (shades.length <= MAX_SHADES) return shades;
  const cells = Map.groupBy(shades, ({ word, share }) => share > 1 / MAX_SHADES ? word : word & 0xf8f8f8);
  return Array.from(cells.values(), (cell) => ({ word: standIn(cell), share: shareOf(cell) }));
}

function shareOf(shades: readonly Shade[]): number {
  return shades.reduce((sum, { share }) => sum + share, 0);
}

/** The colour that makes up most of a cluster, or else its mean. */
function standIn(shades: readonly Shade[]): number {
  const total = shareOf(shades);
  const main = shades.find(({ share }) => share > total / 2);
  const mean = (shift: number): number => Math.round(meanOf(shades, (word) => word >> shift & 255)) << shift;
  return main?.word ?? 255 << 24 | mean(16) | mean(8) | mean(0);
}

/** Halves the most varied cluster, again and again, across the channel in which it varies most. */
function clustersOf(shades: Shade[], count: number): Shade[][] {
  const clusters = shades.length > 0 && count > 0 ? [withCut(shades)] : [];
  while (clusters.length > 0 && clusters.length < count) {
    const widest = clusters.reduce((a, b) => b.spread > a.spread ? b : a);
    const { shift, mean } = widest;
    if (widest.spread < 1e-9) break;
    const halves = Map.groupBy(widest.shades, ({ word }) => (word >> shift & 255) > mean);
    clusters.splice(clusters.indexOf(widest), 1, ...[...halves.values()].map(withCut));
  }
  return clusters.map((cluster) => cluster.shades);
}

function withCut(shades: Shade[]): { shades: Shade[]; shift: number; mean: number; spread: number } {
  const weight = shades.reduce((sum, shade) => sum + weightOf(shade), 0);
  const cuts = SHIFTS.map((shift, channel) => {
    const mean = meanOf(shades, (word) => word >> shift & 255);
    const spread = WEIGHTS[channel] * weight * meanOf(shades, (word) => ((word >> shift & 255) - mean) ** 2);
    return { shades, shift, mean, spread };
  });
  return cuts.reduce((a, b) => b.spread > a.spread ? b : a);
}
