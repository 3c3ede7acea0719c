/** What the benchmarks share. */

import { renderFrames } from "shutterline";

export const RUNS = 5;

/** `SEED=3 SIZE=2 deno task bench` varies the loads: their random numbers, and how many shapes they have. */
export const SEED = Number(Deno.env.get("SEED") ?? 7);
export const SIZE = Number(Deno.env.get("SIZE") ?? 1);

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export async function timed(action) {
  const start = performance.now();
  const result = await action();
  return { ms: performance.now() - start, result };
}

/** The median milliseconds of each action. They take turns, so that a busy moment of the machine hits them all. */
export async function interleaved(actions, { runs = RUNS, warmUps = 0 } = {}) {
  const times = actions.map(() => []);
  for (let run = -warmUps; run < runs; run++) {
    for (const [i, action] of actions.entries()) times[i].push((await timed(() => action(run + warmUps))).ms);
  }
  return times.map((list) => median(list.slice(warmUps)));
}

/** The median milliseconds of a frame of each `[scene, options]`, after the first. */
export async function frameTimes(renders, turns = { warmUps: 1 }) {
  const streams = renders.map(([source, options]) => renderFrames(source, { frames: [0, 99], workers: 1, ...options }));
  const times = await interleaved(streams.map((stream) => () => stream.next()), turns);
  for (const stream of streams) await stream.return();
  return times;
}

export function rmsDifference(a, b) {
  let sum = 0;
  for (let i = 0; i < a.data.length; i++) sum += (a.data[i] - b.data[i]) ** 2;
  return Math.sqrt(sum / (0.75 * a.data.length));
}

export function printRow(...cells) {
  console.log(cells.map((cell, i) => i === 0 ? cell.padEnd(10) : String(cell).padStart(11)).join(""));
}

/** Notes the most memory that the process holds, until the result is called. */
export function watchMemory() {
  let peak = 0;
  const timer = setInterval(() => peak = Math.max(peak, Deno.memoryUsage().rss), 10);
  return () => {
    clearInterval(timer);
    return `${(peak / 1e6).toFixed(0)} MB`;
  };
}
