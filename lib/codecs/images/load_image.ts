import { messageOf, ShutterlineError } from "../../support/errors.ts";
import { displayPath, pathOf, readWhole } from "../../support/files.ts";
import { hashOf } from "../../support/hash.ts";
import type { RgbaImage } from "../../support/image.ts";

const origins = new WeakMap<RgbaImage, { path: string; digest: string }>();

/**
 * Reads a PNG, JPEG or PPM file, turned upright as its EXIF data says. Its values are taken to be sRGB.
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
  const bytes = await readWhole(path);
  try {
    // By content, since files are often misnamed.
    if (bytes[0] === 0x89 && bytes[1] === 0x50) return (await import("./png_reader.ts")).decodePng(bytes);
    if (bytes[0] === 0xff && bytes[1] === 0xd8) return (await import("./jpeg_reader.ts")).decodeJpeg(bytes);
    const { decodePpm, netpbmKind } = await import("./ppm_reader.ts");
    if (netpbmKind(bytes)) return decodePpm(bytes);
    throw new ShutterlineError("there is no PNG or JPEG signature at byte 0, nor a PPM one");
  } catch (error) {
    const problem = error instanceof ShutterlineError ? error.message : `its pixels are damaged (${messageOf(error)})`;
    throw new ShutterlineError(`${displayPath(path)}: ${problem}`);
  }
}
