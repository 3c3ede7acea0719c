/** The colour space of a PNG file. Its chunks rank as the third edition says: cICP, iCCP, sRGB, then cHRM and gAMA. */

import { inflateSync } from "node:zlib";
import { toLinear } from "../../../color/color.ts";
import type { WarningHandler } from "../../../support/warnings.ts";
import { viewOf } from "../bytes.ts";
import {
  type Chromaticities,
  colorantsOf,
  type ColorSpace,
  type Curve,
  isSrgbGamut,
  primariesOf,
  SRGB,
  SRGB_CHROMATICITIES,
} from "./color_space.ts";
import { spaceOfProfile, unconverted } from "./icc.ts";

const MAX_PROFILE_LENGTH = 1 << 25;
/** The numbers of cHRM and gAMA are times this. */
const UNIT = 100_000;

/** By the codes of ITU-T H.273: sRGB, PAL, NTSC, BT.2020, DCI-P3 and Display P3. */
const GAMUTS: Record<number, Chromaticities | undefined> = {
  1: SRGB_CHROMATICITIES,
  5: [0.3127, 0.329, 0.64, 0.33, 0.29, 0.6, 0.15, 0.06],
  6: [0.3127, 0.329, 0.63, 0.34, 0.31, 0.595, 0.155, 0.07],
  9: [0.3127, 0.329, 0.708, 0.292, 0.17, 0.797, 0.131, 0.046],
  11: [0.314, 0.351, 0.68, 0.32, 0.265, 0.69, 0.15, 0.06],
  12: [0.3127, 0.329, 0.68, 0.32, 0.265, 0.69, 0.15, 0.06],
};

/** 13 is sRGB. The curves of video (1, 6, 14, 15) describe a camera; a computer shows such values as sRGB. */
const CURVES: Record<number, Curve | undefined> = {
  ...Object.fromEntries([1, 6, 13, 14, 15].map((code) => [code, toLinear])),
  4: (value) => value ** 2.2,
  5: (value) => value ** 2.8,
  8: (value) => value,
};
const UNSPECIFIED = 2;
const HDR_CURVES = [16, 18];

type ChunkFinder = (name: string) => Uint8Array | undefined;

export function spaceOfPng(find: ChunkFinder, isGrey: boolean, warn: WarningHandler): ColorSpace {
  const codes = find("cICP");
  const coded = codes && spaceOfCodes(codes);
  if (coded) return coded;
  if (codes && HDR_CURVES.includes(codes[1])) return unconverted("is for high dynamic range", warn);
  const profile = find("iCCP");
  if (profile) return spaceOfProfile(inflatedProfile(profile), isGrey, warn);
  if (find("sRGB")) return SRGB;
  if (codes) return unconverted(`has the rare cICP codes ${codes[0]} and ${codes[1]}`, warn);
  return spaceOfNumbers(numbersOf(find("cHRM"), 8), numbersOf(find("gAMA"), 1)?.[0]);
}

function spaceOfCodes([gamutCode, curveCode, , isFullRange]: Uint8Array): ColorSpace | undefined {
  const gamut = gamutCode === UNSPECIFIED ? SRGB_CHROMATICITIES : GAMUTS[gamutCode];
  const full = curveCode === UNSPECIFIED ? toLinear : CURVES[curveCode];
  if (!gamut || !full) return undefined;
  const curve: Curve = isFullRange ? full : (value) => full(Math.max(0, Math.min(1, (255 * value - 16) / 219)));
  return { curves: [curve, curve, curve], primaries: primariesOf(colorantsOf(gamut)) };
}

/** A name, a zero and the method of compression come first. One that does not inflate is empty, and so damaged. */
function inflatedProfile(chunk: Uint8Array): Uint8Array {
  try {
    return inflateSync(chunk.subarray(chunk.indexOf(0) + 2), { maxOutputLength: MAX_PROFILE_LENGTH });
  } catch {
    return new Uint8Array();
  }
}

function numbersOf(chunk: Uint8Array | undefined, count: number): number[] | undefined {
  if (chunk?.length !== 4 * count) return undefined;
  return Array.from({ length: count }, (_, i) => viewOf(chunk).getUint32(4 * i) / UNIT);
}

function spaceOfNumbers(chromaticities: Chromaticities | undefined, gamma: number | undefined): ColorSpace {
  const given = chromaticities && primariesOf(colorantsOf(chromaticities));
  const primaries = given?.flat().every(Number.isFinite) ? given : SRGB.primaries;
  // 1/2.2 is how these chunks spell sRGB, and many programs write it into every file.
  if (!gamma || (Math.abs(2.2 * gamma - 1) < 0.015 && isSrgbGamut(primaries))) return { ...SRGB, primaries };
  const curve: Curve = (value) => value ** (1 / gamma);
  return { curves: [curve, curve, curve], primaries };
}
