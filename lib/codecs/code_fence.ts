/** The fences of a Markdown code block, which come along when text is copied from a chat or a page. */

/** Three or more backticks or tildes, and on an opening fence perhaps the name of a language. */
const FENCE = /^(`{3,}[^`]*|~{3,}\s*[\w-]*)$/;

export function isFence(line: string): boolean {
  return FENCE.test(line.trim());
}

/** Empties the first and last lines of a text that is one code block. The lines keep their numbers. */
export function withoutFence(text: string): string {
  if (!/^\s*(```|~~~)/.test(text)) return text;
  const lines = text.split("\n");
  const fences = [...lines.keys()].filter((i) => isFence(lines[i]));
  const last = lines.findLastIndex((line) => line.trim() !== "");
  if (fences.length !== 2 || fences[1] !== last) return text;
  return lines.with(fences[0], "").with(last, "").join("\n");
}
