/** Expected values are those of the CSS Compositing, Masking and Filter Effects specifications, and Skia's. */

import { assert, assertEquals, assertThrows } from "@std/assert";
import {
  circle,
  conicGradient,
  group,
  keyframes,
  line,
  linearGradient,
  path,
  pattern,
  polygon,
  rect,
} from "shutterline";
import { assertAlike, assertWithin, coveredArea, draw, EVERY_ENGINE, pixelAt } from "../helpers.ts";

const whole = (props) => rect({ x: 16, y: 16, width: 32, height: 32, ...props });
const css = ([r, g, b], alpha = 1) => `rgb(${r} ${g} ${b} / ${alpha})`;

async function assertPixels(props, expected, options = {}, tolerance = 1.5) {
  for (const engine of EVERY_ENGINE) {
    const frame = await draw({ background: "black", ...props }, {
      averaging: "srgb",
      dither: false,
      ...engine,
      ...options,
    });
    for (const [x, y, color] of expected) {
      color.forEach((value, i) =>
        assertWithin(pixelAt(frame, x, y)[i], value, tolerance, `${JSON.stringify(engine)} at ${x}, ${y}`)
      );
    }
  }
}

const each = (mix) => (back, front) => back.map((b, i) => mix(b, front[i]));
const screen = (b, s) => b + s - b * s;
const hardLight = (b, s) => s <= 0.5 ? 2 * b * s : screen(b, 2 * s - 1);
const lum = ([r, g, b]) => 0.3 * r + 0.59 * g + 0.11 * b;
const sat = (c) => Math.max(...c) - Math.min(...c);
const setSat = (c, s) => c.map((value) => (value - Math.min(...c)) * s / sat(c));
function setLum(color, l) {
  let c = color.map((value) => value + l - lum(color));
  const [low, high] = [Math.min(...c), Math.max(...c)];
  if (low < 0) c = c.map((value) => l + (value - l) * l / (l - low));
  return high > 1 ? c.map((value) => l + (value - l) * (1 - l) / (high - l)) : c;
}

const MODES = {
  overlay: each((b, s) => hardLight(s, b)),
  darken: each(Math.min),
  lighten: each(Math.max),
  "color-dodge": each((b, s) => Math.min(1, b / (1 - s))),
  "color-burn": each((b, s) => 1 - Math.min(1, (1 - b) / s)),
  "hard-light": each(hardLight),
  "soft-light": each((b, s) =>
    s <= 0.5
      ? b - (1 - 2 * s) * b * (1 - b)
      : b + (2 * s - 1) * ((b <= 0.25 ? ((16 * b - 12) * b + 4) * b : Math.sqrt(b)) - b)
  ),
  difference: each((b, s) => Math.abs(b - s)),
  exclusion: each((b, s) => b + s - 2 * b * s),
  hue: (b, s) => setLum(setSat(s, sat(b)), lum(b)),
  saturation: (b, s) => setLum(setSat(b, sat(s)), lum(b)),
  color: (b, s) => setLum(s, lum(b)),
  luminosity: (b, s) => setLum(b, lum(s)),
};

Deno.test("blend modes follow their formulas", async () => {
  const [back, front] = [[200, 40, 120], [60, 180, 230]];
  for (const [blend, mix] of Object.entries(MODES)) {
    const mixed = mix(back.map((v) => v / 255), front.map((v) => v / 255));
    const expected = mixed.map((value, i) => 0.6 * 255 * value + 0.4 * back[i]);
    await assertPixels({ background: css(back), children: [whole({ fill: css(front, 0.6), blend })] }, [[
      9,
      9,
      expected,
    ]]);
  }
});

Deno.test("a mask shows as much as it is opaque, or bright, and nothing beyond itself", async () => {
  const mask = rect({ x: -8, width: 16, height: 40, fill: "rgb(0 255 0 / 0.5)" });
  await assertPixels({ children: [whole({ mask })] }, [[5, 5, [127.5]], [25, 5, [0]]]);
  await assertPixels({ children: [whole({ mask, maskMode: "luminance" })] }, [[5, 5, [127.5 * 0.7154]], [25, 5, [0]]]);
  await assertPixels({ children: [whole({ mask: group() })] }, [[5, 5, [0]]]);
});

Deno.test("a soft mask blurs with its motion, and paints nothing of its own", async () => {
  const fill = linearGradient({ from: [-16, 0], to: [16, 0], stops: [[0, "white"], [1, "transparent"]] });
  const mask = rect({ x: (t) => 8 * t, width: 99, height: 99, fill });
  const options = { shutter: 360, shutterPhase: 0, samples: 64 };
  await assertPixels({ fps: 1, children: [whole({ mask })] }, [[16, 5, [255 * (1 - (16.5 - 4) / 32)]]], options, 2.5);
  const ring = circle({ x: 16, y: 16, radius: 14, fill: null, stroke: "white", mask });
  await assertPixels({ fps: 1, children: [ring] }, [10, 16, 22].map((x) => [x, 16, [0]]), options);
});

