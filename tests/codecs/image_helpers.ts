import { assertEquals } from "@std/assert";
import { loadImage } from "shutterline";
import { folderWith, withWarnings } from "../helpers.ts";
import { loadImage as loadWithSkia } from "../packages/skia.ts";
import { drawWithSkia } from "../skia_oracle.ts";

export const fixture = (name) => Deno.readFileSync(new URL(`fixtures/${name}`, import.meta.url));

/** The files that fixtures/make.sh made, as names and bytes. */
export function madeFiles(extension) {
  const names = [...Deno.readDirSync(new URL("fixtures/made", import.meta.url))].map(({ name }) => name);
  return names.filter((name) => name.endsWith(extension)).map((name) => [name, fixture(`made/${name}`)]);
}

/** Joins bytes, lists of them, and text in Latin-1. */
export function bytesOf(...parts) {
  const listOf = (part) => typeof part === "string" ? [...part].map((letter) => letter.charCodeAt(0)) : [...part];
  return Uint8Array.from(parts.flatMap(listOf));
}

/** The image and its warnings. The name is the same for every format, since only the content should matter. */
export async function loadWarned(bytes) {
  using folder = folderWith({ "picture.png": bytes });
  const [image, warnings] = await withWarnings(() => loadImage(folder.file("picture.png")));
  return [image, warnings.map((warning) => warning.replace(folder.file("picture.png"), "picture.png"))];
}

/** There must be no warning. */
export async function load(bytes) {
  const [image, warnings] = await loadWarned(bytes);
  assertEquals(warnings, []);
  return image;
}

export async function bySkia(bytes) {
  const decoded = await loadWithSkia(bytes);
  return drawWithSkia(decoded.width, decoded.height, (context) => context.drawImage(decoded, 0, 0));
}

export function premultiplied(image) {
  return { ...image, data: image.data.map((v, i, all) => i % 4 === 3 ? v : v * all[i | 3] / 255) };
}

export function jpegSegment(marker, ...parts) {
  const content = bytesOf(...parts);
  return bytesOf([0xff, marker, content.length + 2 >> 8, content.length + 2], content);
}

/** Puts `parts` straight after the start marker. */
export const jpegWith = (jpeg, ...parts) => bytesOf(jpeg.subarray(0, 2), ...parts, jpeg.subarray(2));

/** A WebP file of chunks, each a name and its content. */
export function webpOf(...chunks) {
  const chunkOf = ([name, content]) =>
    bytesOf(name, new Uint8Array(Uint32Array.of(content.length).buffer), content, content.length % 2 ? [0] : []);
  return chunkOf(["RIFF", bytesOf("WEBP", ...chunks.map(chunkOf))]);
}

/** EXIF data that says to turn the picture a quarter clockwise. */
export const QUARTER_TURN = bytesOf("MM\0*", [0, 0, 0, 8, 0, 1, 1, 0x12, 0, 3, 0, 0, 0, 1, 0, 6, 0, 0, 0, 0, 0, 0]);
