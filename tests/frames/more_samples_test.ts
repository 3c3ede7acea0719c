/** With no number of samples given, the parts of a frame that need more get more. */

import { assert, assertEquals } from "@std/assert";
import { circle, mesh, rect, renderFrame, renderFrames, scene, view3d } from "shutterline";
import { assertAlike, assertWithin, draw, ENGINES, pixelAt } from "../helpers.ts";

const bar = rect({ x: (t) => 20 + 400 * t, y: 16, width: 4, height: 20 });
const FRAME = { width: 448, height: 128, fps: 1 };

function spreadAlong(frame, y) {
  const levels = Array.from({ length: 380 }, (_, i) => pixelAt(frame, 30 + i, y)[0]);
  return [Math.min(...levels), Math.max(...levels)];
}

Deno.test("a thin, fast bar leaves an even streak of a hundredth of its light", async () => {
  for (const engine of ENGINES) {
    const [least, most] = spreadAlong(
      await draw({ ...FRAME, height: 32, children: [bar] }, { shutter: 360, engine }),
      16,
    );
    assertWithin(least, 25.5, 4, "the darkest level");
    assertWithin(most, 25.5, 4, "the brightest level");
  }
});

Deno.test("a number that is given is kept to, and still edges far from the streak keep their 64 samples", async () => {
  const props = { ...FRAME, children: [bar, circle({ x: 200, y: 100, radius: 17.3 })] };
  const [open, fixed] = [await draw(props, { shutter: 360 }), await draw(props, { shutter: 360, samples: 64 })];
  assertEquals(spreadAlong(fixed, 16)[0], 0);
  assertEquals(open.data.subarray(4 * 448 * 64), fixed.data.subarray(4 * 448 * 64));
});

Deno.test("motion along an edge, and a jump, cost no further passes", async () => {
  for (const x of [(t) => 400 * t, (t) => t < 0.4 ? -3000 : 3000]) {
    const times = new Set();
    const children = [rect({
      x: (t) => {
        times.add(t);
        return x(t);
      },
      y: 16,
      width: 6200,
      height: 9,
    })];
    await draw({ ...FRAME, children }, { shutter: 360 });
    assertEquals(times.size, 64);
  }
});

Deno.test("a small point far out of focus is a smooth disc", async () => {
  const point = mesh({ geometry: { positions: [[0, 0, -20]], points: [0] }, pointSize: 4 });
  const children = [view3d({ camera: { position: [0, 0, 5], aperture: 2 }, children: [point] })];
  const frame = await draw({ width: 128, height: 128, children }, { averaging: "srgb" });
  // The lens is 2 wide at a distance of 5, where the frame is 10 tan 22.5° tall; the point is 25 away.
  const radius = (1 - 5 / 25) * 128 / (10 * Math.tan(Math.PI / 8));
  const inside = [];
  for (let y = 0; y < 128; y++) {
    for (let x = 0; x < 128; x++) if (Math.hypot(x - 63.5, y - 63.5) < radius - 4) inside.push(pixelAt(frame, x, y)[0]);
  }
  assert(Math.min(...inside) >= 1 && Math.max(...inside) - Math.min(...inside) <= 2, `levels ${[...new Set(inside)]}`);
});

Deno.test("tiles with more samples do not depend on workers, sharding or the frame before", async () => {
  const children = [
    circle({ x: 90, y: 40, radius: 30 }),
    rect({ x: (t) => 300 * t % 300, y: 16, width: 4, height: 20 }),
  ];
  const source = scene({ width: 200, height: 96, fps: 1, duration: 3, children });
  const alone = await Array.fromAsync([0, 1, 2], (frames) => renderFrame(source, { frames, workers: 1 }));
  for (const options of [{ workers: 1 }, { workers: 3, shard: "samples" }, { workers: 2, shard: "frames" }]) {
    (await Array.fromAsync(renderFrames(source, options))).forEach((frame, i) => assertAlike(frame, alone[i]));
  }
});
