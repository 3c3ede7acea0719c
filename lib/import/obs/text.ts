/** The text of an `.obs` file: counts, then for each object a colour and all its vertices at each keyframe. */

import type { Point } from "../../geometry/matrix.ts";
import { type Check, finite, wholeNumber } from "../../support/check.ts";
import { show, ShutterlineError, within } from "../../support/errors.ts";

export interface ObsKey {
  /** Counted from 1. */
  readonly frame: number;
  /** With pixel centres at whole numbers. */
  readonly points: readonly Point[];
}

export interface ObsObject {
  /** Red, green and blue, from 0 to 255. */
  readonly color: readonly number[];
  /** At least one, in order of frame, and all with the same number of points. */
  readonly keys: readonly ObsKey[];
}

/** A kind of line. Each `<name>` in its form stands for a number. */
interface LineForm {
  readonly form: string;
  readonly words: readonly string[];
  readonly check: Check<number>;
}

/** Case, spacing and punctuation mean nothing. */
function wordsOf(line: string): string[] {
  return line.toLowerCase().match(/[a-z]+|[^\s:,]+/g) ?? [];
}

function lineForm(form: string, check: Check<number> = finite): LineForm {
  return { form, words: wordsOf(form), check };
}

/** Stands for a number that is written in sequence, and ignored when read. */
const SERIAL = "<n>";
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/;

const OBJECT_COUNT = lineForm("Number of Objects: <count>", wholeNumber(0));
const OBJECT = lineForm(`Object Number: ${SERIAL}`);
const COLOR = lineForm("Color: r: <red>, g: <green>, b: <blue>", wholeNumber(0, 255));
const VERTEX_COUNT = lineForm("Number of Vertices: <count>", wholeNumber(0));
const KEY_COUNT = lineForm("Number of Keyframes: <count>", wholeNumber(1));
const KEY = lineForm("Keyframe for Frame <frame>", wholeNumber(0));
const VERTEX = lineForm(`Vertex ${SERIAL}, x: <x>, y: <y>`);

export function formatObs(objects: readonly ObsObject[]): string {
  const lines: string[] = [];
  const write = ({ form }: LineForm, ...numbers: number[]): void => {
    lines.push(form.replace(/<\w+>/g, () => String(numbers.shift())));
  };
  write(OBJECT_COUNT, objects.length);
  objects.forEach(({ color, keys }, index) => {
    write(OBJECT, index);
    write(COLOR, ...color);
    write(VERTEX_COUNT, keys[0].points.length);
    write(KEY_COUNT, keys.length);
    for (const { frame, points } of keys) {
      write(KEY, frame);
      points.forEach((point, index) => write(VERTEX, index, ...point));
    }
  });
  return `${lines.join("\n")}\n`;
}

export function parseObs(text: string): ObsObject[] {
  const lines = new LineReader(text);
  const objects: ObsObject[] = [];
  const count = lines.count(OBJECT_COUNT, OBJECT, "object");
  while (objects.length < count) {
    lines.read(OBJECT, objects.length);
    objects.push(readObject(lines));
  }
  lines.end();
  return objects;
}

function readObject(lines: LineReader): ObsObject {
  const color = lines.read(COLOR);
  const keys: ObsKey[] = [];
  const lineOfFrame = new Map<number, number>();
  const vertexCount = lines.count(VERTEX_COUNT, VERTEX, "vertex");
  const keyCount = lines.count(KEY_COUNT, KEY, "keyframe");
  while (keys.length < keyCount) {
    const [frame] = lines.read(KEY, keys.length);
    const points: Point[] = [];
    const twin = lineOfFrame.get(frame);
    if (twin !== undefined) lines.fail(`two keyframes are for frame ${frame}, this and the one on line ${twin}`);
    lineOfFrame.set(frame, lines.number);
    while (points.length < vertexCount) points.push(lines.read(VERTEX, points.length) as [number, number]);
    keys.push({ frame, points });
  }
  return { color, keys: keys.sort((a, b) => a.frame - b.frame) };
}

/** A count that the file has declared. */
interface Promised {
  readonly noun: string;
  readonly count: number;
  readonly line: number;
}

class LineReader {
  /** The number of the line that was read last. */
  number = 0;
  readonly #lines: readonly string[];
  /** The latest count for each kind of line, since a wrong count shows only where the lines run out or run on. */
  readonly #promised = new Map<LineForm, Promised>();

  constructor(text: string) {
    this.#lines = text.trimEnd().split("\n");
  }

  /** The numbers on the next line, which must be of `kind`. `index` says how many of a counted kind came before. */
  read(kind: LineForm, index?: number): number[] {
    const words = this.#nextWords();
    if (words === undefined || !fits(words, kind)) {
      const promised = this.#promised.get(kind);
      const form = `"${kind.form}"`;
      this.#unexpected(
        words,
        promised && index !== undefined
          ? `${promised.noun} ${index + 1} of the ${promised.count} that line ${promised.line} declares, as ${form}`
          : form,
      );
    }
    return within(`line ${this.number}`, () =>
      kind.words.flatMap((name, i) => {
        if (!name.startsWith("<") || name === SERIAL) return [];
        return kind.check(NUMBER.test(words[i]) ? Number(words[i]) : words[i], name.slice(1, -1));
      }));
  }

  /** Reads a line of `kind` that says how many lines of the kind `counted` there are. */
  count(kind: LineForm, counted: LineForm, noun: string): number {
    const [count] = this.read(kind);
    this.#promised.set(counted, { noun, count, line: this.number });
    return count;
  }

  end(): void {
    const words = this.#nextWords();
    if (words !== undefined) this.#unexpected(words, "the end of the file");
  }

  fail(problem: string): never {
    throw new ShutterlineError(`line ${this.number}: ${problem}`);
  }

  #nextWords(): string[] | undefined {
    while (this.number < this.#lines.length) {
      const words = wordsOf(this.#lines[this.number++]);
      if (words.length > 0) return words;
    }
  }

  #unexpected(words: readonly string[] | undefined, expected: string): never {
    if (words === undefined) this.fail(`the file ends here; expected ${expected}`);
    const [, other] = [...this.#promised].find(([kind]) => fits(words, kind)) ?? [];
    const hint = other ? `; the ${other.noun} count on line ${other.line} is ${other.count}` : "";
    this.fail(`expected ${expected}, but found ${show(this.#lines[this.number - 1].trim())}${hint}`);
  }
}

function fits(words: readonly string[], kind: LineForm): boolean {
  return words.length === kind.words.length && kind.words.every((word, i) => word.startsWith("<") || word === words[i]);
}
