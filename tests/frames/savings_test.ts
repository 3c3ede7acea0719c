import { assert, assertEquals, assertRejects } from "@std/assert";
import { stub } from "@std/testing/mock";
import { circle, group, mesh, polygon, rect, render, renderFrame, renderFrames, scene, view3d } from "shutterline";
import { FastRasteriser } from "../../lib/raster/rasterisers/fast.ts";
import * as fc from "../packages/fast_check.ts";
import { assertAlike, folderWith, forAll, sceneFile, uniform } from "../helpers.ts";
import { gradients, images, shapes, sheer, solid, sometimes, trees } from "../raster/random_scenes.ts";

Deno.test("frames that keep tiles of the one before equal frames drawn alone", () => {
  const effects = { opacity: fc.constantFrom(1, 0.6), clip: sometimes(shapes({})), blur: fc.constantFrom(0, 0, 0, 2) };
  const content = trees(
    fc.oneof(
      shapes({ fill: fc.oneof(solid, sheer, gradients) }),
      images({}).map((node) => node.withTracks({ smoothing: true })),
    ),
    effects,
    2,
  );
  const options = fc.constantFrom(
    {},
    { samples: 96, filter: "gaussian" },
    { antialias: "area", filter: "tent" },
    {
      workers: 3,
    },
    { dither: true },
    { dither: true, engine: "reference", samples: 3 },
  );
  return forAll(14, content, content, uniform(0, 200), options, async (resting, moving, y, options) => {
    const still = (y) => group({ y, children: resting.map((node) => node.withTracks(frozen(node))) });
    const source = scene({
      width: 200,
      height: 250,
      fps: 2,
      duration: 2,
      children: [still(0), group({ x: y / 2, y, children: moving }), still(190)],
    });
    const frames = await Array.fromAsync(renderFrames(source, { workers: 1, ...options }));
    for (const [i, frame] of frames.entries()) {
      assertAlike(frame, await renderFrame(source, { ...options, workers: 1, frames: i }));
    }
  });
});

/** A node's tracks as they are at time 0. */
function frozen({ tracks }) {
  const hold = (value) =>
    Array.isArray(value) ? value.map(hold) : value?.withTracks ? value.withTracks(frozen(value)) : value;
  return Object.fromEntries(
    Object.entries(tracks).map(([name, track]) => [name, hold(typeof track === "function" ? track(0, 0) : track)]),
  );
}

Deno.test("under a tall, thin, moving shape, only its own tiles are drawn again", async () => {
  const { prepare } = FastRasteriser.prototype;
  const drawn = [];
  using _ = stub(FastRasteriser.prototype, "prepare", function (exposure, settings) {
    drawn.push(settings.chosen?.join(""));
    return prepare.call(this, exposure, settings);
  });
  const children = [
    circle({ x: 80, y: 32, radius: 150, fill: "navy" }),
    rect({ x: (t) => 72 + 90 * t, y: 32, width: 2, height: 64 }),
  ];
  await Array.fromAsync(renderFrames(scene({ width: 160, height: 64, duration: 0.1, children }), { workers: 1 }));
  assertEquals(drawn, [undefined, "0010000100", "0010000100"]);
});

async function samplesFor(children, options) {
  using folder = folderWith();
  const source = scene({ width: 200, height: 100, fps: 1, children });
  return (await render(source, { samples: "auto", shutter: 360, workers: 1, output: folder.file("a.png"), ...options }))
    .samples;
}

Deno.test("auto samples are the fewest that keep each step on screen under a pixel", async () => {
  const dot = (speed, y = 50) => circle({ x: (t) => speed * t, y, radius: 5 });
  const counts = await Promise.all([0, 31, 33, 90, 150, 5000].map((speed) => samplesFor([dot(speed)])));
  assertEquals(counts, [32, 32, 64, 96, 192, 1024]);
  assertEquals([await samplesFor([dot(90)], { scale: 2 }), await samplesFor([dot(90)], { shutter: 180 })], [192, 64]);
  assertEquals([await samplesFor([dot(900, -50)]), await samplesFor([dot(900)], { shutter: 0 })], [32, 32]);

  assertEquals(await samplesFor([circle({ x: (t) => (190 + 20 * t) % 200, y: 50, radius: 5 })]), 32);

  // A radian turns the bar's farthest point on screen through about 112 pixels, and its tip through 5,000.
  assertEquals(await samplesFor([rect({ x: 100, y: 50, width: 1e4, height: 2, rotation: (t) => 57 * t })]), 128);
  assertEquals(await samplesFor([polygon({ points: (t) => [[0, 0], [9, 90], [9 + 80 * t, 0]] })]), 96);
  const geometry = { positions: [[0, 0, 0], [9, 0, 0], [0, 9, 0]], faces: [[0, 1, 2]] };
  const sliding = mesh({ geometry, position: (t) => [50 * t, 0, 0] });
  assertEquals(await samplesFor([view3d({ camera: { height: 100 }, children: [sliding] })]), 64);
  await assertRejects(() => samplesFor([], { pattern: "grid" }), Error, "fixed number");
});

Deno.test("with auto samples, a frame depends on itself alone", async () => {
  using folder = folderWith({
    "a.ts": sceneFile(
      "fps: 1, duration: 4, children: [s.circle({ x: (t) => 16 + 12 * Math.sin(t * t * t), y: 9, radius: 5 })]",
    ),
  });
  const source = folder.file("a.ts");
  const frames = await Array.fromAsync(renderFrames(source, { samples: "auto", workers: 2 }));
  assertAlike(frames[0], await renderFrame(source, { samples: 32, workers: 1 }));
  assertAlike(frames[3], await renderFrame(source, { samples: "auto", frames: 3, workers: 1 }));
  assert(`${frames[3].data}` !== `${(await renderFrame(source, { samples: 32, frames: 3, workers: 1 })).data}`);
});

Deno.test("workers that there is no memory for are not started", async () => {
  using folder = folderWith();
  using _ = stub(Deno, "systemMemoryInfo", () => ({ available: 250e6, free: 0 }));
  const warnings = [];
  const options = { workers: 8, output: folder.file("%d.png"), onWarning: (text) => warnings.push(text) };
  const { workers } = await render(scene({ width: 64, height: 64, duration: 1 }), options);
  assertEquals([workers, warnings], [2, ["there is memory for only 2 of 8 workers"]]);
});
