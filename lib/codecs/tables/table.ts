/** A table of data, whatever file it came from. */

export interface Table {
  /** As they are written. */
  readonly columns: readonly string[];
  readonly rows: readonly TableRow[];
  /** What separates the cells of a text table, which hints at how its numbers are written. */
  readonly delimiter?: string;
}

export interface TableRow {
  /** Where it is in the file, such as `line 3`. */
  readonly place: string;
  /** One for each column. An empty one is `undefined`. */
  readonly cells: readonly unknown[];
  /** Why the row cannot be used, if it cannot. */
  readonly problem?: string;
}

/** Under this, "Font size", "font_size" and "fontSize" are one name. */
export function looseName(name: string): string {
  return name.normalize("NFKC").toLowerCase().replace(/[\s_\-\p{Cf}]/gu, "");
}
