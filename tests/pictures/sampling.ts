import { circle, polygon, rect, renderFrame, scene } from "shutterline";
import { buildPattern } from "../../lib/sampling/pattern.ts";
import { saveSheet } from "./sheet.ts";

const draw = (width, height, children, options) =>
  renderFrame(scene({ width, height, fps: 1, background: "#0d1021", children }), { workers: 1, ...options });
const cellsOf = (choices, make) =>
  Promise.all(Object.entries(choices).map(async ([caption, options]) => [caption, await make(options)]));

/** One pixel with its samples, from blue for the earliest to yellow for the latest. */
function plot(options) {
  const { dx, dy, delays } = buildPattern({ ...options, shutter: 360 }, 1);
  const place = (share) => 100 + 84 * (share - 0.5);
  const dots = Array.from(
    dx,
    (x, k) => circle({ x: place(x), y: place(dy[k]), radius: 2.4, fill: `oklch(0.8 0.15 ${260 - 170 * delays[k]})` }),
  );
  return draw(200, 200, [rect({ x: 100, y: 100, width: 84, height: 84, stroke: "#4a5163" }), ...dots]);
}

const FILTERS = { "filter: box": {}, "filter: tent": { filter: "tent" }, "filter: gaussian": { filter: "gaussian" } };
await saveSheet("patterns.png", 4, await cellsOf({ ...FILTERS, "pattern: grid": { pattern: "grid" } }, plot));

const spokes = Array.from(
  { length: 22 },
  (_, i) => polygon({ points: [[0, 0], [90, 0], [90, 3.2]], x: -4, y: -2, rotation: 4 * i + 1 }),
);
await saveSheet(
  "filters.png",
  4,
  await cellsOf({ "samples: 1": { samples: 1 }, ...FILTERS }, (options) => draw(50, 50, spokes, options)),
  4,
);

const SHUTTERS = {
  "shutter: 0": { shutter: 0 },
  "shutter: 180": {},
  "shutter: 360": { shutter: 360 },
  "360, triangle": { shutter: 360, shutterShape: "triangle" },
  "360, samples: 8": { shutter: 360, samples: 8 },
  "360, samples: 32": { shutter: 360, samples: 32 },
  "360, samples: auto": { shutter: 360, samples: "auto" },
  "360, averaging: srgb": { shutter: 360, averaging: "srgb" },
};
const ball = circle({ x: (t) => 40 + 120 * t, y: 40, radius: 22, fill: "#ffd166" });
await saveSheet("shutters.png", 4, await cellsOf(SHUTTERS, (options) => draw(200, 80, [ball], options)));
