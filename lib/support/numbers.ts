/** Times closer than this many seconds are one instant: 0.1 + 0.2 and 9 / 30 differ by float dust only. */
export const TIME_DUST = 1e-9;

export function clamp(value: number, least: number, most: number): number {
  return value < least ? least : value > most ? most : value;
}

/** The index of the last item of an ascending list that is at most `value`, or −1. */
export function lastAtMost(ascending: ArrayLike<number>, value: number): number {
  let low = -1, high = ascending.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (ascending[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}
