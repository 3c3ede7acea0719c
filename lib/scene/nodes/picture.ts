/** Images, made ready to paint with. */

import { type Pyramid, pyramidOf } from "../../raster/list/texture.ts";
import { plainObject, reject, wholeNumber } from "../../support/check.ts";
import type { RgbaImage } from "../../support/image.ts";
import { MAX_SIDE } from "../../support/limits.ts";

/** A class, so that tracks compare it by identity. */
export class Picture {
  readonly size: Size;
  readonly texels: Size;

  constructor(readonly source: RgbaImage, readonly pyramid: Pyramid) {
    this.size = this.texels = { width: source.width, height: source.height };
  }
}

const pictures = new WeakMap<object, Picture>();
const side = wholeNumber(1, MAX_SIDE);

export function checkPicture(value: unknown, name: string): Picture {
  if (typeof value === "string" || value instanceof URL || value instanceof Promise) {
    reject(name, value, "an image; use await loadImage(…)");
  }
  if (value instanceof Object && "fps" in value) reject(name, value, "an image; use video(…) to show a video");
  const given = plainObject(value, name);
  const { data } = given;
  if (!pictures.has(given)) {
    const width = side(given.width, `${name}.width`);
    const height = side(given.height, `${name}.height`);
    if (!(data instanceof Uint8Array || data instanceof Uint8ClampedArray) || data.length !== 4 * width * height) {
      reject(`${name}.data`, data, `${4 * width * height} bytes of RGBA`);
    }
    pictures.set(given, new Picture(value as RgbaImage, pyramidOf(width, height, data as Uint8Array)));
  }
  return pictures.get(given)!;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

export function sizeOf(own: Size, width: number | null, height: number | null): [number, number] {
  width ??= height === null ? own.width : height * own.width / own.height;
  return [width, height ?? width * own.height / own.width];
}
