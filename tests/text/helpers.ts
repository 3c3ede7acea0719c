import { bounds } from "shutterline";
import { draw } from "../helpers.ts";

export const picture = (node, options = {}, props = {}) =>
  draw({ width: 200, height: 100, duration: 2, children: [node].flat(), ...props }, {
    averaging: "srgb",
    samples: 16,
    ...options,
  });

/** Left, top, right and bottom, to a tenth of a pixel. */
export function sidesOf(node, time) {
  const { left, top, right, bottom } = bounds(node, time);
  return [left, top, right, bottom].map((side) => +side.toFixed(1) + 0);
}

export function countOf({ data }, [red, green, blue]) {
  let count = 0;
  for (let i = 0; i < data.length; i += 4) {
    if (data[i] === red && data[i + 1] === green && data[i + 2] === blue) count++;
  }
  return count;
}
