import * as fc from "../packages/fast_check.ts";
import { group, rect } from "shutterline";
import { assertAlike, draw, forAll, uniform } from "../helpers.ts";
import {
  gradients,
  HEIGHT,
  images,
  moving,
  sampling,
  shapes,
  sheer,
  solid,
  sometimes,
  strokes,
  trees,
  WIDTH,
} from "./random_scenes.ts";

async function assertEnginesAgree(props, options, tolerance) {
  const whole = { width: WIDTH, height: HEIGHT, fps: 1, ...props };
  assertAlike(await draw(whole, options), await draw(whole, { ...options, engine: "reference" }), tolerance);
}

Deno.test("the engines give the same bytes for opaque scenes", () =>
  forAll(
    80,
    trees(shapes({ fill: solid }), {}),
    fc.oneof(solid, fc.constant("transparent")),
    sampling,
    (children, background, options) => assertEnginesAgree({ children, background }, options, 0),
  ));

Deno.test("the engines agree within a level for translucent and fading scenes", () => {
  const opacity = fc.oneof(fc.constant(1), moving(uniform(0, 1), 0.6));
  return forAll(
    80,
    trees(shapes({ fill: fc.oneof(solid, sheer), opacity }), { opacity }),
    solid,
    sampling,
    (children, background, options) => assertEnginesAgree({ children, background }, options, 1),
  );
});

Deno.test("the engines agree under hundreds of translucent edges in one pixel", () => {
  const children = Array.from(
    { length: 400 },
    (_, i) =>
      rect({
        x: 20,
        y: 20,
        width: 60,
        height: 1 + i % 5,
        rotation: (t) => 37 * i + 90 * t,
        fill: `hsl(${i} 90% 60% / 3%)`,
      }),
  );
  return assertEnginesAgree({ children }, { samples: 32 }, 1);
});

const clips = (inner) =>
  fc.oneof(shapes({}), fc.record({ children: trees(shapes({}), {}, 0), clip: inner }).map(group));
const clip = sometimes(clips(sometimes(shapes({}))));
const whole = {
  clip,
  opacity: sometimes(moving(uniform(0, 1), 0.6)),
  blend: sometimes(fc.constantFrom("add", "multiply", "screen")),
};

function agreeOn(runs, nodes, tolerance) {
  return forAll(
    runs,
    nodes,
    solid,
    sampling,
    (children, background, options) => assertEnginesAgree({ children, background }, options, tolerance),
  );
}

Deno.test("the engines give the same bytes for opaque strokes under nested clips", () =>
  agreeOn(
    40,
    trees(shapes({ ...strokes, strokeOpacity: fc.constant(1), fill: sometimes(solid), stroke: solid, clip }), { clip }),
    0,
  ));

Deno.test("the engines agree within a level on nested clips, group opacity and blend modes", () =>
  agreeOn(
    60,
    trees(shapes({ ...strokes, ...whole, fill: fc.oneof(solid, sheer), stroke: sometimes(solid) }), whole),
    1,
  ));

Deno.test("the engines agree within 2 levels on moving gradients and images, however nested", () => {
  const painted = shapes({ ...strokes, ...whole, fill: gradients, stroke: sometimes(gradients) });
  return agreeOn(60, trees(fc.oneof(painted, images(whole)), whole, 2), 2);
});

Deno.test("the engines agree within 2 levels on nested blurs and shadows", () => {
  const shadow = fc.record({ x: uniform(-9, 9), y: uniform(-9, 9), blur: uniform(-1, 6), color: sheer });
  const effects = { ...whole, blur: sometimes(moving(uniform(0, 5), 3)), shadow: sometimes(shadow) };
  return agreeOn(15, trees(shapes({ ...effects, fill: fc.oneof(solid, gradients) }), effects, 1), 2);
});
