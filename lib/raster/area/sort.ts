const SHORT = 16;

/** A stable sort in place. Nearly all of a pixel's lists hold a few items, for which the built-in is slow to start. */
export function sortBy<T>(items: T[], compare: (a: T, b: T) => number): void {
  if (items.length > SHORT) return void items.sort(compare);
  for (let i = 1; i < items.length; i++) {
    const item = items[i];
    let at = i;
    for (; at > 0 && compare(items[at - 1], item) > 0; at--) items[at] = items[at - 1];
    items[at] = item;
  }
}
