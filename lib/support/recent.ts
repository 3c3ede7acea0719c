/** A cache that forgets what has not been used for longest, once the costs of its entries pass a budget. */
export class RecentCache<Key, Value> {
  readonly #entries = new Map<Key, Value>();
  #spent = 0;

  constructor(readonly budget: number, readonly costOf: (key: Key) => number = () => 1) {}

  get(key: Key, make: () => Value): Value {
    let value = this.#entries.get(key);
    if (value === undefined) {
      value = make();
      this.#spent += this.costOf(key);
      this.#makeRoom();
    } else {
      // A Map keeps the order of insertion, so this moves the entry to the young end.
      this.#entries.delete(key);
    }
    this.#entries.set(key, value);
    return value;
  }

  delete(key: Key): void {
    if (this.#entries.delete(key)) this.#spent -= this.costOf(key);
  }

  #makeRoom(): void {
    for (const oldest of this.#entries.keys()) {
      if (this.#spent <= this.budget) return;
      this.#entries.delete(oldest);
      this.#spent -= this.costOf(oldest);
    }
  }
}
