/** How many frames the studio shows of an everyday load on its first loop, at half size, in Chromium. */

import { folderWith, sceneFile } from "../helpers.ts";
import { openPage, startStudio } from "../studio/helpers.ts";
import { printRow, SEED } from "./measure.ts";

const [name] = Deno.args;
const own = (file) => JSON.stringify(import.meta.resolve(`./everyday/${file}`));
const LOAD = `import { contentFrom } from ${own("content.ts")};
import { EVERYDAY_LOADS } from ${own("loads.ts")};
export default EVERYDAY_LOADS.${name}(contentFrom(${SEED})).scene;`;
const CLIPS = sceneFile(
  "children: dots, timeline: s.stagger(dots.map((dot) => dot.to({ x: 9 })), { each: 0.01 })",
  "const dots = Array.from({ length: 2000 }, (_, i) => s.circle({ id: `dot ${i % 20}`, radius: 1 }));",
);

using folder = folderWith({ "load.ts": name === "clips" ? CLIPS : LOAD });
await using studio = await startStudio(folder.path, "load.ts");
await using user = await openPage(studio.url);
const { page } = user;
await page.getByLabel("Preview size").selectOption("0.50");
await page.locator("#stage").focus();
await page.waitForTimeout(2500);

if (name === "clips") {
  const ms = await page.evaluate(async () => {
    const ruler = document.getElementById("ruler");
    const began = performance.now();
    for (let i = 0; i < 40; i++) {
      ruler.dispatchEvent(new WheelEvent("wheel", { bubbles: true, clientX: 600, deltaY: i % 20 < 10 ? -30 : 30 }));
      await new Promise(requestAnimationFrame);
    }
    return (performance.now() - began) / 40;
  });
  console.log(`A step of zoom in a timeline of 2,000 clips: ${ms.toFixed(0)} ms`);
} else {
  await page.evaluate(() => {
    const picture = document.getElementById("picture");
    globalThis.shown = new Set(["0"]);
    new MutationObserver(() => shown.add(picture.dataset.frame)).observe(picture, { attributes: true });
  });
  await user.press("l", "Space");
  await page.waitForTimeout(4100);
  const count = await page.evaluate(() => shown.size);
  printRow(name, `${count}/120`, (count / 4).toFixed(1));
}
