import { assert, assertEquals } from "@std/assert";
import { render, renderFrame, scene, sound, synthesize } from "shutterline";
import { assertWithin, coveredArea, folderWith, pixelAt } from "../helpers.ts";
import { createCanvas } from "../packages/skia.ts";

const PAGE = Deno.readTextFileSync(new URL("../../docs/recipes.md", import.meta.url));
const RECIPES = Object.fromEntries(
  [...PAGE.matchAll(/^```ts\n\/\/ (\S+)\n([^]*?)^```/gm)].map((match) => match.slice(1)),
);

function photograph() {
  const canvas = createCanvas(400, 400);
  const context = canvas.getContext("2d");
  context.fillStyle = "white";
  context.fillRect(150, 150, 100, 100);
  return canvas.toBuffer("image/jpeg");
}

/** Each is given `at(time, options)`, which draws it at a tenth of its size. */
const CHECKS = {
  "badges.ts": async (at) => assert(coveredArea(await at(0.9)) > 2 * coveredArea(await at(0.1))),
  "opening.ts": async (at) => assertEquals(pixelAt(await at(0), 1, 1), [0, 0, 128, 255]),
  "film.ts": async (at) => assertEquals([pixelAt(await at(1), 1, 1)[2], pixelAt(await at(2.2), 1, 1)[2]], [128, 0]),
  "counter.ts": async (at) => assert(coveredArea(await at(2)) > 4 * coveredArea(await at(0))),
  "lower_third.ts": async (at) =>
    assertEquals([pixelAt(await at(0), 12, 90)[3], pixelAt(await at(2), 12, 90)[3]], [0, 255]),
  "captioned.ts": async (at) =>
    assertEquals([coveredArea(await at(0.5)) > 0, coveredArea(await at(1.5)) > 0], [false, true]),
  "bars.ts": async (at) => {
    const { data } = await at(1.2);
    const teal = data.reduce((sum, green, i) => i % 4 === 1 ? sum + (green - data[i - 1]) / 128 : sum, 0);
    assertWithin(teal, 11 * (70 + 35), 25);
  },
  "zoom.ts": async (at) => assertWithin(coveredArea(await at(6)) / coveredArea(await at(0)), 1.15 ** 2, 0.02),
  "pulse.ts": async (at) => assertWithin(coveredArea(await at(0.5)), Math.PI * (10 + 25 * Math.SQRT1_2) ** 2, 20),
  "donut.ts": async (at) => assertEquals(pixelAt(await at(0), 126, 54), [255, 99, 71, 255]),
  "both_ways.ts": async (at) =>
    assertEquals([(await at(0)).height, (await at(0, { params: { tall: true } })).height], [108, 192]),
};

Deno.test("every recipe does what it says", async () => {
  assertEquals(Object.keys(RECIPES), Object.keys(CHECKS));
  using folder = folderWith({
    ...RECIPES,
    "talk.srt": "1\n00:00:01,000 --> 00:00:02,000\nGood morning\n",
    "sales.csv": "month,total\r\nMay,20\r\nJune,10\r\n",
    "photo.jpg": photograph(),
  });
  const source = synthesize((t) => 0.5 * Math.sin(2 * Math.PI * 300 * t), { duration: 1 });
  await render(scene({ children: [sound({ source })] }), { output: folder.file("theme.wav") });
  for (const [name, check] of Object.entries(CHECKS)) {
    const options = { scale: 0.1, samples: 16, averaging: "srgb", workers: 1 };
    await check((time, more) => renderFrame(folder.file(name), { time, ...options, ...more })).catch((cause) => {
      throw new Error(`${name} is wrong`, { cause });
    });
  }
});
