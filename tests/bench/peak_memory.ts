import { renderFrames } from "shutterline";

const options = JSON.parse(Deno.args[0]);
let peak = 0;
const timer = setInterval(() => peak = Math.max(peak, Deno.memoryUsage().rss), 10);
for await (const _ of renderFrames(new URL("glass_scene.ts", import.meta.url), { ...options, workers: 2 }));
clearInterval(timer);
console.log(`${(peak / 1e6).toFixed(0).padStart(6)} MB  ${Deno.args[0]}`);
