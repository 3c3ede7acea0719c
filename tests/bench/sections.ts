/** The benchmarks that need no other renderer. */

import { circle, group, polygon, render, renderFrame, scene } from "shutterline";
import { folderWith, runCli, sceneFile } from "../helpers.ts";
import { frameTimes, interleaved, printRow, rmsDifference, timed, watchMemory } from "./measure.ts";
import { polygonScene } from "./polygon_scene.ts";
import { spotScene, torusScene } from "./solid_loads.ts";
import { workload, WORKLOADS } from "./workloads.ts";

const GLASS = new URL("glass_scene.ts", import.meta.url);
const LONG = new URL("long_scene.ts", import.meta.url);
const SHOWCASE = new URL("../../scenes/showcase.ts", import.meta.url);

async function patterns() {
  const counts = [32, 64, 128, 256];
  printRow("RMS error", ...counts);
  for (const name of WORKLOADS) {
    const draw = (samples) => renderFrame(polygonScene(name), { samples, averaging: "srgb" });
    const truth = await draw(2048);
    printRow(
      name,
      ...await Array.fromAsync(counts, async (count) => rmsDifference(await draw(count), truth).toFixed(2)),
    );
  }
}

async function still() {
  printRow("backdrop", "moving ms", "still ms", "share");
  for (const name of ["titles", "particles", "glass", "mesh"]) {
    const children = workload(name).map(({ points, x, y, angle, color, opacity }) =>
      polygon({ points, x, y, rotation: angle * 180 / Math.PI, fill: `rgb(${color.join(" ")})`, opacity })
    );
    const ball = circle({ radius: 30, x: (t) => 300 + 600 * t, y: (t) => 300 + 200 * t });
    const under = (motion) => [scene({ children: [group({ ...motion, children }), ball] })];
    const [moving, resting] = await frameTimes([under({ x: (t) => 200 * t, y: (t) => 100 * t }), under({})]);
    printRow(name, moving.toFixed(0), resting.toFixed(0), (resting / moving).toFixed(2));
  }
}

async function scaling() {
  const [few, many] = [0.5, 5].map((size) => polygonScene("particles", size));
  const glass = polygonScene("glass");
  const pairs = {
    shapes: [[few], [many]],
    samples: [[glass, { samples: 32, scale: 0.5 }], [glass, { samples: 320, scale: 0.5 }]],
    pixels: [[glass, { scale: 0.5 }], [glass, { scale: 0.5 * Math.sqrt(10) }]],
  };
  for (const [name, pair] of Object.entries(pairs)) {
    const [small, large] = await frameTimes(pair);
    console.log(`Ten times the ${name}: ${(large / small).toFixed(1)} times the time`);
  }
}

/** The time that this thread is busy while workers draw. No number of workers can share it. */
async function busyShare(action) {
  const { threadCpuUsage, cpuUsage } = await import("node:process");
  const before = [threadCpuUsage(), cpuUsage()];
  await action();
  const [own, all] = [threadCpuUsage(before[0]), cpuUsage(before[1])].map(({ user, system }) => (user + system) / 1000);
  return { own, all };
}

async function workers() {
  using folder = folderWith();
  const jobs = {
    "One frame of glass at 1,024 samples": (workers) =>
      render(GLASS, { samples: 1024, workers, output: folder.file("a.png") }),
    "120 frames of the showcase at 1080p": (workers) =>
      render(SHOWCASE, { size: "1920x1080", samples: 64, frames: [0, 119], workers, output: folder.file("%d.png") }),
  };
  for (const [name, job] of Object.entries(jobs)) {
    const [one, two, pair] = await interleaved([() => job(1), () => job(2), () => Promise.all([job(1), job(1)])], {
      runs: 3,
    });
    const { own } = await busyShare(() => job(2));
    const [start] = await interleaved([
      () => renderFrame(name.includes("glass") ? GLASS : SHOWCASE, { size: "16x16", samples: 1, workers: 1 }),
    ]);
    const serial = (own + start) / one;
    const projected = (cores) => (1 / (serial + (1 - serial) / cores)).toFixed(1);
    console.log(`${name}: ${(one / 1000).toFixed(1)} s on one worker, ${(one / two).toFixed(2)} times as fast on two`);
    console.log(
      `  serial: ${start.toFixed(0)} ms to start, ${own.toFixed(0)} ms on the main thread, ${
        (100 * serial).toFixed(1)
      }%`,
    );
    console.log(
      `  two separate renders at once reach ${
        (2 * one / pair).toFixed(2)
      }, which is about all that this machine allows`,
    );
    console.log(`  by Amdahl's law, ${projected(16)} times on 16 cores and ${projected(64)} on 64`);
  }
}

async function startUp() {
  using folder = folderWith({
    "a.ts": sceneFile("width: 64, height: 64, children: [s.circle({ x: 32, y: 32, radius: 20 })]"),
  });
  const [ms] = await interleaved([() => runCli(folder.path, "render", "a.ts", "-o", "a.png")], { runs: 9, warmUps: 1 });
  console.log(`A 64×64 frame, from start to exit: ${ms.toFixed(0)} ms`);
}

async function spot() {
  const [fast, reference] = await frameTimes([[await spotScene()], [await spotScene(), { engine: "reference" }]]);
  console.log(
    `Spot: fast ${fast.toFixed(0)} ms, reference ${reference.toFixed(0)} ms, ${
      (reference / fast).toFixed(1)
    } times as fast`,
  );
}

async function triangles(count) {
  const peak = watchMemory();
  const { ms } = await timed(() => renderFrame(torusScene(Number(count)), { workers: 1 }));
  console.log(`A ring of ${count} triangles, building it included: ${(ms / 1000).toFixed(1)} s, ${peak()}`);
}

async function memory(text) {
  using folder = folderWith();
  const peak = watchMemory();
  await render(GLASS, { ...JSON.parse(text), output: folder.file("%d.png") });
  console.log(`Glass with ${text}: ${peak()}`);
}

async function long(name) {
  using folder = folderWith();
  const peaks = [0, 0, 0];
  const onProgress = ({ fraction }) => {
    const third = Math.min(2, Math.floor(3 * fraction));
    peaks[third] = Math.max(peaks[third], Deno.memoryUsage().rss);
  };
  await render(LONG, { output: folder.file(name), samples: 8, workers: 2, onProgress });
  console.log(
    `Each thousand of 3,000 frames into ${name}: ${peaks.map((peak) => (peak / 1e6).toFixed(0)).join(", ")} MB`,
  );
}

await { patterns, still, scaling, workers, startUp, spot, triangles, memory, long }[Deno.args[0]](Deno.args[1]);
