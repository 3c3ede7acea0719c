/** Masks, filters, blend modes and the paints that go with them: the fast engine against the reference engine. */

import * as fc from "../packages/fast_check.ts";
import { conicGradient, group, pattern } from "shutterline";
import { BLEND_NAMES } from "../../lib/raster/channels/blend.ts";
import { assertWithin, draw, forAll, uniform } from "../helpers.ts";
import { gradients, HEIGHT, images, moving, shapes, sheer, solid, sometimes, trees, WIDTH } from "./random_scenes.ts";

const options = fc.record({
  samples: fc.constantFrom(7, 32, 64),
  averaging: fc.constantFrom("linear", "srgb"),
  shutter: fc.constantFrom(2, 20, 180),
  scale: fc.constantFrom(1, 2.2),
});

/** Modes such as hue jump at a grey, so a rounding may show in a few pixels. */
function agreeOn(runs, nodes, tolerance) {
  return forAll(
    runs,
    nodes,
    fc.oneof(solid, solid, fc.constant("transparent")),
    options,
    async (children, background, options) => {
      const props = { width: WIDTH, height: HEIGHT, fps: 1, children, background };
      const [{ data: fast }, { data: exact }] = [
        await draw(props, options),
        await draw(props, { ...options, engine: "reference" }),
      ];
      const seen = (data, i) => i % 4 === 3 ? data[i] : data[i] * data[i | 3] / 255;
      const off = fast.filter((_, i) => Math.abs(seen(fast, i) - seen(exact, i)) > tolerance).length;
      assertWithin(off, 0, fast.length / 2000, `the number of values more than ${tolerance} off`);
    },
  );
}

const flat = fc.oneof(solid, sheer);
const paint = fc.oneof(flat, flat, gradients);
const opacity = sometimes(moving(uniform(0, 1), 0.6));

Deno.test("the engines agree on every blend mode", () => {
  const blend = sometimes(fc.constantFrom(...BLEND_NAMES));
  return agreeOn(40, trees(shapes({ fill: paint, blend, opacity }), { blend, opacity }, 2), 3);
});

Deno.test("the engines agree on masks", () => {
  const masks = trees(shapes({ fill: paint, opacity }), { opacity }, 1).map((children) =>
    group({ x: -20, y: -15, children })
  );
  const masked = { mask: sometimes(masks), maskMode: fc.constantFrom("alpha", "luminance"), opacity };
  return agreeOn(30, trees(fc.oneof(shapes({ fill: paint, ...masked }), images(masked)), masked, 2), 3);
});

const filter = sometimes(fc.oneof(
  fc.constantFrom(
    "grayscale(0.7) contrast(1.5)",
    "invert(1)",
    "opacity(0.5) sepia(1)",
    "blur(2px) brightness(1.4)",
    "drop-shadow(3px 2px 1px red)",
  ),
  fc.constant((t) => `hue-rotate(${200 * t}deg) saturate(2)`),
));

Deno.test("the engines agree on filters", () =>
  agreeOn(
    30,
    trees(fc.oneof(shapes({ fill: paint, filter, opacity }), images({ filter })), { filter, opacity }, 2),
    3,
  ));

Deno.test("the engines agree on conic gradients, patterns and blurred backdrops", () => {
  const cones = fc.record({ angle: uniform(0, 360), stops: fc.array(fc.tuple(uniform(0, 1), flat), { minLength: 2 }) });
  const tiles = fc.record({ source: shapes({ fill: flat }), width: uniform(20, 60), height: uniform(20, 60) });
  const fill = fc.oneof(flat, cones.map(conicGradient), tiles.map(pattern));
  return agreeOn(25, trees(shapes({ fill, opacity, backdropBlur: sometimes(uniform(0.5, 6)) }), { opacity }, 1), 3);
});
