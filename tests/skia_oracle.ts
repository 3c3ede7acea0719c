import { createCanvas } from "./packages/skia.ts";

/** What Skia makes of some canvas calls. */
export function drawWithSkia(width, height, paint) {
  const context = createCanvas(width, height).getContext("2d");
  paint(context);
  return { width, height, data: context.getImageData(0, 0, width, height).data };
}
