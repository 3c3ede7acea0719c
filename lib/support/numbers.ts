/** Times closer than this many seconds are one instant: 0.1 + 0.2 and 9 / 30 differ by float dust only. */
export const TIME_DUST = 1e-9;

export function clamp(value: number, least: number, most: number): number {
  return value < least ? least : value > most ? most : value;
}

/** The index of the last item of an ascending list that is at most `value`, or −1. */
export function lastAtMost(ascending: ArrayLike<number>, value: number): number {
  let low = -1;
  let high = ascending.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (ascending[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The simplest fraction that equals a positive `value`, or else a close one with neither part above `most`. */
export function fractionOf(value: number, most: number): [numerator: number, denominator: number] {
  let [above, below, aboveBefore, belowBefore] = [1, 0, 0, 1];
  for (let rest = value; Math.abs(above - value * below) > 1e-13 * above; rest = 1 / (rest % 1)) {
    const next = [Math.floor(rest) * above + aboveBefore, Math.floor(rest) * below + belowBefore];
    if (!(Math.max(...next) <= most)) break;
    [above, below, aboveBefore, belowBefore] = [next[0], next[1], above, below];
  }
  return below === 0 ? [most, 1] : above === 0 ? [1, most] : [above, below];
}
