import { messageOf, ShutterlineError } from "../../support/errors.ts";
import { displayPath, pathOf, readWhole } from "../../support/files.ts";
import { hashOf } from "../../support/hash.ts";
import type { RgbaImage } from "../../support/image.ts";
import { warn, type WarningHandler } from "../../support/warnings.ts";
import { release, textAt } from "./bytes.ts";

const origins = new WeakMap<RgbaImage, { path: string; digest: string }>();

/**
 * Reads a PNG, JPEG, WebP, GIF or PPM file; of an animation, the first frame. It is turned upright as its EXIF data
 * says, and converted to sRGB as its colour profile says. A profile that cannot be used gives a warning.
 *
 * ```ts
 * import { loadImage } from "shutterline";
 *
 * const { width, height } = await loadImage(new URL("photo.jpg", import.meta.url));
 * ```
 */
export async function loadImage(source: string | URL): Promise<RgbaImage> {
  const path = pathOf(source);
  const image = await readImage(path);
  origins.set(image, { path, digest: hashOf(image.data) });
  return image;
}

/** The absolute path of the file that `loadImage` read, for saving. Pixels that have been painted on have none. */
export function fileOfImage(image: RgbaImage): string | undefined {
  const origin = origins.get(image);
  return origin && origin.digest === hashOf(image.data) ? origin.path : undefined;
}

async function readImage(path: string): Promise<RgbaImage> {
  const name = displayPath(path);
  const bytes = await readWhole(path);
  try {
    return await decodeImage(bytes, name, (message) => warn(`${name}: ${message}`));
  } catch (error) {
    const problem = error instanceof ShutterlineError ? error.message : `its pixels are damaged (${messageOf(error)})`;
    throw new ShutterlineError(`${name}: ${problem}`);
  } finally {
    release(bytes);
  }
}

/** By content, since files are often misnamed. */
export async function decodeImage(bytes: Uint8Array, name: string, warn: WarningHandler): Promise<RgbaImage> {
  const start = textAt(bytes, 0, 12);
  if (start.startsWith("\x89P")) return (await import("./png_reader.ts")).decodePng(bytes, warn);
  if (start.startsWith("\xff\xd8")) return (await import("./jpeg/reader.ts")).decodeJpeg(bytes, warn);
  if (/^RIFF.{4}WEBP/s.test(start)) return (await import("./webp/reader.ts")).decodeWebp(bytes, warn);
  if (/^GIF8[79]a/.test(start)) return (await import("./gif_reader.ts")).decodeGif(bytes);
  const { decodePpm, netpbmKind } = await import("./ppm_reader.ts");
  if (netpbmKind(bytes)) return decodePpm(bytes);
  throw new ShutterlineError((await import("./other_formats.ts")).describeOtherFormat(bytes, name));
}
