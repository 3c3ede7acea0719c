import { dirname, extname } from "@std/path";
import { ENCODERS, type ImageFormat } from "../codecs/images/encoders.ts";
import { show, UsageError } from "../support/errors.ts";
import { fileError, pathOf, writeWhole } from "../support/files.ts";
import { didYouMean } from "../support/suggest.ts";
import { checkImage, type PixelImage } from "./inputs.ts";

/**
 * Writes an image, as it is at the time of the call, to a `.png` or `.ppm` file. The folder is made if it is missing,
 * and the file is never seen half written. PPM has no alpha, so there the image is laid over black.
 */
export async function saveImage(image: PixelImage, path: string | URL): Promise<void> {
  const { width, height, data } = checkImage(image);
  const file = pathOf(path);
  const format = formatOf(path);
  // The caller may paint on while the encoder loads, and the encoders need bytes that start on a whole word.
  const copy = { width, height, data: new Uint8Array(data) };
  const bytes = (await ENCODERS[format]())(copy);
  await Deno.mkdir(dirname(file), { recursive: true }).catch((error) => {
    throw fileError("write", file, error);
  });
  await writeWhole(file, bytes);
}

export function formatOf(path: string | URL): ImageFormat {
  const extension: string = extname(pathOf(path)).toLowerCase();
  const formats = Object.keys(ENCODERS);
  if (formats.includes(extension)) return extension as ImageFormat;
  const advice = didYouMean(extension, formats) || `; end it in ${formats.join(" or ")}`;
  throw new UsageError(`unknown image format in ${show(String(path))}${advice}`);
}
