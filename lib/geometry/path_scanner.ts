/** The words of SVG path data: letters, numbers and flags, which need no space between them where none is in doubt. */

const PLUS = 43;
const COMMA = 44;
const MINUS = 45;
const DOT = 46;
const ZERO = 48;
const ONE = 49;
const NINE = 57;
const LOWER_E = 101;
const LOWER_CASE = 32;

/** This many digits, and their power of ten, are exact in a double, so one division rounds as `Number` does. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

const EXCERPT_REACH = 12;

export class PathSyntaxError extends Error {}

export class PathScanner {
  #at = 0;

  constructor(readonly text: string) {
    // Text read from a file may still have its byte-order mark.
    if (text.startsWith("\ufeff")) this.#at++;
    this.#skipSpace();
  }

  get done(): boolean {
    return this.#at >= this.text.length;
  }

  get atNumber(): boolean {
    const code = this.#code();
    return isDigit(code) || code === MINUS || code === DOT || code === PLUS;
  }

  /** Reads one of `letters`, which messages call `expected`. */
  letter(letters: string, expected: string): string {
    const letter = this.text[this.#at];
    if (!letters.includes(letter)) this.fail(expected);
    this.#at++;
    this.#skipSpace();
    return letter;
  }

  flag(): boolean {
    const code = this.#code();
    if (code !== ZERO && code !== ONE) this.fail("an arc flag (0 or 1)");
    this.#at++;
    this.#skipSeparator();
    return code === ONE;
  }

  number(): number {
    const start = this.#at;
    const first = this.#code();
    if (first === MINUS || first === PLUS) this.#at++;
    let whole = 0;
    let digits = 0;
    let digitsBeforeDot = -1;
    for (;; this.#at++) {
      const code = this.#code();
      if (isDigit(code)) {
        whole = 10 * whole + (code - ZERO);
        digits++;
      } else if (code === DOT && digitsBeforeDot < 0) digitsBeforeDot = digits;
      else break;
    }
    if (digits === 0) this.fail("a number", start);
    const value = this.#skipExponent() || digits > EXACT_DIGITS
      ? Number(this.text.slice(start, this.#at))
      : (first === MINUS ? -whole : whole) / POWERS_OF_TEN[digitsBeforeDot < 0 ? 0 : digits - digitsBeforeDot];
    if (!Number.isFinite(value)) this.fail("a finite number", start);
    this.#skipSeparator();
    return value;
  }

  fail(expected: string, at: number = this.#at): never {
    const excerpt = JSON.stringify(this.text.slice(Math.max(0, at - EXCERPT_REACH), at + EXCERPT_REACH));
    const place = at < this.text.length ? `near ${excerpt}` : `where the data ends with ${excerpt}`;
    throw new PathSyntaxError(`expected ${expected} at character ${at + 1}, ${place}`);
  }

  #code(ahead = 0): number {
    const at = this.#at + ahead;
    return at < this.text.length ? this.text.charCodeAt(at) : 0;
  }

  #skipExponent(): boolean {
    if ((this.#code() | LOWER_CASE) !== LOWER_E) return false;
    const firstDigit = this.#code(1) === MINUS || this.#code(1) === PLUS ? 2 : 1;
    if (!isDigit(this.#code(firstDigit))) return false;
    this.#at += firstDigit;
    while (isDigit(this.#code())) this.#at++;
    return true;
  }

  #skipSpace(): void {
    while (isSpace(this.#code())) this.#at++;
  }

  /** The grammar has no comma before a command, but browsers let one pass, and so does this. */
  #skipSeparator(): void {
    this.#skipSpace();
    if (this.#code() !== COMMA) return;
    this.#at++;
    this.#skipSpace();
  }
}

function isDigit(code: number): boolean {
  return code >= ZERO && code <= NINE;
}

/** Space, line feed, carriage return, tab or form feed. */
function isSpace(code: number): boolean {
  return code === 32 || code === 10 || code === 13 || code === 9 || code === 12;
}
