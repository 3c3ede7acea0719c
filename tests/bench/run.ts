/** `deno task bench [name…]`: ratios measured in one run. Keep the machine otherwise idle. */

import { EVERYDAY_LOADS } from "./everyday/loads.ts";
import { MORE_LOADS } from "./everyday/more_loads.ts";
import { printRow } from "./measure.ts";
import { WORKLOADS } from "./workloads.ts";

const LOADS = [...WORKLOADS, "text", "map", "paints"];
const section = (name, ...cases) =>
  cases.length === 0 ? [["sections.ts", name]] : cases.map((text) => ["sections.ts", name, text]);
const MEMORY = [{ frames: [0, 29], workers: 2 }, { frames: [0, 29], workers: 6 }, {
  frames: 0,
  samples: 256,
  scale: 4,
  workers: 2,
}];

const frameCost = (name) => ["everyday/frame_cost.ts", name];
const film = (name) => ["everyday/film.ts", name];

/** The scripts that print rows of a table, and its heading. */
const HEADINGS = {
  "everyday/frame_cost.ts": ["load", "first ms", "further ms", "Skia ms", "over Skia"],
  "everyday/film.ts": ["film", "s", "Skia s", "over Skia"],
  "studio_play.ts": ["load", "shown", "fps"],
  "against_skia.ts": ["load", "ms", "Skia ms", "times Skia", "our error", "Skia needs", "times Skia"],
};

const BENCHMARKS = {
  everyday: Object.keys(EVERYDAY_LOADS).map(frameCost),
  more: Object.keys(MORE_LOADS).map(frameCost),
  film: ["slide", "cards"].map(film),
  ...Object.fromEntries(LOADS.map((name) => [name, [["against_skia.ts", name]]])),
  ...Object.fromEntries(["patterns", "still", "scaling", "workers", "spot"].map((name) => [name, section(name)])),
  start: section("startUp"),
  triangles: section("triangles", "125000", "500000"),
  memory: section("memory", ...MEMORY.map((options) => JSON.stringify(options))),
  long: section("long", "%04d.png", "a.apng", "a.gif", "a.mp4"),
  ...Object.fromEntries(["parts", "simulation", "listening", "video"].map((name) => [name, [["films.ts", name]]])),
  ...Object.fromEntries(["formulas", "page", "rows"].map((name) => [name, [["type.ts", name]]])),
  studio: [["studio.ts"]],
  play: ["slide", "cards", "crossfade", "clips"].map((name) => ["studio_play.ts", name]),
};

/** A row of a section can be asked for alone. */
const CHOICES = {
  ...BENCHMARKS,
  ...Object.fromEntries([...BENCHMARKS.everyday, ...BENCHMARKS.more].map((run) => [run[1], [run]])),
  ...Object.fromEntries(BENCHMARKS.film.map((run) => [`film-${run[1]}`, [run]])),
};

const chosen = Deno.args.length > 0 ? Deno.args : Object.keys(BENCHMARKS);
const unknown = chosen.find((name) => !(name in CHOICES));
if (unknown) {
  console.error(`error: unknown benchmark "${unknown}"; expected one of ${Object.keys(CHOICES).join(", ")}`);
  Deno.exit(2);
}

let previous;
// Each has a process of its own, so that none inherits another's memory or compiled code.
for (const [script, ...args] of chosen.flatMap((name) => CHOICES[name])) {
  if (script !== previous && script in HEADINGS) printRow(...HEADINGS[script]);
  previous = script;
  const flags = ["--allow-all", "--no-check", "--no-lock"];
  await new Deno.Command(Deno.execPath(), { args: ["run", ...flags, import.meta.resolve(`./${script}`), ...args] })
    .spawn().status;
}
