/** Prints the peak memory of each third of a long render. */

import { render } from "shutterline";

const [name] = Deno.args, folder = Deno.makeTempDirSync(), peaks = [0, 0, 0];
await render(new URL("long_scene.ts", import.meta.url), {
  ...{ output: `${folder}/${name}`, samples: 8, workers: 2 },
  onProgress({ fraction }) {
    const third = Math.min(2, Math.floor(3 * fraction));
    peaks[third] = Math.max(peaks[third], Deno.memoryUsage().rss);
  },
});
Deno.removeSync(folder, { recursive: true });
console.log(`${name.padEnd(10)}${peaks.map((peak) => `${(peak / 1e6).toFixed(0).padStart(6)} MB`).join("")}`);
