/** `; did you mean "x"?` when one of `known` is a near miss for `word`, otherwise nothing. */
export function didYouMean(word: string, known: Iterable<string>): string {
  if (word.length > 64) return "";
  const letters = lettersOf(word);
  const words = sortedWordsOf(word);
  let best: string | undefined;
  let least = Math.min(3, Math.floor(word.length / 3)) + 1;
  for (const candidate of known) {
    const edits = editDistance(letters, lettersOf(candidate));
    // The right words in another order are nearer than any slip of a letter.
    const distance = edits > 0 && sortedWordsOf(candidate) === words ? 0.5 : edits;
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best === undefined ? "" : `; did you mean "${best}"?`;
}

/** The same for camelCase, kebab-case, snake_case and words with spaces. */
function lettersOf(name: string): string {
  return name.toLowerCase().replace(/[-_\s]/g, "");
}

function sortedWordsOf(name: string): string {
  return name.split(/[-_\s]+|(?<=\p{Ll})(?=\p{Lu})/u).map(lettersOf).filter(Boolean).sort().join(" ");
}

/** The near miss when there is one, otherwise the whole list. */
export function suggestOrList(word: string, known: readonly string[]): string {
  return didYouMean(word, known) || `; expected one of ${known.join(", ")}`;
}

/** Insertions, deletions, substitutions and swaps of neighbours each count as one edit. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = rows[i] = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(row[j - 1] + 1, rows[i - 1][j] + 1, rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (swapped) row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
  }
  return rows[a.length][b.length];
}
