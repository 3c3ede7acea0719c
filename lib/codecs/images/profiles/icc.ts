/** Reads ICC profiles, versions 2 and 4, of the two kinds that need no lookup table: matrix-and-curve, and grey. */

import type { RgbaImage } from "../../../support/image.ts";
import type { WarningHandler } from "../../../support/warnings.ts";
import { textAt, viewOf } from "../bytes.ts";
import { type ColorSpace, colorWriter, type Curve, isSrgb, primariesOf, SRGB } from "./color_space.ts";

const HEADER_LENGTH = 128;
/** How many numbers each type of parametric curve has. */
const PARAMETER_COUNTS = [1, 3, 4, 5, 7];

/** Converts an image's bytes to sRGB in place. */
export function applyProfile({ data }: RgbaImage, profile: Uint8Array, warn: WarningHandler): void {
  const space = spaceOfProfile(profile, isGrey(data), warn);
  if (isSrgb(space)) return;
  const write = colorWriter(space, 255);
  for (let at = 0; at < data.length; at += 4) write(data[at], data[at + 1], data[at + 2], data, at);
}

function isGrey(rgba: Uint8Array): boolean {
  for (let at = 0; at < rgba.length; at += 4) if (rgba[at] !== rgba[at + 1] || rgba[at] !== rgba[at + 2]) return false;
  return true;
}

/** A profile that cannot be used gives a warning, and sRGB. */
export function spaceOfProfile(profile: Uint8Array, isPictureGrey: boolean, warn: WarningHandler): ColorSpace {
  let space: ColorSpace | string;
  try {
    space = readProfile(profile, isPictureGrey);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    space = "is damaged";
  }
  return typeof space === "string" ? unconverted(space, warn) : space;
}

export function unconverted(reason: string, warn: WarningHandler): ColorSpace {
  warn(`its colour profile ${reason}, and is ignored, so the colours may be off; export the picture as sRGB`);
  return SRGB;
}

/** Gives the space, or the reason why there is none. Damage throws a RangeError, as reading past an end does. */
function readProfile(profile: Uint8Array, isPictureGrey: boolean): ColorSpace | string {
  if (textAt(profile, 36, 4) !== "acsp") throw new RangeError("no signature");
  const model = textAt(profile, 16, 4).trim();
  if (model !== "RGB" && model !== "GRAY") return `is for ${/^\w+$/.test(model) ? model : "an unknown kind of colour"}`;
  if (model === "GRAY" && !isPictureGrey) return "is for a grey picture";
  const tags = tagsOf(profile);
  const names = model === "GRAY" ? ["kTRC"] : ["rTRC", "gTRC", "bTRC", "rXYZ", "gXYZ", "bXYZ"];
  if (!names.every((name) => tags.has(name))) return "is made of lookup tables";
  const found = names.map((name) => tags.get(name)!);
  if (model === "GRAY") {
    const curve = curveOf(found[0]);
    const grey: Curve = textAt(profile, 20, 4) === "Lab " ? (value) => lightOf(100 * curve(value)) : curve;
    return { ...SRGB, curves: [grey, grey, grey] };
  }
  const primaries = primariesOf(found.slice(3).map((tag) => numbersOf(tag, 8, 3)));
  if (!primaries.flat().every(Number.isFinite)) throw new RangeError("no white");
  return { curves: found.slice(0, 3).map(curveOf), primaries };
}

function tagsOf(profile: Uint8Array): Map<string, Uint8Array> {
  const view = viewOf(profile);
  const tags = new Map<string, Uint8Array>();
  for (let i = 0, at = HEADER_LENGTH + 4; i < view.getUint32(HEADER_LENGTH); i++, at += 12) {
    const start = view.getUint32(at + 4);
    tags.set(textAt(profile, at, 4), profile.subarray(start, start + view.getUint32(at + 8)));
  }
  return tags;
}

/** Signed, with 16 bits after the point. */
function numbersOf(tag: Uint8Array, at: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => viewOf(tag).getInt32(at + 4 * i) / 65_536);
}

function curveOf(tag: Uint8Array): Curve {
  const type = textAt(tag, 0, 4);
  if (type !== "curv" && type !== "para") throw new RangeError("no curve");
  const curve = type === "curv" ? sampledCurve(tag) : parametricCurve(tag);
  return (value) => Math.max(0, Math.min(1, curve(value)));
}

/** No entry is a straight line, and a single one is an exponent. */
function sampledCurve(tag: Uint8Array): Curve {
  const view = viewOf(tag);
  const count = view.getUint32(8);
  if (12 + 2 * count > tag.length) throw new RangeError("a short table");
  const entry = (i: number): number => view.getUint16(12 + 2 * i);
  if (count < 2) return (value) => count === 0 ? value : value ** (entry(0) / 256);
  return (value) => {
    const position = value * (count - 1);
    const i = Math.min(count - 2, Math.floor(position));
    return (entry(i) + (position - i) * (entry(i + 1) - entry(i))) / 65_535;
  };
}

/** The letters are those of ICC.1, under parametricCurveType. */
function parametricCurve(tag: Uint8Array): Curve {
  const type = viewOf(tag).getUint16(8);
  if (type >= PARAMETER_COUNTS.length) throw new RangeError("an unknown curve");
  const [g, a = 1, b = 0, c = 0, d = 0, e = 0, f = 0] = numbersOf(tag, 12, PARAMETER_COUNTS[type]);
  const power: Curve = (value) => Math.max(0, a * value + b) ** g;
  return type < 3 ? (value) => power(value) + c : (value) => value >= d ? power(value) + e : c * value + f;
}

/** From CIE L* to luminance. */
function lightOf(lightness: number): number {
  return lightness > 8 ? ((lightness + 16) / 116) ** 3 : lightness * 27 / 24_389;
}
