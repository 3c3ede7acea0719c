import { flattened, isOpaque, type RgbaImage, wordsOf } from "../../support/image.ts";
import { warn } from "../../support/warnings.ts";

/** A binary PPM (P6) file. The format has no alpha, so transparency is laid over black. */
export function encodePpm(image: RgbaImage): Uint8Array<ArrayBuffer> {
  if (!isOpaque(image)) warn("PPM has no transparency, so the picture is laid over black; PNG keeps it");
  const { width, height } = image;
  const words = wordsOf(image);
  const header = new TextEncoder().encode(`P6\n${width} ${height}\n255\n`);
  const bytes = new Uint8Array(header.length + 3 * width * height);
  bytes.set(header);
  for (let i = 0, to = header.length; i < words.length; i++) {
    const word = flattened(words[i]);
    bytes[to++] = word;
    bytes[to++] = word >> 8;
    bytes[to++] = word >> 16;
  }
  return bytes;
}
