/** SVG path data, read and written. */

import { appendArc } from "./endpoint_arc.ts";
import { type Contour, type Path, PathBuilder } from "./path.ts";
import { PathScanner, PathSyntaxError } from "./path_scanner.ts";

/**
 * Quadratics and arcs become cubics. Malformed data gives the path up to its last good segment, as SVG requires, and an
 * `error` that says what was expected at which character, counting from 1.
 */
export function parsePathData(d: string): { path: Path; error?: string } {
  const reader = new PathReader(new PathScanner(d));
  try {
    reader.readAll();
    return { path: reader.pen.path };
  } catch (error) {
    if (!(error instanceof PathSyntaxError)) throw error;
    return { path: reader.pen.path, error: error.message };
  }
}

/** Path data that `parsePathData` turns back into exactly `path`. */
export function formatPathData(path: Path): string {
  return path.map(formatContour).join("");
}

function formatContour({ coords, degrees, closed }: Contour): string {
  const words = coords.map((value) => Object.is(value, -0) ? "-0" : String(value));
  let text = `M${words[0]} ${words[1]}`;
  let at = 2;
  for (const degree of degrees) text += (degree === 1 ? "L" : "C") + words.slice(at, at += 2 * degree).join(" ");
  return closed ? `${text}Z` : text;
}

const COMMANDS = "MmLlHhVvCcSsQqTtAaZz";

/** Each segment is read whole before it is drawn, so an error leaves nothing half done. */
class PathReader {
  readonly pen = new PathBuilder();
  #x = 0;
  #y = 0;
  #relative = false;
  #previous = "";
  /** The last control point of the previous curve, which S and T mirror. */
  #controlX = 0;
  #controlY = 0;

  constructor(readonly scanner: PathScanner) {}

  readAll(): void {
    const { scanner } = this;
    while (!scanner.done) {
      const letter = this.#previous === "" ? scanner.letter("Mm", '"M" or "m"') : scanner.letter(COMMANDS, "a command");
      let command = letter.toUpperCase();
      this.#relative = letter !== command;
      do {
        this.#readSegment(command);
        this.#previous = command;
        if (command === "M") command = "L";
      } while (command !== "Z" && scanner.atNumber);
    }
  }

  #readSegment(command: string): void {
    switch (command) {
      case "M":
        return this.#move(this.#readX(), this.#readY());
      case "L":
        return this.#line(this.#readX(), this.#readY());
      case "H":
        return this.#line(this.#readX(), this.#y);
      case "V":
        return this.#line(this.#x, this.#readY());
      case "C":
        return this.#readCubic(this.#readX(), this.#readY());
      case "S":
        return this.#readCubic(...this.#mirroredControl("CS"));
      case "Q":
        return this.#readQuadratic(this.#readX(), this.#readY());
      case "T":
        return this.#readQuadratic(...this.#mirroredControl("QT"));
      case "A":
        return this.#readArc();
      default:
        [this.#x, this.#y] = this.pen.close().path.at(-1)!.coords;
    }
  }

  #readX(): number {
    return this.#relative ? this.#x + this.scanner.number() : this.scanner.number();
  }

  #readY(): number {
    return this.#relative ? this.#y + this.scanner.number() : this.scanner.number();
  }

  /** Only a curve of the same `family` lends its control point. */
  #mirroredControl(family: string): [number, number] {
    if (!family.includes(this.#previous)) return [this.#x, this.#y];
    return [2 * this.#x - this.#controlX, 2 * this.#y - this.#controlY];
  }

  #move(x: number, y: number): void {
    this.pen.moveTo(this.#x = x, this.#y = y);
  }

  #line(x: number, y: number): void {
    this.pen.lineTo(this.#x = x, this.#y = y);
  }

  #readCubic(x1: number, y1: number): void {
    const x2 = this.#readX();
    const y2 = this.#readY();
    const x = this.#readX();
    const y = this.#readY();
    this.pen.cubicTo(x1, y1, this.#controlX = x2, this.#controlY = y2, this.#x = x, this.#y = y);
  }

  #readQuadratic(controlX: number, controlY: number): void {
    const x = this.#readX();
    const y = this.#readY();
    const x1 = handleOf(this.#x, controlX);
    const y1 = handleOf(this.#y, controlY);
    this.pen.cubicTo(x1, y1, handleOf(x, controlX), handleOf(y, controlY), this.#x = x, this.#y = y);
    this.#controlX = controlX;
    this.#controlY = controlY;
  }

  #readArc(): void {
    const { scanner } = this;
    const rx = scanner.number();
    const ry = scanner.number();
    const rotation = scanner.number();
    const large = scanner.flag();
    const clockwise = scanner.flag();
    const x = this.#readX();
    const y = this.#readY();
    appendArc(this.pen, { from: [this.#x, this.#y], to: [x, y], rx, ry, rotation, large, clockwise });
    this.#x = x;
    this.#y = y;
  }
}

/** The cubic's control point that stands in for a quadratic's at one `end`. */
function handleOf(end: number, control: number): number {
  return end + 2 * (control - end) / 3;
}
