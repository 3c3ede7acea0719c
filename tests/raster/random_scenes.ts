/** Random scenes for comparing the engines. */

import * as fc from "../packages/fast_check.ts";
import { circle, group, image, linearGradient, polygon, radialGradient, rect, star } from "shutterline";
import { uniform } from "../helpers.ts";

export const WIDTH = 70;
export const HEIGHT = 50;

/** A constant, or a steady change of up to `change` in an exposure, at one frame a second. */
export function moving(value, change) {
  return fc.oneof(value, fc.tuple(value, uniform(-change, change)).map(([start, rate]) => (t) => start + rate * t));
}

const level = fc.noBias(fc.integer({ min: 0, max: 255 }));
export const solid = fc.tuple(level, level, level).map((rgb) => `rgb(${rgb.join(" ")})`);
export const sheer = fc.tuple(level, level, level, uniform(0, 1)).map(([r, g, b, a]) => `rgb(${r} ${g} ${b} / ${a})`);

export function placement(spread) {
  return {
    x: moving(uniform(0, WIDTH * spread), 20),
    y: moving(uniform(0, HEIGHT * spread), 20),
    rotation: moving(uniform(-180 * spread, 180 * spread), 60),
    scale: moving(uniform(0.5, 1.6), 0.5),
    visible: fc.oneof({ weight: 4, arbitrary: fc.constant(true) }, uniform(0, 0.5).map((cut) => (t) => t > cut)),
    motionBlur: fc.constantFrom(true, true, true, false),
  };
}

const corner = fc.tuple(uniform(-40, 40), uniform(-40, 40));

/** Shapes with the properties in `style`. */
export function shapes(style) {
  const of = (make, own) => fc.record({ ...placement(1), ...style, ...own }).map(make);
  return fc.oneof(
    of(polygon, {
      points: fc.array(corner, { minLength: 3, maxLength: 9 }),
      fillRule: fc.constantFrom("evenodd", "nonzero"),
    }),
    of(circle, { radius: moving(uniform(0.2, 30), 10) }),
    of(rect, { width: moving(uniform(1, 120), 20), height: uniform(0.3, 90), radius: uniform(-5, 9) }),
    of(star, { radius: uniform(3, 50) }),
  );
}

/** Lists of `leaf` nodes, and of groups of them with the properties in `style`. */
export function trees(leaf, style, depth = 3) {
  if (depth === 0) return fc.array(leaf, { minLength: 1, maxLength: 3 });
  const branch = fc.record({ ...placement(0.2), ...style, children: trees(leaf, style, depth - 1) }).map(group);
  return fc.array(fc.oneof(leaf, branch), { minLength: 1, maxLength: 4 });
}

export const sampling = fc.record({
  samples: fc.constantFrom(1, 5, 32, 40),
  filter: fc.constantFrom("box", "tent", "gaussian"),
  averaging: fc.constantFrom("linear", "srgb"),
  size: fc.constantFrom(undefined, undefined, [64, 64]),
});

const stops = fc.array(fc.tuple(fc.oneof(uniform(0, 1), fc.constant(0.5)), fc.oneof(solid, sheer)), {
  minLength: 1,
  maxLength: 4,
});
const ramp = { stops, spread: fc.constantFrom("pad", "repeat", "reflect"), premultiplied: fc.boolean() };
const linear = fc.record({ ...ramp, from: corner, to: corner });

export const gradients = fc.oneof(
  linear.map(linearGradient),
  linear.map((props) => (t) => linearGradient({ ...props, to: [props.to[0] + 9 * t, props.to[1]] })),
  fc.record({ ...ramp, radius: uniform(5, 60), focus: corner, focusRadius: uniform(-9, 9) }).map(radialGradient),
);

export const strokes = {
  strokeWidth: moving(uniform(0.3, 9), 3),
  strokeOpacity: fc.constantFrom(1, 0.6),
  lineCap: fc.constantFrom("butt", "round", "square"),
  lineJoin: fc.constantFrom("miter", "round", "bevel"),
  dash: fc.constantFrom([], [7, 5]),
  trim: fc.constantFrom([0, 1], (t) => [0.1, 0.5 + t]),
  paintOrder: fc.constantFrom("fill", "stroke"),
};

const noise = fc.tuple(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1, max: 40 }), fc.boolean()).map(
  ([width, height, opaque]) => {
    const data = Uint8Array.from(
      { length: 4 * width * height },
      (_, i) => opaque && i % 4 === 3 ? 255 : Math.imul(i * i, 2654435761) >>> 24,
    );
    return { width, height, data };
  },
);

/** Images with the properties in `style`. */
export function images(style) {
  const size = { width: moving(uniform(4, 90), 9), height: uniform(4, 90) };
  return fc.record({ ...placement(1), ...style, ...size, source: noise, smoothing: fc.boolean() }).map(image);
}

/** Mostly left out, so that scenes mix plain nodes with others. */
export function sometimes(arbitrary) {
  return fc.oneof({ weight: 2, arbitrary: fc.constant(undefined) }, arbitrary);
}
