/** Runs `task` on each item, at most `limit` at a time and no further ahead of the reader, and yields in order. */
export async function* inOrder<Item, Result>(
  items: Iterable<Item>,
  limit: number,
  task: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  const started: Promise<Result>[] = [];
  for (const item of items) {
    const result = task(item);
    // A later item's failure is met when its turn comes.
    result.catch(() => {});
    if (started.push(result) >= limit) yield await started.shift()!;
  }
  while (started.length > 0) yield await started.shift()!;
}
