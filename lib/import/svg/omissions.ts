/** Collects what a document asks for and does not get, for the one warning that a file gives. */

const MAX_LISTED = 5;

export class Omissions {
  readonly #features = new Map<string, string>();
  readonly #fonts = new Set<string>();
  readonly #faults = new Map<string, number | undefined>();

  /** Something sound that is not drawn, such as "animation". Of each `kind`, only the first is kept. */
  notDrawn(feature: string, kind = feature): void {
    if (!this.#features.has(kind)) this.#features.set(kind, feature);
  }

  missingFont(family: string): void {
    this.#fonts.add(family);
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
    if (this.#features.size > 0) parts.push(`not drawn: ${[...this.#features.values()].join(", ")}`);
    const fonts = [...this.#fonts].slice(0, MAX_LISTED).join(", ");
    if (fonts) parts.push(`no font was given for ${fonts}, so Inter is used`);
    if (faults.length > 0) parts.push(`ignored: ${faults.join("; ")}`);
    return parts.join("; ") || undefined;
  }
}
