import { assert, assertRejects, assertThrows } from "@std/assert";
import { circle, group, keyframes, polygon, rect, scene } from "shutterline";
import { draw, pixelAt } from "../helpers.ts";

Deno.test("a bad constant is refused at once, by name", () => {
  const cases = [
    [() => circle({ id: "sun", radius: NaN }), 'circle "sun": radius is NaN'],
    [() => circle({ radius: 1, x: Infinity }), "x is Infinity"],
    [() => circle({ radius: "5" }), 'radius is "5"; expected a number'],
    [() => circle({}), "radius is missing"],
    [() => circle({ raduis: 1 }), 'unknown property "raduis"; did you mean "radius"?'],
    [() => circle({ radius: 1, fill: "tomatoe" }), 'unknown colour "tomatoe"; did you mean "tomato"?'],
    [() => circle({ radius: keyframes([[0, 1], [2, "red"]]) }), `radius's key at 2 s is "red"`],
    [() => polygon({ points: [[0, 0], [1, NaN]] }), "points[1][1] is NaN"],
    [() => group({ children: [[circle({ radius: 1 })]] }), "spread a list"],
    [() => scene({ widht: 5 }), 'did you mean "width"?'],
    [() => scene({ width: 16_385 }), "from 1 to 16,384"],
    [() => scene({ fps: 0 }), "fps is 0"],
    [() => scene({ render: { sample: 4 } }), 'did you mean "samples"?'],
  ];
  for (const [build, message] of cases) assertThrows(build, Error, message);
});

Deno.test("a bad value from a function is named with its path and time", async () => {
  const sun = circle({ id: "sun", radius: (t) => t < 1 ? 5 : NaN });
  const children = [rect({ width: 1, height: 1 }), group({ children: [false, sun] })];
  const message = 'children[1].children[1] (circle "sun"): radius is NaN at t = 1.25 s';
  await assertRejects(() => draw({ children }, { time: 1.25, shutter: 0 }), Error, message);
  const thrower = circle({ radius: () => null.size });
  await assertRejects(() => draw({ children: [thrower] }, { shutter: 0 }), Error, "radius threw at t = 0 s: TypeError");
});

Deno.test("groups may be 256 deep and no deeper", async () => {
  const nest = (depth) => depth === 0 ? circle({ radius: 5 }) : group({ opacity: 0.999, children: [nest(depth - 1)] });
  await draw({ children: [nest(256)] }, { samples: 1 });
  assertThrows(() => nest(257), Error, "more than 256 deep");
  const endless = group({ children: () => [endless] });
  await assertRejects(() => draw({ children: [endless] }), Error, "more than 256 deep");
});

Deno.test("bad options are refused before any work", async () => {
  const cases = [
    [{ samples: 65_537 }, "from 1 to 65,536"],
    [{ spatial: 300, temporal: 300 }, "the limit is 65,536"],
    [{ samples: 4, spatial: 4 }, "not both"],
    [{ scale: 1000 }, "the limit is 16,384"],
    [{ filter: "gausian" }, 'did you mean "gaussian"?'],
    [{ shuter: 90 }, 'did you mean "shutter"?'],
    [{ frames: 30 }, "the scene has frames 0-29"],
    [{ frames: [0, 3] }, "use renderFrames"],
  ];
  for (const [options, message] of cases) await assertRejects(() => draw({ duration: 1 }, options), Error, message);
});

Deno.test("a blurred node need not make sense while it is hidden, and later errors still name their place", async () => {
  const dot = circle({ x: 16, y: 16, radius: (t) => t < 0.25 ? NaN : 9 });
  const late = group({ blur: 2, visible: (t) => t >= 0.25, children: [dot] });
  assert(pixelAt(await draw({ fps: 1, children: [late] }), 16, 16)[0] > 100);
  const broken = circle({ radius: (t) => t > 0.3 && t < 0.4 ? NaN : 1 });
  await assertRejects(() => draw({ fps: 1, children: [late, broken] }), Error, "children[1] (circle): radius");
});
