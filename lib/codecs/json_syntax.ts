/** Strict JSON. `JSON.parse` often leaves out where an error is, and lets a repeated key pass, so this looks first. */

import { show, ShutterlineError } from "../support/errors.ts";
import { MAX_DEPTH } from "../support/limits.ts";
import { positionIn } from "./text_encoding.ts";

/** A level of keyframed children takes five levels of JSON. The rest is room for the innermost node's values. */
const MAX_NESTING = 5 * MAX_DEPTH + 32;

const SPACE = /[ \t\n\r]*/y;
const SCALAR = /(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)(?![\w.])/y;
// deno-lint-ignore no-control-regex
const ORDINARY_CHARACTERS = /[^"\\\x00-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

export function parseJson(text: string): unknown {
  new SyntaxCheck(text).whole();
  return JSON.parse(text);
}

class SyntaxCheck {
  #at = 0;

  constructor(readonly text: string) {}

  whole(): void {
    this.#value(0);
    if (this.#next() !== undefined) this.#expected("the end of the file");
  }

  #value(nesting: number): void {
    const first = this.#next();
    if (nesting > MAX_NESTING) this.#fail(`it is nested too deeply; groups may be ${MAX_DEPTH} deep`);
    if (first === '"') this.#string();
    else if (first === "[" || first === "{") this.#members(first === "[" ? "]" : "}", nesting);
    else if (!this.#skip(SCALAR)) this.#expected("a value");
  }

  #members(closer: "]" | "}", nesting: number): void {
    const keys = closer === "}" ? new Set<string>() : undefined;
    this.#at++;
    if (this.#take(closer)) return;
    do {
      if (this.#next() === closer) this.#fail(`JSON allows no comma before "${closer}"`);
      if (keys) this.#key(keys);
      this.#value(nesting + 1);
    } while (this.#take(","));
    if (!this.#take(closer)) this.#expected(`"," or "${closer}"`);
  }

  #key(earlier: Set<string>): void {
    if (this.#next() !== '"') this.#expected("a name in double quotes");
    const start = this.#at;
    this.#string();
    const key: string = JSON.parse(this.text.slice(start, this.#at));
    if (earlier.has(key)) this.#fail(`${show(key)} is given twice`, start);
    earlier.add(key);
    if (!this.#take(":")) this.#expected('":"');
  }

  #string(): void {
    const start = this.#at++;
    do this.#skip(ORDINARY_CHARACTERS); while (this.#skip(ESCAPE));
    const last = this.text[this.#at];
    if (last === undefined || last === "\n") this.#fail("this string is not closed on its line", start);
    if (last === "\\") this.#fail("unknown escape; write a backslash as \\\\, and paths with /");
    if (last !== '"') this.#fail(`a string has a control character; write it as ${show(last)}`);
    this.#at++;
  }

  /** The next character that is not white space. */
  #next(): string | undefined {
    this.#skip(SPACE);
    return this.text[this.#at];
  }

  #take(character: string): boolean {
    const found = this.#next() === character;
    if (found) this.#at++;
    return found;
  }

  #skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.#at;
    const found = pattern.test(this.text);
    if (found) this.#at = pattern.lastIndex;
    return found;
  }

  #expected(what: string): never {
    const [found] = /^(?:[\w.+-]+|\/[/*]|.)/su.exec(this.text.slice(this.#at, this.#at + 40)) ?? [];
    if (found === undefined) this.#fail(`expected ${what}, but the file ends`);
    if (found === "//" || found === "/*") this.#fail("JSON allows no comments");
    const invisible = /^[\p{Z}\p{C}]/u.test(found);
    const code = found.codePointAt(0)!.toString(16).toUpperCase();
    this.#fail(`expected ${what}, but found ${invisible ? `U+${code.padStart(4, "0")}` : show(found)}`);
  }

  #fail(problem: string, offset: number = this.#at): never {
    throw new ShutterlineError(`${positionIn(this.text, offset)}: ${problem}`);
  }
}
