/** One everyday load with default options on one thread, against one unblurred Skia frame, in processor time. */

import { cpuUsage } from "node:process";
import { renderFrames } from "shutterline";
import { median, printRow, SEED } from "../measure.ts";
import { contentFrom } from "./content.ts";
import { EVERYDAY_LOADS } from "./loads.ts";
import { MORE_LOADS } from "./more_loads.ts";
import { skiaFrames } from "./skia_frames.ts";

const FIRST = 30;
const FURTHER_FRAMES = Number(Deno.env.get("FRAMES") ?? 12);
const MOST_ROUNDS = 7;
const PATIENCE_MS = 6000;

const [name] = Deno.args;
const load = { ...EVERYDAY_LOADS, ...MORE_LOADS }[name](contentFrom(SEED));
const drawWithSkia = skiaFrames(load);

function processorMs() {
  const { user, system } = cpuUsage();
  return (user + system) / 1000;
}

function timeSkia() {
  return median([4, 3, 2, 1, 0].map((before) => {
    const start = processorMs();
    drawWithSkia(FIRST + FURTHER_FRAMES - before);
    return processorMs() - start;
  }));
}

async function timeOurs(first, last) {
  const start = processorMs();
  for await (const _ of renderFrames(load.scene, { frames: [first, last], workers: 1 }));
  return processorMs() - start;
}

await timeOurs(0, Math.min(3, FURTHER_FRAMES - 1));
timeSkia();

const rounds = [];
const deadline = performance.now() + PATIENCE_MS;
do {
  // A run of one frame is taken from a longer run, which leaves what each further frame costs.
  const first = await timeOurs(FIRST - 10, FIRST - 10);
  const further = (await timeOurs(FIRST, FIRST + FURTHER_FRAMES) - first) / FURTHER_FRAMES;
  const skia = timeSkia();
  rounds.push({ first, further, skia, ratio: further / skia });
} while (rounds.length < MOST_ROUNDS && performance.now() < deadline);

const figure = (key, digits) => median(rounds.map((round) => round[key])).toFixed(digits);
printRow(name, figure("first", 0), figure("further", 1), figure("skia", 1), figure("ratio", 2));
