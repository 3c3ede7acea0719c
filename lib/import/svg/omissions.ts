/** Collects what a document asks for and does not get, for the one warning that a file gives. */

const MAX_LISTED = 5;

export class Omissions {
  readonly #features = new Set<string>();
  readonly #faults = new Map<string, number | undefined>();

  /** Something sound that is not drawn, such as "filters". */
  notDrawn(feature: string): void {
    this.#features.add(feature);
  }

  /** Something wrong with the document. The offset of its first occurrence is kept. */
  ignored(fault: string, offset?: number): void {
    if (!this.#faults.has(fault)) this.#faults.set(fault, offset);
  }

  /** Everything on one line, or undefined if nothing was left out. `locate` puts an offset into words. */
  summary(locate: (offset: number) => string): string | undefined {
    const faults = [...this.#faults].slice(0, MAX_LISTED)
      .map(([fault, offset]) => offset === undefined ? fault : `${fault} (${locate(offset)})`);
    if (this.#faults.size > MAX_LISTED) faults.push(`and ${this.#faults.size - MAX_LISTED} more`);
    const parts: string[] = [];
    if (this.#features.size > 0) parts.push(`not drawn: ${[...this.#features].join(", ")}`);
    if (faults.length > 0) parts.push(`ignored: ${faults.join("; ")}`);
    return parts.join("; ") || undefined;
  }
}
