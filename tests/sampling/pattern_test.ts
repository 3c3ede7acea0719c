import { assert, assertEquals, assertRejects } from "@std/assert";
import { polygon, rect } from "shutterline";
import { buildPattern } from "../../lib/sampling/pattern.ts";
import { assertWithin, draw, pixelAt } from "../helpers.ts";

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const covariance = (a, b) => mean(a.map((value, i) => value * b[i])) - mean(a) * mean(b);

Deno.test("a joint pattern has one sample in each stratum of each axis, with time unrelated to space", () => {
  for (const samples of [8, 13, 16, 30, 32, 64, 100, 128, 256, 4096]) {
    const { dx, dy, delays } = buildPattern({ samples, shutter: 360 }, 1);
    for (const axis of [dx, dy, delays]) assertEquals(new Set(axis.map((v) => Math.floor(v * samples))).size, samples);
    for (const axis of [dx, dy]) {
      assertWithin(12 * covariance(axis, delays), 0, samples < 64 ? 0.25 : 0.1, `${samples}`);
    }
  }
});

Deno.test("one sample sits at the pixel's centre and the frame's time", () => {
  for (const filter of ["box", "tent", "gaussian"]) {
    const { dx, dy, delays } = buildPattern({ samples: 1, filter, shutterPhase: -90 }, 30);
    assertEquals([dx[0], dy[0], delays[0]], [0.5, 0.5, 0]);
  }
});

Deno.test("spatial × temporal takes every offset at every instant", () => {
  const { dx, dy, delays } = buildPattern({ spatial: 5, temporal: 3 }, 30);
  assertEquals([new Set(dx).size, new Set(delays).size], [5, 3]);
  assertEquals(new Set([...dx].map((x, k) => `${x} ${dy[k]} ${delays[k]}`)).size, 15);
});

Deno.test("the grid pattern equals drawing larger and averaging down", async () => {
  const children = [polygon({ points: [[1.3, 2.1], [29.7, 8.4], [11.2, 30.9], [20.1, 1.1]] })];
  const grid = await draw({ children }, { spatial: 16, pattern: "grid", averaging: "srgb" });
  const large = await draw({ children }, { samples: 1, scale: 4 });
  for (let i = 0; i < 1024; i++) {
    const cell = Array.from({ length: 16 }, (_, k) => pixelAt(large, 4 * (i % 32) + k % 4, 4 * (i >> 5) + (k >> 2))[0]);
    assertEquals(grid.data[4 * i], Math.round(mean(cell)));
  }
  await assertRejects(() => draw({}, { spatial: 10, pattern: "grid" }), Error, "try 9 or 16");
});

Deno.test("each filter weighs a still edge by its integral", async () => {
  const children = [rect({ width: 20, height: 200 })];
  // The share of the filter that lies more than half a pixel to one side; the Gaussian has σ = 0.5, cut at 3σ.
  for (const [filter, tail] of [["box", 0], ["tent", 1 / 8], ["gaussian", (0.158655 - 0.00135) / 0.9973]]) {
    const image = await draw({ children }, { samples: 1024, filter, averaging: "srgb" });
    assertWithin(pixelAt(image, 10, 9)[0], 255 * tail, 1, filter);
    assertWithin(pixelAt(image, 9, 9)[0], 255 * (1 - tail), 1, filter);
  }
});

Deno.test("the shutter's angle, phase and shape set what share of the exposure sees a cut", async () => {
  const shareAfter = async (cut, options) => {
    const children = [rect({ width: 99, height: 99, visible: (t) => t >= cut })];
    const image = await draw({ fps: 1, children }, { samples: 512, time: 1, averaging: "srgb", ...options });
    return pixelAt(image, 0, 0)[0] / 255;
  };
  assertWithin(await shareAfter(1, {}), 1, 0);
  assertWithin(await shareAfter(1.125, {}), 0.75, 0.005);
  assertWithin(await shareAfter(1.125, { shutter: 360 }), 0.875, 0.005);
  assertWithin(await shareAfter(1, { shutterPhase: -90 }), 0.5, 0.005);
  assertWithin(await shareAfter(1.25, { shutter: 360, shutterShape: "triangle" }), 0.875, 0.005);
  assert(await shareAfter(1.001, { shutter: 0 }) === 0 && await shareAfter(1, { shutter: 0 }) === 1);
});
