/** Numbers and lengths as SVG writes them. Each parser returns undefined for text that is not one. */

const NUMBER = String.raw`[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?`;
const DIMENSION = new RegExp(`^(${NUMBER})(%|[a-z]*)$`, "i");
const LIST_ITEM = new RegExp(String.raw`(${NUMBER})(%|[a-z]*)\s*(?:,\s*(?!$))?`, "iy");

/** A number and the unit that follows it, in lower case. */
export interface Dimension {
  readonly value: number;
  readonly unit: string;
}

/** Absolute units are turned into `px` as they are read, and `ex` and `ch` into `em`. */
export interface Length extends Dimension {
  readonly unit: "px" | "em" | "rem" | "%" | "vw" | "vh" | "vmin" | "vmax";
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** What relative units stand for at some element. */
export interface Metrics {
  /** The nearest viewport, in user units. */
  readonly viewport: Size;
  /** The outermost viewport. */
  readonly page: Size;
  readonly fontSize: number;
  readonly rootFontSize: number;
}

/** Which side of the viewport a percentage is of. */
export type Axis = "width" | "height" | "diagonal";

export const ZERO: Length = { value: 0, unit: "px" };

/** Browsers hold coordinates as single floats. Keeping to their range keeps sums and products of a few finite. */
const LARGEST = 3.4e38;

const UNITS = new Map<string, [factor: number, unit: Length["unit"]]>([
  ["", [1, "px"]],
  ["in", [96, "px"]],
  ["cm", [96 / 2.54, "px"]],
  ["mm", [96 / 25.4, "px"]],
  ["q", [96 / 101.6, "px"]],
  ["pt", [96 / 72, "px"]],
  ["pc", [16, "px"]],
  // These are the values that CSS gives when there is no font to measure.
  ["ex", [0.5, "em"]],
  ["ch", [0.5, "em"]],
]);
for (const unit of ["px", "em", "rem", "%", "vw", "vh", "vmin", "vmax"] as const) UNITS.set(unit, [1, unit]);

export function percent(value: number): Length {
  return { value, unit: "%" };
}

function dimensionOf(match: RegExpExecArray | null): Dimension | undefined {
  return match && Math.abs(+match[1]) <= LARGEST ? { value: +match[1], unit: match[2].toLowerCase() } : undefined;
}

function parseDimension(text: string): Dimension | undefined {
  return dimensionOf(DIMENSION.exec(text.trim()));
}

export function parseNumber(text: string): number | undefined {
  const dimension = parseDimension(text);
  return dimension?.unit === "" ? dimension.value : undefined;
}

/** A number, or a percentage as a number. */
export function parseFraction(text: string): number | undefined {
  const dimension = parseDimension(text);
  return dimension?.unit === "%" ? dimension.value / 100 : dimension?.unit === "" ? dimension.value : undefined;
}

export function lengthOf(dimension: Dimension | undefined): Length | undefined {
  const known = dimension && UNITS.get(dimension.unit);
  return known && { value: dimension.value * known[0], unit: known[1] };
}

export function parseLength(text: string): Length | undefined {
  return lengthOf(parseDimension(text));
}

/** The items of a list up to the first fault, and whether there was none. */
export function parseDimensions(text: string): { items: Dimension[]; complete: boolean } {
  const list = text.trim();
  const items: Dimension[] = [];
  for (LIST_ITEM.lastIndex = 0; LIST_ITEM.lastIndex < list.length;) {
    const item = dimensionOf(LIST_ITEM.exec(list));
    if (item === undefined) return { items, complete: false };
    items.push(item);
  }
  return { items, complete: true };
}

/** The same, for a list without units. */
export function parseNumbers(text: string): { numbers: number[]; complete: boolean } {
  const { items, complete } = parseDimensions(text);
  const fault = items.findIndex(({ unit }) => unit !== "");
  const numbers = (fault < 0 ? items : items.slice(0, fault)).map(({ value }) => value);
  return { numbers, complete: complete && fault < 0 };
}

/** A length in user units. */
export function resolve(length: Length, axis: Axis, metrics: Metrics): number {
  return length.value * sizeOfUnit(length.unit, axis, metrics) /
    (length.unit === "%" || length.unit[0] === "v" ? 100 : 1);
}

/** For units that count hundredths, the size of the whole. */
function sizeOfUnit(unit: Length["unit"], axis: Axis, { viewport, page, fontSize, rootFontSize }: Metrics): number {
  switch (unit) {
    case "px":
      return 1;
    case "em":
      return fontSize;
    case "rem":
      return rootFontSize;
    case "%":
      return axis === "diagonal" ? Math.sqrt((viewport.width ** 2 + viewport.height ** 2) / 2) : viewport[axis];
    case "vw":
      return page.width;
    case "vh":
      return page.height;
    case "vmin":
      return Math.min(page.width, page.height);
    case "vmax":
      return Math.max(page.width, page.height);
  }
}
