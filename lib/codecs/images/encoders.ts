import type { RgbaImage } from "../../support/image.ts";

type Encoder = (image: RgbaImage) => Uint8Array<ArrayBuffer>;

/** The formats that hold one frame a file, by extension. Each is loaded when first used. */
export const ENCODERS: Record<".png" | ".ppm", () => Promise<Encoder>> = {
  ".png": async () => (await import("./png_writer.ts")).encodePng,
  ".ppm": async () => (await import("./ppm_writer.ts")).encodePpm,
};

export type ImageFormat = keyof typeof ENCODERS;
