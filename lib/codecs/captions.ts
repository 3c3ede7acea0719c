/** SRT and WebVTT, which are alike enough to be read as one. */

import { show, ShutterlineError } from "../support/errors.ts";

export interface CuePiece {
  readonly text: string;
  readonly style: { italic?: true; weight?: number; underline?: true };
}

export interface Cue {
  readonly start: number;
  readonly end: number;
  readonly pieces: readonly CuePiece[];
}

const ARROW = /\s*(?:-{1,3}|[–—]) ?>\s*/;
const TIME = /^(?:(\d+):)?([0-5]?\d):([0-5]?\d)(?:[.,](\d{1,3}))?$/;
/** A line that was meant for times, whether or not it has them right. */
const TIMING = /^\s*[-\d][^\s>]*:[^\s>]*\s*(?:-{1,3}|[–—]) ?>|^\s*\d+:\d+:\d+[.,]\d+\s+\S*\s*\d+:\d+:\d+/;
const IGNORED_BLOCK = /^(NOTE|STYLE|REGION)(\s|$)/;
const MARKUP =
  /<(\/?)(i|b|u|c|v|em|strong|font|lang|ruby|rt|span|s)(?=[\s.>])[^<>\n]*>|<\d[\d:.]*>|\{\\[^{}\n]*\}|\{(\/?)([ibu])\}/gi;
const STYLES: Record<string, CuePiece["style"] | undefined> = {
  i: { italic: true },
  em: { italic: true },
  b: { weight: 700 },
  strong: { weight: 700 },
  u: { underline: true },
};
const ENTITIES: Record<string, string | undefined> = {
  amp: "&",
  lt: "<",
  gt: ">",
  quot: '"',
  apos: "'",
  nbsp: "\u00a0",
  lrm: "\u200e",
  rlm: "\u200f",
};

/** In order of their starts. Lines end in `\n`. */
export function parseCaptions(source: string): Cue[] {
  // Files that were joined keep their marks, and old editors end one with Ctrl-Z.
  // deno-lint-ignore no-control-regex
  const lines = source.replace(/\ufeff|\x1a\s*$/g, "").split("\n").map((line) => line.trim());
  const isVtt = /^WEBVTT\b/.test(lines.find(Boolean) ?? "");
  const found: { start: number; end: number; lines: string[] }[] = [];
  let open: string[] | undefined;
  let isIgnoring = false;
  lines.forEach((line, i) => {
    const startsBlock = !lines[i - 1];
    if (startsBlock) isIgnoring = isVtt && IGNORED_BLOCK.test(line);
    const followsNumber = /^\d+$/.test(lines[i - 1] ?? "") && !lines[i - 2];
    const isTiming = (text = ""): boolean => TIMING.test(text) || isVtt && text.includes("-->");
    if (isIgnoring) return;
    if (isTiming(line) || followsNumber && /-->|^\d+:\d+:\d+/.test(line)) {
      // The line before is the cue's number, or in WebVTT its name. In a file with doubled line ends, it is further up.
      const isLabel = lines[i - 1]
        ? /^\d+$/.test(lines[i - 1]) || isVtt && !lines[i - 2]
        : lines[i - 2] === String(found.length + 1) && !lines[i - 3];
      if (isLabel) open?.pop();
      found.push({ ...timesOf(line, i + 1), lines: open = [] });
    } else if (line !== "") open?.push(line);
  });
  if (found.length === 0 && !isVtt) {
    throw new ShutterlineError(
      "it has no captions; expected SRT or WebVTT, with times like 00:00:01,000 --> 00:00:02,500",
    );
  }
  return found.map(({ start, end, lines }) => ({ start, end, pieces: piecesOf(lines.join("\n")) }))
    .sort((a, b) => a.start - b.start);
}

function timesOf(line: string, number: number): { start: number; end: number } {
  const [first, rest] = line.split(ARROW);
  const fail = (problem: string): never => {
    throw new ShutterlineError(`line ${number}: ${problem}`);
  };
  if (rest === undefined) fail(`${show(line)} has no arrow; expected times like 00:00:01,000 --> 00:00:02,500`);
  const [start, end] = [first, rest.split(/\s/)[0]].map((text) => {
    const [, hours = 0, minutes, seconds, fraction = ""] = TIME.exec(text) ??
      fail(`${show(text)} is not a time; expected one like 00:01:02,500`);
    return (1000 * (3600 * Number(hours) + 60 * Number(minutes) + Number(seconds)) + Number(fraction.padEnd(3, "0"))) /
      1000;
  });
  if (end < start) fail(`the caption ends at ${end} s, before it starts at ${start} s`);
  return { start, end };
}

function piecesOf(markup: string): CuePiece[] {
  const pieces: CuePiece[] = [];
  const open = new Set<string>();
  let from = 0;
  const add = (to: number): void => {
    const text = markup.slice(from, to).replace(/<br\s*\/?>|\\N/g, "\n").replace(/&(#?\w+);/g, unescaped);
    // A ruby's reading has no place in a plain line.
    if (text !== "" && !open.has("rt")) {
      pieces.push({
        text,
        style: Object.assign({}, ...[...open].map((tag) => STYLES[tag])),
      });
    }
  };
  for (const { 0: whole, 1: slash, 2: name, 3: otherSlash, 4: otherName, index } of markup.matchAll(MARKUP)) {
    add(index);
    from = index + whole.length;
    const override = /\\([ibu])([01])/.exec(whole);
    const tag = (name ?? otherName ?? override?.[1])?.toLowerCase();
    if (slash || otherSlash || override?.[2] === "0") open.delete(tag);
    else if (tag) open.add(tag);
    if (tag === "ruby") open.delete("rt");
  }
  add(markup.length);
  return pieces;
}

function unescaped(whole: string, name: string): string {
  const code = /^#(x[\da-f]+|\d+)$/i.test(name) ? Number(`0${name.slice(1)}`) : NaN;
  return code <= 0x10ffff ? String.fromCodePoint(code) : Object.hasOwn(ENTITIES, name) ? ENTITIES[name]! : whole;
}
