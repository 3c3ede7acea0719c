import * as fc from "../packages/fast_check.ts";
import { rect } from "shutterline";
import { assertAlike, draw, forAll, uniform } from "../helpers.ts";
import { HEIGHT, moving, sampling, shapes, sheer, solid, trees, WIDTH } from "./random_scenes.ts";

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
