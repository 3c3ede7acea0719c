import { warn } from "../support/warnings.ts";
import { isOpaque, type RgbaImage } from "../support/image.ts";

/** A binary PPM (P6) file. The format has no alpha, so transparency is laid over black. */
export function encodePpm(image: RgbaImage): Uint8Array<ArrayBuffer> {
  if (!isOpaque(image)) warn("PPM has no transparency, so the picture is laid over black; PNG keeps it");
  const { width, height, data } = image, header = new TextEncoder().encode(`P6\n${width} ${height}\n255\n`);
  const bytes = new Uint8Array(header.length + 3 * width * height);
  bytes.set(header);
  for (let from = 0, to = header.length; from < data.length; from += 4) {
    for (let channel = 0; channel < 3; channel++) bytes[to++] = data[from + channel] * data[from + 3] / 255 + 0.5;
  }
  return bytes;
}
