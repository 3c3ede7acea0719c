/** A flat scan of XML, for what must be known before the recursive parser runs. It leaves all complaints to that. */

export interface Markup {
  /** `opaque` is a comment, CDATA section or processing instruction; `declaration` is `<!DOCTYPE`, `<!ENTITY`, …. */
  readonly kind: "start" | "empty" | "end" | "opaque" | "declaration";
  readonly start: number;
  readonly end: number;
}

const OPAQUE: readonly [string, string][] = [["<!--", "-->"], ["<![CDATA[", "]]>"], ["<?", "?>"]];

/** A DOCTYPE ends, for this purpose, at the bracket that opens its internal subset. */
const TAG_STOPS = /["'>[]/g;

/** Each piece of markup from `from` on, up to the first that is never closed. */
export function* markupOf(text: string, from = 0): Generator<Markup> {
  for (let start = text.indexOf("<", from); start >= 0;) {
    const second = text[start + 1];
    const opaque = second === "!" || second === "?" ? OPAQUE.find(([open]) => text.startsWith(open, start)) : undefined;
    const end = opaque ? after(text, opaque[1], start + opaque[0].length) : endOfTag(text, start);
    if (end < 0) return;
    yield { kind: opaque ? "opaque" : kindOfTag(second, text[end - 2]), start, end };
    start = text.indexOf("<", end);
  }
}

function kindOfTag(second: string, lastButOne: string): Markup["kind"] {
  return second === "!" ? "declaration" : second === "/" ? "end" : lastButOne === "/" ? "empty" : "start";
}

function after(text: string, closing: string, from: number): number {
  const at = text.indexOf(closing, from);
  return at < 0 ? -1 : at + closing.length;
}

function endOfTag(text: string, start: number): number {
  for (let at = start; at >= 0;) {
    TAG_STOPS.lastIndex = at;
    if (!TAG_STOPS.test(text)) break;
    const next = TAG_STOPS.lastIndex;
    const stop = text[next - 1];
    if (stop === ">" || stop === "[") return next;
    at = after(text, stop, next);
  }
  return -1;
}
