import { type RgbaImage, wordsOf } from "../../support/image.ts";
import { release, viewOf } from "./bytes.ts";

const ORIENTATION_TAG = 0x0112;

/** The picture turned and mirrored as its EXIF data, if any, says that it is to be shown. It uses `image` up. */
export function upright(image: RgbaImage, exif: Uint8Array | undefined): RgbaImage {
  const orientation = exif ? orientationOf(exif) : 1;
  if (!(orientation >= 2 && orientation <= 8)) return image;
  const transposed = orientation >= 5;
  const fromRight = [2, 3, 7, 8].includes(orientation);
  const fromBottom = [3, 4, 6, 7].includes(orientation);
  const [width, height] = transposed ? [image.height, image.width] : [image.width, image.height];
  const turned = { width, height, data: new Uint8Array(image.data.length) };
  const from = wordsOf(image);
  const to = wordsOf(turned);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const column = transposed ? y : x;
      const row = transposed ? x : y;
      to[y * width + x] = from[
        (fromBottom ? image.height - 1 - row : row) * image.width + (fromRight ? image.width - 1 - column : column)
      ];
    }
  }
  release(image.data);
  return turned;
}

/** Looks through the first directory of a TIFF structure. Damaged data counts as no data. */
function orientationOf(tiff: Uint8Array): number {
  const view = viewOf(tiff);
  const little = tiff[0] === 0x49;
  const directory = tiff.length < 8 ? Infinity : view.getUint32(4, little);
  const count = directory + 2 > tiff.length ? 0 : view.getUint16(directory, little);
  for (let i = 0, at = directory + 2; i < count && at + 12 <= tiff.length; i++, at += 12) {
    if (view.getUint16(at, little) === ORIENTATION_TAG) return view.getUint16(at + 8, little);
  }
  return 1;
}
