import { renderFrame } from "shutterline";
import { torusScene } from "./solid_loads.ts";

for (const count of [125_000, 250_000, 500_000]) {
  const start = performance.now();
  await renderFrame(torusScene(count), { workers: 1 });
  const seconds = (performance.now() - start) / 1000, megabytes = Deno.memoryUsage().rss / 1e6;
  console.log(
    `${String(count).padStart(8)} triangles ${seconds.toFixed(1).padStart(6)} s ${megabytes.toFixed(0).padStart(6)} MB`,
  );
}
