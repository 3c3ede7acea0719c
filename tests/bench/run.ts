/** `deno task bench [name…]`: ratios measured in one run. Keep the machine otherwise idle. */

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

const BENCHMARKS = {
  ...Object.fromEntries(LOADS.map((name) => [name, [["against_skia.ts", name]]])),
  ...Object.fromEntries(["patterns", "still", "scaling", "workers", "spot"].map((name) => [name, section(name)])),
  start: section("startUp"),
  triangles: section("triangles", "125000", "500000"),
  memory: section("memory", ...MEMORY.map((options) => JSON.stringify(options))),
  long: section("long", "%04d.png", "a.apng", "a.gif", "a.mp4"),
  studio: [["studio.ts"]],
};

const chosen = Deno.args.length > 0 ? Deno.args : Object.keys(BENCHMARKS),
  unknown = chosen.find((name) => !(name in BENCHMARKS));
if (unknown) {
  console.error(`error: unknown benchmark "${unknown}"; expected one of ${Object.keys(BENCHMARKS).join(", ")}`);
  Deno.exit(2);
}
if (chosen.some((name) => LOADS.includes(name))) {
  printRow("load", "ms", "Skia ms", "times Skia", "our error", "Skia needs", "times Skia");
}
// Each has a process of its own, so that none inherits another's memory or compiled code.
for (const [script, ...args] of chosen.flatMap((name) => BENCHMARKS[name])) {
  const flags = ["--allow-all", "--no-check", "--no-lock"];
  await new Deno.Command(Deno.execPath(), { args: ["run", ...flags, import.meta.resolve(`./${script}`), ...args] })
    .spawn().status;
}
