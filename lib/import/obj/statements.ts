/** Reads the statements of a Wavefront OBJ file into flat lists, and checks every number and index. */

import { show, ShutterlineError } from "../../support/errors.ts";
import { lastAtMost } from "../../support/numbers.ts";
import type { WarningHandler } from "../../support/warnings.ts";
import { isNumber, nameIn } from "./text.ts";

export const NO_NORMAL = -1;
export const NO_MATERIAL = -1;
/** The smoothing group of faces that have none. */
export const FLAT = -1;

/** A face, a line or a set of points. */
export interface Element {
  readonly corners: number[];
  readonly material: number;
}

export interface Face extends Element {
  /** Each corner's, or `NO_NORMAL`; the file may lack it. A face that names none has no list. */
  readonly normals: number[] | undefined;
  readonly group: number;
}

/** What a file says, with indices counted from 0. */
export interface ObjContent {
  /** Three numbers for each `v`. */
  readonly positions: number[];
  /** The colour of each `v`, as written. Those that have none are holes. */
  readonly colors: (number[] | undefined)[];
  /** Three numbers for each `vn`. */
  readonly normals: number[];
  readonly faces: Face[];
  readonly lines: Element[];
  readonly points: Element[];
  /** The number of each smoothing group and of each material, by name. */
  readonly groups: Map<string, number>;
  readonly materials: Map<string, number>;
  /** What each `mtllib` says. */
  readonly libraries: Set<string>;
  /** The keywords of statements that might have drawn something, each with the line of its first use. */
  readonly skipped: Map<string, number>;
}

/** Statements that have no bearing on the shape, and those that only give details of a curve or a surface. */
const IGNORED = new Set([
  ..."vt g o mg maplib usemap bevel c_interp d_interp lod shadow_obj trace_obj".split(" "),
  ..."vp cstype deg bmat step parm trim hole scrv sp end con ctech stech".split(" "),
]);

const CORNER = /^([+-]?\d+)(?:\/(?:[+-]?\d+)?(?:\/([+-]?\d+)?)?)?$/;
const KEYWORD = /^[a-z_]\w*$/i;

/** `text` has `\n` for its line endings. */
export function readObjStatements(text: string, warn: WarningHandler): ObjContent {
  return new StatementReader().read(text, warn);
}

class StatementReader {
  readonly #content: ObjContent = {
    positions: [],
    colors: [],
    normals: [],
    faces: [],
    lines: [],
    points: [],
    groups: new Map(),
    materials: new Map(),
    libraries: new Set(),
    skipped: new Map(),
  };
  /** Indices of vertices that the file has yet to give. They are checked at its end. */
  readonly #early: { index: number; line: number }[] = [];
  /** The highest normal that is named, counted from 1, or one that cannot exist. */
  #furthestNormal = { index: 0, line: 0 };
  #group = FLAT;
  #material = NO_MATERIAL;
  /** The statement in hand, the line that it starts on, and how many of its words precede each continued line. */
  #words: string[] = [];
  #line = 1;
  #breaks: number[] = [];

  read(text: string, warn: WarningHandler): ObjContent {
    for (let start = 0, line = 1; start <= text.length; line++) {
      const newline = text.indexOf("\n", start);
      const end = newline < 0 ? text.length : newline;
      const written = text.slice(start, end);
      const continued = this.#addWords(written);
      start = end + 1;
      if (continued && newline >= 0) this.#breaks.push(this.#words.length);
      else {
        if (this.#words.length > 0) this.#readStatement(written);
        this.#words = [];
        this.#breaks = [];
        this.#line = line + 1;
      }
    }
    const { positions, normals } = this.#content;
    for (const { index, line } of this.#early) {
      if (3 * index > positions.length) fail(line, this.#outOfRange(index, "in the file"));
    }
    // With no normals at all, they were left out on purpose.
    if (normals.length > 0 && 3 * this.#furthestNormal.index > normals.length) {
      warn(`line ${this.#furthestNormal.line}: a face names a normal that the file lacks; such normals are computed`);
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

  /** `written` is its last line, with any comment. */
  #readStatement(written: string): void {
    const content = this.#content;
    const [keyword] = this.#words;
    const material = this.#material;
    switch (keyword) {
      case "v":
        return this.#readVertex();
      case "vn":
        this.#requireCount([3], "x y z");
        return void content.normals.push(this.#number(1), this.#number(2), this.#number(3));
      case "f":
      case "fo": {
        const named: number[] = [];
        const corners = this.#readCorners(named);
        const normals = named.some((normal) => normal !== NO_NORMAL) ? named : undefined;
        return void content.faces.push({ corners, material, normals, group: this.#group });
      }
      case "l":
      case "p":
        return void (keyword === "l" ? content.lines : content.points).push({
          corners: this.#readCorners([]),
          material,
        });
      case "s":
        return this.#readSmoothing();
      case "usemtl":
        return void (this.#material = numberOf(content.materials, this.#name(written)));
      case "mtllib":
        return void content.libraries.add(this.#name(written));
    }
    if (!KEYWORD.test(keyword)) fail(this.#lineOf(0), `${show(keyword)} is not an OBJ statement`);
    if (!IGNORED.has(keyword) && !content.skipped.has(keyword)) content.skipped.set(keyword, this.#lineOf(0));
  }

  #name(written: string): string {
    return nameIn(this.#breaks.length > 0 ? this.#words.join(" ") : written);
  }

  #readSmoothing(): void {
    const name = this.#words[1] ?? "off";
    const group = numberOf(this.#content.groups, name);
    this.#group = /^(off|0+)$/i.test(name) ? FLAT : group;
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
      corners[at - 1] = this.#vertex(Number(parts[1]), at);
      normals.push(parts[2] === undefined ? NO_NORMAL : this.#normal(Number(parts[2]), at));
    }
    return corners;
  }

  /** A negative index counts back from the latest. */
  #vertex(index: number, at: number): number {
    const count = this.#content.positions.length / 3;
    if (index === 0 || index < -count) fail(this.#lineOf(at), this.#outOfRange(index, "before this line"));
    if (index > Math.max(count, this.#early.at(-1)?.index ?? 0)) this.#early.push({ index, line: this.#lineOf(at) });
    return index < 0 ? count + index : index - 1;
  }

  #normal(written: number, at: number): number {
    const counted = written < 0 ? this.#content.normals.length / 3 + written + 1 : written;
    const index = counted > 0 ? counted : Infinity;
    if (index > this.#furthestNormal.index) this.#furthestNormal = { index, line: this.#lineOf(at) };
    return counted > 0 ? counted - 1 : NO_NORMAL;
  }

  #outOfRange(index: number, where: string): string {
    const count = this.#content.positions.length / 3;
    const supply = count === 1 ? "there is 1 vertex" : `there are ${count} vertices`;
    return `vertex index ${index} is out of range; ${index === 0 ? "indices count from 1" : `${supply} ${where}`}`;
  }

  #number(at: number): number {
    const word = this.#words[at];
    if (isNumber(word)) return Number(word);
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

/** Names are numbered as they are met. */
function numberOf(numbers: Map<string, number>, name: string): number {
  if (!numbers.has(name)) numbers.set(name, numbers.size);
  return numbers.get(name)!;
}

function fail(line: number, problem: string): never {
  throw new ShutterlineError(`line ${line}: ${problem}`);
}
