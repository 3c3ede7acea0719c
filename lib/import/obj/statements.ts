/** Reads the statements of a Wavefront OBJ file into flat lists, and checks every number and index. */

import { show, ShutterlineError } from "../../support/errors.ts";
import { lastAtMost } from "../../support/numbers.ts";

export const NO_NORMAL = -1;

/** What a file says, with indices counted from 0. */
export interface ObjContent {
  /** Three numbers for each `v`. */
  readonly positions: number[];
  /** The colour of each `v`, as written. Those that have none are holes. */
  readonly colors: (number[] | undefined)[];
  /** Three numbers for each `vn`. */
  readonly normals: number[];
  readonly faces: number[][];
  /** The normal of each corner of each face, or `NO_NORMAL`. A face that names none has no list. */
  readonly faceNormals: (number[] | undefined)[];
  readonly lines: number[][];
  readonly points: number[];
  /** The keywords of statements that might have drawn something, each with the line of its first use. */
  readonly skipped: Map<string, number>;
}

/** Statements that have no bearing on the shape, and those that only give details of a curve or a surface. */
const IGNORED = new Set([
  ..."vt g o s mg mtllib usemtl maplib usemap bevel c_interp d_interp lod shadow_obj trace_obj".split(" "),
  ..."vp cstype deg bmat step parm trim hole scrv sp end con ctech stech".split(" "),
]);

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const CORNER = /^([+-]?\d+)(?:\/(?:[+-]?\d+)?(?:\/([+-]?\d+)?)?)?$/;
const KEYWORD = /^[a-z_]\w*$/i;

/** `text` has `\n` for its line endings. */
export function readObjStatements(text: string): ObjContent {
  return new StatementReader().read(text);
}

class StatementReader {
  readonly #content: ObjContent = {
    positions: [],
    colors: [],
    normals: [],
    faces: [],
    faceNormals: [],
    lines: [],
    points: [],
    skipped: new Map(),
  };
  /** Indices of things that the file has yet to give. They are checked at its end. */
  readonly #early: { index: number; of: number[]; line: number }[] = [];
  /** The statement in hand, the line that it starts on, and how many of its words precede each continued line. */
  #words: string[] = [];
  #line = 1;
  #breaks: number[] = [];

  read(text: string): ObjContent {
    for (let start = 0, line = 1; start <= text.length; line++) {
      const newline = text.indexOf("\n", start);
      const end = newline < 0 ? text.length : newline;
      const continued = this.#addWords(text.slice(start, end));
      start = end + 1;
      if (continued && newline >= 0) this.#breaks.push(this.#words.length);
      else {
        if (this.#words.length > 0) this.#readStatement();
        this.#words = [];
        this.#breaks = [];
        this.#line = line + 1;
      }
    }
    for (const { index, of, line } of this.#early) {
      if (3 * index > of.length) fail(line, this.#outOfRange(index, of, "in the file"));
    }
    return this.#content;
  }

  /** Says whether the statement goes on in the next line. */
  #addWords(line: string): boolean {
    const comment = line.indexOf("#");
    const code = (comment < 0 ? line : line.slice(0, comment)).trim();
    const continued = code.endsWith("\\");
    const words = (continued ? code.slice(0, -1) : code).match(/\S+/g) ?? [];
    if (this.#words.length === 0) this.#words = words;
    else for (const word of words) this.#words.push(word);
    return continued;
  }

  #readStatement(): void {
    const content = this.#content;
    const [keyword] = this.#words;
    switch (keyword) {
      case "v":
        return this.#readVertex();
      case "vn":
        this.#requireCount([3], "x y z");
        return void content.normals.push(this.#number(1), this.#number(2), this.#number(3));
      case "f":
      case "fo": {
        const normals: number[] = [];
        content.faces.push(this.#readCorners(normals));
        return void content.faceNormals.push(normals.some((normal) => normal !== NO_NORMAL) ? normals : undefined);
      }
      case "l":
        return void content.lines.push(this.#readCorners([]));
      case "p":
        return this.#readCorners([]).forEach((point) => content.points.push(point));
    }
    if (!KEYWORD.test(keyword)) fail(this.#lineOf(0), `${show(keyword)} is not an OBJ statement`);
    if (!IGNORED.has(keyword) && !content.skipped.has(keyword)) content.skipped.set(keyword, this.#lineOf(0));
  }

  /** A fourth number is a weight, which only curves use. A seventh is the colour's alpha, which meshes do not have. */
  #readVertex(): void {
    const { positions, colors } = this.#content;
    const count = this.#words.length - 1;
    this.#requireCount([3, 4, 6, 7], "x y z, x y z w or x y z r g b");
    positions.push(this.#number(1), this.#number(2), this.#number(3));
    if (count === 4 || count === 7) this.#number(count);
    if (count >= 6) colors[positions.length / 3 - 1] = [this.#channel(4), this.#channel(5), this.#channel(6)];
  }

  #readCorners(normals: number[]): number[] {
    const words = this.#words;
    const corners = new Array<number>(words.length - 1);
    for (let at = 1; at < words.length; at++) {
      const parts = CORNER.exec(words[at]) ??
        fail(
          this.#lineOf(at),
          `${show(words[at])} is not an index; expected whole numbers, as v, v/vt, v//vn or v/vt/vn`,
        );
      corners[at - 1] = this.#resolve(Number(parts[1]), this.#content.positions, at);
      normals.push(parts[2] === undefined ? NO_NORMAL : this.#resolve(Number(parts[2]), this.#content.normals, at));
    }
    return corners;
  }

  /** A negative index counts back from the latest. */
  #resolve(index: number, of: number[], at: number): number {
    const count = of.length / 3;
    if (index === 0 || index < -count) fail(this.#lineOf(at), this.#outOfRange(index, of, "before this line"));
    if (index > count && !(this.#early.at(-1)?.of === of && this.#early.at(-1)!.index >= index)) {
      this.#early.push({ index, of, line: this.#lineOf(at) });
    }
    return index < 0 ? count + index : index - 1;
  }

  #outOfRange(index: number, of: number[], where: string): string {
    const [one, many] = of === this.#content.normals ? ["normal", "normals"] : ["vertex", "vertices"];
    const supply = of.length === 3 ? `there is 1 ${one}` : `there are ${of.length / 3} ${many}`;
    return `${one} index ${index} is out of range; ${index === 0 ? "indices count from 1" : `${supply} ${where}`}`;
  }

  #number(at: number): number {
    const word = this.#words[at];
    const value = Number(word);
    if (NUMBER.test(word) && Number.isFinite(value)) return value;
    const advice = /^[+-]?\d+,\d+$/.test(word) ? "; write decimals with a point" : "";
    fail(this.#lineOf(at), `${show(word)} is not a finite number${advice}`);
  }

  #channel(at: number): number {
    const value = this.#number(at);
    if (value >= 0 && value <= 255) return value;
    fail(this.#lineOf(at), `the colour value ${this.#words[at]} is out of range; expected 0 to 1, or 0 to 255`);
  }

  #requireCount(counts: readonly number[], form: string): void {
    const count = this.#words.length - 1;
    if (counts.includes(count)) return;
    for (let at = 1; at <= count; at++) this.#number(at);
    fail(this.#lineOf(0), `${this.#words[0]} has ${count} number${count === 1 ? "" : "s"}; expected ${form}`);
  }

  #lineOf(word: number): number {
    return this.#line + 1 + lastAtMost(this.#breaks, word);
  }
}

function fail(line: number, problem: string): never {
  throw new ShutterlineError(`line ${line}: ${problem}`);
}
