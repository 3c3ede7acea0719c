/** `deno task bench [load…] [spot] [workers] [memory] [long] [studio] [triangles]`: ratios measured in one run. Keep the machine otherwise idle. */

import { renderFrame, renderFrames } from "shutterline";
import { LOADS } from "./loads.ts";
import { skiaRenderer } from "./skia.ts";
import { spotScene } from "./solid_loads.ts";

const SAMPLES = 64, WARM_UPS = 2, RUNS = 3;
const GLASS = new URL("glass_scene.ts", import.meta.url);

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const printRow = (...cells) =>
  console.log(cells.map((cell, i) => i === 0 ? cell.padEnd(10) : cell.padStart(14)).join(""));

async function timed(action) {
  const start = performance.now(), result = await action();
  return { ms: performance.now() - start, result };
}

/** Shows that the twins draw the same picture. */
function rmsDifference(a, b) {
  let sum = 0;
  for (let i = 0; i < a.data.length; i++) sum += (a.data[i] - b.data[i]) ** 2;
  return Math.sqrt(sum / (0.75 * a.data.length));
}

async function againstSkia(name) {
  const { scene, twin } = await LOADS[name](), skia = skiaRenderer(scene.width, scene.height, twin);
  const options = { frames: [0, WARM_UPS + RUNS - 1], samples: SAMPLES, workers: 1, averaging: "srgb" };
  const frames = renderFrames(scene, options), runs = [];
  for (let frame = 0; frame < WARM_UPS + RUNS; frame++) {
    const ours = await timed(() => frames.next()),
      theirs = await timed(() => skia(frame, frame < WARM_UPS ? 4 : SAMPLES));
    runs.push({ ours: ours.ms, theirs: theirs.ms, difference: rmsDifference(ours.result.value, theirs.result) });
  }
  await frames.return();
  const [ours, theirs, difference] = Object.keys(runs[0]).map((key) =>
    median(runs.slice(WARM_UPS).map((run) => run[key]))
  );
  printRow(name, ours.toFixed(0), theirs.toFixed(0), (theirs / ours).toFixed(1), difference.toFixed(2));
}

async function twoWorkers() {
  const times = { 1: [], 2: [] };
  for (let run = 0; run < RUNS; run++) {
    for (const workers of [1, 2]) {
      times[workers].push((await timed(() => renderFrame(GLASS, { samples: 256, workers }))).ms);
    }
  }
  const [one, two] = [median(times[1]), median(times[2])];
  console.log(
    `\nOne 256-sample frame of glass, start-up included: 1 worker ${one.toFixed(0)} ms, 2 workers ${two.toFixed(0)} ms`,
  );
  console.log(`Speed-up ${(one / two).toFixed(2)}`);
}

async function againstReference() {
  const spot = await spotScene(), options = { frames: [0, RUNS], samples: SAMPLES, workers: 1 }, runs = [];
  const [fast, reference] = ["fast", "reference"].map((engine) => renderFrames(spot, { ...options, engine }));
  for (let frame = 0; frame <= RUNS; frame++) {
    runs.push([
      await timed(() => fast.next()),
      await timed(() => reference.next()),
    ]);
  }
  await Promise.all([fast.return(), reference.return()]);
  const [ours, slow] = [0, 1].map((i) => median(runs.slice(1).map((run) => run[i].ms)));
  console.log(
    `\nspot: fast ${ours.toFixed(0)} ms, reference ${slow.toFixed(0)} ms, ${(slow / ours).toFixed(1)} times as fast`,
  );
}

/** Memory is measured in a process that has not loaded Skia. */
function runAlone(script, ...args) {
  const permissions = ["--no-lock", "--allow-all"];
  return new Deno.Command(Deno.execPath(), { args: ["run", ...permissions, import.meta.resolve(script), ...args] })
    .spawn().status;
}

async function peakMemory() {
  console.log("\nPeak resident memory of glass with 2 workers:");
  for (const options of [{ frames: [0, 29] }, { frames: [0, 7], samples: 128 }, { frames: 0, samples: 1024 }]) {
    await runAlone("./peak_memory.ts", JSON.stringify(options));
  }
}

async function longRender() {
  console.log("\nPeak resident memory in each thousand of 3,000 frames at 640×360, with 2 workers:");
  for (const name of ["%04d.png", "a.apng", "a.gif", "a.mp4"]) await runAlone("./long_render.ts", name);
}

async function bigMesh() {
  console.log("\nOne frame of a turning ring, building it included:");
  await runAlone("./big_mesh.ts");
}

const EXTRAS = {
  spot: againstReference,
  workers: twoWorkers,
  memory: peakMemory,
  long: longRender,
  studio: () => runAlone("./studio.ts"),
  triangles: bigMesh,
};
const known = [...Object.keys(LOADS), ...Object.keys(EXTRAS)];
const chosen = Deno.args.length > 0 ? Deno.args : known, unknown = chosen.find((name) => !known.includes(name));
if (unknown) {
  console.error(`error: unknown benchmark "${unknown}"; expected one of ${known.join(", ")}`);
  Deno.exit(2);
}

console.log(`1920×1080, ${SAMPLES} samples, one thread, medians of ${RUNS} interleaved frames`);
printRow("load", "Shutterline ms", "Skia ms", "times Skia", "RMS apart");
for (const name of chosen) await (EXTRAS[name] ?? againstSkia)(name);
