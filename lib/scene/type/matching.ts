/** Which shapes of one glyph set are which of another: longest common runs, of large units first and then of small. */

import type { Point } from "../../geometry/matrix.ts";
import type { Label } from "./glyph_set.ts";

export interface Item extends Label {
  readonly centre: Point;
  readonly line: number;
}

export interface Match {
  readonly from: number;
  readonly to: number;
  /** 0 if it keeps its order. If it has to get past others, −1 to go over them and 1 to go under. */
  readonly lane: number;
}

/** Some neighbouring shapes. */
interface Unit {
  readonly key: string;
  readonly first: number;
  readonly end: number;
}

/** `length` units that are the same, from unit `from` of one list and unit `to` of the other. */
interface Run {
  readonly from: number;
  readonly to: number;
  readonly length: number;
}

/** A unit that could pair off in more ways than this starts no run. */
const MOST_PAIRINGS = 40_000;

export function match(from: readonly Item[], to: readonly Item[]): Match[] {
  const matches: Match[] = [];
  const [fromTaken, toTaken] = [new Uint8Array(from.length), new Uint8Array(to.length)];
  /** By lane, the first shapes of each run. */
  const lanes = new Map<number, Point[]>([-1, 0, 1].map((lane) => [lane, []]));
  const relatedLines = new Set<string>();
  const levels = Math.max(from[0]?.units.length ?? 0, to[0]?.units.length ?? 0);

  for (let level = levels; level > 0; level--) {
    const [ones, others] = [unitsOf(from, level), unitsOf(to, level)];
    const isFree = ({ first, end }: Unit, taken: Uint8Array): boolean => !taken.subarray(first, end).includes(1);
    const canPair = (i: number, j: number): boolean =>
      ones[i] !== undefined && ones[i].key === others[j]?.key && isFree(ones[i], fromTaken) &&
      isFree(others[j], toTaken);
    const distance = (run: Run): number => {
      const [[x0, y0], [x1, y1]] = [from[ones[run.from].first].centre, to[others[run.to].first].centre];
      return Math.hypot(x1 - x0, y1 - y0);
    };
    const crossings = ({ from: i, to: j }: Run, lane: number): number =>
      lanes.get(lane)!.filter(([a, b]) => a < ones[i].first !== b < others[j].first).length;
    const passes = (run: Run): boolean => crossings(run, 0) > 0;
    const hasTokens = level < levels && ones.length < from.length;
    const take = (run: Run): void => {
      const [start, end] = [ones[run.from].first, ones[run.from + run.length - 1].end];
      const shift = others[run.to].first - start;
      // In code, a stray bracket or letter should not fly to a line that has nothing to do with its own.
      const isStray = hasTokens && from.slice(start, end).filter(({ key }) => /[\p{L}\p{N}]/u.test(key)).length < 2;
      if (
        isStray && !relatedLines.has(`${from[start].line} ${to[start + shift].line}`) &&
        from.at(-1)!.line + to.at(-1)!.line > 0
      ) return;
      const usual = to[start + shift].centre[0] < from[start].centre[0] ? -1 : 1;
      const lane = !passes(run) ? 0 : crossings(run, -usual) < crossings(run, usual) ? -usual : usual;
      lanes.get(lane)!.push([start, start + shift]);
      for (let i = start; i < end; i++) {
        fromTaken[i] = toTaken[i + shift] = 1;
        relatedLines.add(`${from[i].line} ${to[i + shift].line}`);
        matches.push({ from: i, to: i + shift, lane });
      }
    };
    // The second round is for strays whose lines have turned out to be related.
    for (let round = 0; round < 2; round++) {
      const byLength: Run[][] = [];
      for (const run of runsOf(ones, others, canPair)) (byLength[run.length] ??= []).push(run);
      for (let length = byLength.length - 1; length > 0; length--) {
        const runs = (byLength[length] ?? []).sort((a, b) => distance(a) - distance(b));
        // Of equal runs, those that keep the order go first.
        for (const mayPass of [false, true]) {
          for (const run of runs) {
            const parts = freeParts(run, canPair);
            if (parts[0]?.length === length) {
              if (mayPass || !passes(run)) take(run);
            } else if (mayPass) parts.forEach((part) => (byLength[part.length] ??= []).push(part));
          }
        }
      }
    }
  }
  return matches;
}

/** Level 1 has the smallest units. */
function unitsOf(items: readonly Item[], level: number): Unit[] {
  const unitOf = ({ units }: Item): number => units.at(-level) ?? units[0];
  const units: Unit[] = [];
  for (let first = 0, end = 1; first < items.length; first = end++) {
    while (end < items.length && unitOf(items[end]) === unitOf(items[first])) end++;
    units.push({ first, end, key: items.slice(first, end).map(({ key }) => key).join("\0") });
  }
  return units;
}

type CanPair = (i: number, j: number) => boolean;

/** Every run that cannot be made longer. */
function* runsOf(ones: readonly Unit[], others: readonly Unit[], canPair: CanPair): Generator<Run> {
  const [own, theirs] = [ones, others].map((units) => Map.groupBy(units.keys(), (i) => units[i].key));
  const isCommon = (key: string): boolean => own.get(key)!.length * (theirs.get(key)?.length ?? 0) > MOST_PAIRINGS;
  const seen = new Set<number>();
  for (const [i, { key }] of ones.entries()) {
    for (const j of isCommon(key) ? [] : theirs.get(key) ?? []) {
      if (seen.has(i * others.length + j) || !canPair(i, j)) continue;
      let [back, length] = [0, 0];
      while (canPair(i - back - 1, j - back - 1)) back++;
      for (; canPair(i + length, j + length); length++) seen.add((i + length) * others.length + j + length);
      yield { from: i - back, to: j - back, length: back + length };
    }
  }
}

/** What is left of a run, once others have been taken. */
function freeParts({ from, to, length }: Run, canPair: CanPair): Run[] {
  const parts: Run[] = [];
  for (let first = 0, end = 0; first < length; first = ++end) {
    while (end < length && canPair(from + end, to + end)) end++;
    if (end > first) parts.push({ from: from + first, to: to + first, length: end - first });
  }
  return parts;
}
