// deno-lint-ignore-file no-control-regex
/** Names a file that is not an image that can be read, and says how to get one. */

import { basename, extname } from "@std/path";
import { textAt } from "./bytes.ts";

/** Gives the way out, from the file's name and the PNG's, both ready for a shell. */
type Advice = (from: string, to: string) => string;

const run = (command: string): string => `convert it first, as with: ${command}`;
const byFfmpeg: Advice = (from, to) => run(`ffmpeg -i ${from} -frames:v 1 ${to}`);
const byMagick: Advice = (from, to) => run(`magick ${from} ${to}`);

/** By how each starts, read as Latin-1. The first that fits counts. */
const FORMATS: readonly (readonly [name: string, start: RegExp, advice: Advice])[] = [
  ["an AVIF image", /^.{4}ftyp(.{4}){0,8}?avi[fs]/s, (from, to) => run(`avifdec ${from} ${to}`)],
  ["a HEIC image", /^.{4}ftyp(hei[cmsx]|hev[cmsx]|mif1|msf1)/s, (from, to) => run(`heif-convert ${from} ${to}`)],
  ["a camera's raw file", /^(.{4}ftypcrx |II\*\0.{4}CR|IIRO|IIU\0|FUJIFILMCCD)/s, () => "export it as JPEG or PNG"],
  [
    "a video",
    /^(.{4}(ftyp|moov|mdat)|\x1aE\xdf\xa3|RIFF.{4}AVI )/s,
    (from, to) => `load it with loadVideo, or ${byFfmpeg(from, to)}`,
  ],
  ["a TIFF image", /^(II[*+]\0|MM\0[*+])/, byFfmpeg],
  ["a BMP image", /^BM.{12}[\x0c-\x7c]\0\0\0/s, byFfmpeg],
  ["a PDF document", /^\s*%PDF-/, (from, to) => run(`pdftoppm -png -singlefile ${from} > ${to}`)],
  ["a PostScript document", /^(%!PS|\xc5\xd0\xd3\xc6)/, byMagick],
  ["a JPEG XL image", /^(\xff\x0a|\0\0\0\x0cJXL )/, (from, to) => run(`djxl ${from} ${to}`)],
  ["a JPEG 2000 image", /^(\xff\x4f\xff\x51|\0\0\0\x0cjP {2})/, byFfmpeg],
  ["a Photoshop (PSD) document", /^8BPS/, byFfmpeg],
  ["an OpenEXR image", /^v\/1\x01/, byMagick],
  ["a Radiance HDR image", /^#\?(RADIANCE|RGBE)/, byMagick],
  ["a QOI image", /^qoif/, byFfmpeg],
  ["an icon (ICO)", /^\0\0[\x01\x02]\0[^\0]\0/, byFfmpeg],
  ["a web page (HTML)", /^(\xef\xbb\xbf)?\s*<(!doctype html|html)/i, () => "download the picture itself"],
  ["an SVG drawing", /^(\xef\xbb\xbf)?\s*(<[?!].*)?<svg/s, () => "load it with loadSvg, or render it to a PNG"],
  ["a Git LFS pointer", /^version https:\/\/git-lfs/, () => "fetch the picture with: git lfs pull"],
];

const START_LENGTH = 1024;
const READABLE = "PNG, JPEG, WebP, GIF or PPM";

/** `name` is the file's path as the user would type it. */
export function describeOtherFormat(bytes: Uint8Array, name: string): string {
  if (bytes.length === 0) return "it is empty";
  const start = textAt(bytes, 0, START_LENGTH);
  const format = FORMATS.find(([, pattern]) => pattern.test(start));
  const extension: string = extname(name);
  // A misnamed file is not to be written over.
  const png = `${basename(name, extension)}${extension.toLowerCase() === ".png" ? "-converted" : ""}.png`;
  const advice = (format?.[2] ?? byFfmpeg)(quoted(name), quoted(png));
  return format ? `it is ${format[0]}, not a ${READABLE} file; ${advice}` : `it is not a ${READABLE} file; ${advice}`;
}

function quoted(path: string): string {
  return /^[\p{L}\d_./-]+$/u.test(path) ? path : `"${path}"`;
}
