import { hexOfLevels } from "../../color/color.ts";

const known = new Map<string, string>();

/** Any CSS colour without its alpha, as a colour input wants it. */
export function hexOf(color: string): string | undefined {
  if (/^#[\da-f]{6}$/.test(color)) return color;
  if (!known.has(color) && CSS.supports("color", color)) {
    const context = new OffscreenCanvas(1, 1).getContext("2d")!;
    context.fillStyle = color;
    context.fillRect(0, 0, 1, 1);
    known.set(color, hexOfLevels(context.getImageData(0, 0, 1, 1).data.subarray(0, 3)));
  }
  return known.get(color);
}