Deno.test("filter functions follow their formulas, in order", async () => {
  const [r, g, b] = [200, 40, 120];
  const gray = 0.2126 * r + 0.7152 * g + 0.0722 * b;
  const cases = {
    "grayscale(1)": [gray, gray, gray],
    "invert(1)": [55, 215, 135],
    "brightness(1.5)": [255, 60, 180],
    "contrast(50%)": [r, g, b].map((v) => v / 2 + 63.75),
    "opacity(0.25)": [50, 10, 30],
    "sepia(1)": [0.393 * r + 0.769 * g + 0.189 * b, 0.349 * r + 0.686 * g + 0.168 * b],
    "saturate(0.5)": [r, g, b].map((v) => (v + gray) / 2),
    "hue-rotate(0.5turn)": [0, 2 * gray - g, 2 * gray - b],
    "brightness(2) brightness(0.5)": [127.5, 40, 120],
  };
  for (const [filter, color] of Object.entries(cases)) {
    await assertPixels({ children: [whole({ fill: css([r, g, b]), filter })] }, [[9, 9, color]]);
  }
});

Deno.test("blur() and drop-shadow() take a standard deviation", async () => {
  const square = (props) => ({ children: [rect({ x: 12, y: 12, width: 10, height: 10, ...props })] });
  assertAlike(await draw(square({ filter: "blur(2px)" })), await draw(square({ blur: 2 })), 1);
  await assertPixels(square({ filter: "drop-shadow(12px 12px red)" }), [[24, 24, [255, 0, 0]], [12, 12, [
    255,
    255,
    255,
  ]]]);
});

Deno.test("keyframes pass between lists of filters, filling up the shorter", () =>
  assertPixels(
    {
      duration: 2,
      children: [whole({ fill: "white", filter: keyframes([[0, "none"], [2, "invert(1) opacity(0)", "linear"]]) })],
    },
    [[9, 9, [255 * 0.75 * 0.75]]],
    { time: 0.5, shutter: 0 },
  ));

Deno.test("a wrong filter says what is wrong", () => {
  assertThrows(() => whole({ filter: "greyscale(1)" }), Error, 'did you mean "grayscale"');
  assertThrows(() => whole({ filter: "blur(-1px)" }), Error, "from 0 up");
  assertThrows(() => whole({ filter: "blur(2px" }), Error, "expected functions");
  assertThrows(() => whole({ filter: "invert(1) ".repeat(33) }), Error, "at most 32");
});

Deno.test("backdropBlur blurs what is behind a node, inside its shape", () => {
  const pane = rect({ x: 16, y: 8, width: 28, height: 16, fill: "transparent", backdropBlur: 3 });
  // The normal distribution at 1.5 / 3.
  return assertPixels(
    { children: [whole({ x: 32 }), pane] },
    [[17, 8, [255 * 0.6915]], [17, 24, [255]], [14, 24, [0]]],
    {},
    4,
  );
});

Deno.test("a conic gradient turns clockwise from the top", async () => {
  const shareAt = (x, y) => (Math.atan2(x + 0.5 - 16, 16 - y - 0.5) / (2 * Math.PI) + 1) % 1;
  const fill = conicGradient({ stops: [[0, "black"], [1, "white"]] });
  await assertPixels(
    { children: [whole({ fill })] },
    [[24, 26], [4, 20], [20, 3]].map(([x, y]) => [x, y, [255 * shareAt(x, y)]]),
  );
});

Deno.test("a pattern repeats its tile, and one too small to see is its mean", async () => {
  const tile = (side) =>
    pattern({ source: rect({ x: side / 4, y: side / 2, width: side / 2, height: side }), width: side, height: side });
  await assertPixels({ children: [whole({ fill: tile(16) })] }, [[4, 4, [255]], [12, 4, [0]], [20, 28, [255]], [
    28,
    28,
    [0],
  ]]);
  await assertPixels({ children: [whole({ fill: tile(1e-6) })] }, [[4, 4, [127.5]]], {}, 3);
  const source = { width: 2, height: 1, data: new Uint8Array([255, 0, 0, 255, 0, 0, 255, 255]) };
  await assertPixels(
    { children: [whole({ fill: pattern({ source, width: 2 }) })] },
    [[4, 4, [255, 0, 0]], [5, 4, [0, 0, 255]]],
    { samples: 1 },
    40,
  );
  assertThrows(() => pattern({ source: circle({ radius: 1 }) }), Error, "width is missing");
});

Deno.test("an arrow's tip is at the end of what is drawn, and its shaft does not show through", async () => {
  const points = [[2, 16], [30, 16]];
  for (const engine of EVERY_ENGINE) {
    const options = { averaging: "srgb", ...engine };
    const frame = await draw({
      background: "black",
      children: [line({ points, strokeWidth: 2, endArrow: true, trim: [0, 0.75], opacity: 0.5 })],
    }, options);
    assert(pixelAt(frame, 12, 13)[0] > 60);
    assertEquals(pixelAt(frame, 24, 16)[0], 0);
    assertWithin(Math.max(...frame.data.filter((_, i) => i % 4 === 0)), 127.5, 1);
  }
});

Deno.test("a node may be an arrowhead, and points outwards at either end", async () => {
  const head = polygon({ points: [[0, -6], [6, 0], [0, 6]], fill: "red" });
  const children = [path({ d: "M16 8V24", stroke: "blue", startArrow: head, endArrow: head })];
  await assertPixels({ children }, [[13, 18, [255, 0, 0]], [13, 13, [255, 0, 0]], [16, 25, [0, 0, 0]], [16, 6, [
    0,
    0,
    0,
  ]]]);
  assertEquals(
    coveredArea(
      await draw({ background: "black", children: [line({ points: [[2, 2], [9, 9]], endArrow: true, trim: [0, 0] })] }),
    ),
    0,
  );
});
