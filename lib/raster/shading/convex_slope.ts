import type { ColoredOutline } from "./colored_outline.ts";

/** A span narrower than this is the polygon's tip. */
const TIP = 1e-7;

/**
 * A bound on how fast any channel of a Gouraud-shaded polygon changes, inside it or out. It is infinite unless the
 * polygon is strictly convex: any other may have jumps, on the scanline through a notch for one.
 */
export function convexSlope(outline: ColoredOutline): number {
  if (!isStrictlyConvex(outline)) return Infinity;
  const { ys, edgeCount } = outline;
  let highest = 0;
  let bottom = -Infinity;
  let steepest = 0;
  for (let i = 0; i < edgeCount; i++) {
    if (ys[i] < ys[highest]) highest = i;
    bottom = Math.max(bottom, ys[i]);
  }
  // Down both sides at once, a trapezoid at a time.
  for (let y = ys[highest], one = highest, other = (highest + edgeCount - 1) % edgeCount; y < bottom;) {
    while (ys[one + 1] <= y) one = (one + 1) % edgeCount;
    while (ys[other] <= y) other = (other + edgeCount - 1) % edgeCount;
    const next = Math.min(ys[one + 1], ys[other]);
    // The slope along a scanline changes one way only through a trapezoid, so it is steepest at the top or the bottom.
    const slope = Math.max(spanSlope(outline, one, other, y), spanSlope(outline, one, other, next));
    steepest = Math.max(steepest, slope < 0 ? Infinity : slope);
    y = next;
  }
  return steepest;
}

/** The steepest gradient on the scanline `y` between two edges, or −1 at a tip. */
function spanSlope(outline: ColoredOutline, one: number, other: number, y: number): number {
  const { xs, ys, colors } = outline;
  const oneShare = outline.shareAt(one, y);
  const otherShare = outline.shareAt(other, y);
  const width = outline.xAt(other, otherShare) - outline.xAt(one, oneShare);
  if (Math.abs(width) < TIP) return -1;
  let squared = 0;
  for (let channel = 0; channel < 4; channel++) {
    const across = (outline.channelAt(other, otherShare, channel) - outline.channelAt(one, oneShare, channel)) / width;
    for (const edge of [one, other]) {
      const change = colors[4 * edge + 4 + channel] - colors[4 * edge + channel];
      const down = (change - across * (xs[edge + 1] - xs[edge])) / (ys[edge + 1] - ys[edge]);
      squared = Math.max(squared, across * across + down * down);
    }
  }
  return Math.sqrt(squared);
}

function isStrictlyConvex({ xs, ys, edgeCount }: ColoredOutline): boolean {
  let turns = 0;
  let peaks = 0;
  for (let a = edgeCount - 1, b = 0; b < edgeCount; a = b++) {
    turns += Math.sign((xs[b] - xs[a]) * (ys[b + 1] - ys[b]) - (ys[b] - ys[a]) * (xs[b + 1] - xs[b]));
    if (ys[b] > ys[a] && ys[b] >= ys[b + 1]) peaks++;
  }
  return Math.abs(turns) === edgeCount && peaks === 1;
}
