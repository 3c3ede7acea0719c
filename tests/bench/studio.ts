/** How soon the studio shows a picture, in Chromium, with nothing cached. */

import { folderWith } from "../helpers.ts";
import { openPage, startStudio } from "../studio/helpers.ts";

const source = Deno.readTextFileSync(new URL("hello.ts", import.meta.url));
using folder = folderWith({ "hello.ts": source });
await using studio = await startStudio(folder.path, "hello.ts");
await using user = await openPage(studio.url);
const { page } = user;
const spread = (times) =>
  `median ${times.sort((a, b) => a - b)[times.length >> 1].toFixed(0)} ms, worst ${times.at(-1).toFixed(0)} ms`;

const scrubs = await page.evaluate(async () => {
  const ruler = document.getElementById("ruler");
  const { left, width } = ruler.getBoundingClientRect();
  const times = [];
  // Backwards, and beyond the frames that are drawn ahead of the playhead.
  for (let frame = 58; frame > 24; frame -= 2) {
    const began = performance.now();
    ruler.dispatchEvent(new PointerEvent("pointerdown", { clientX: left + width * frame / 59 }));
    dispatchEvent(new PointerEvent("pointerup"));
    while (document.getElementById("picture").dataset.frame !== `${frame}`) await new Promise(requestAnimationFrame);
    times.push(performance.now() - began);
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  return times;
});
console.log(`From a scrub to its picture: ${spread(scrubs)}`);

await user.press("Home");
const reloads = [];
for (const level of [40, 80, 120, 160, 200]) {
  await page.waitForTimeout(2000);
  const began = performance.now();
  Deno.writeTextFileSync(folder.file("hello.ts"), source.replace("#10131c", `rgb(0 0 ${level})`));
  await user.sees([1, 1], [0, 0, level]);
  reloads.push(performance.now() - began);
}
console.log(`From a save to its picture: ${spread(reloads)}`);

await page.waitForTimeout(2000);
await page.evaluate(() => {
  const picture = document.getElementById("picture");
  globalThis.shown = [];
  new MutationObserver(() => shown.at(-1) !== picture.dataset.frame && shown.push(picture.dataset.frame)).observe(
    picture,
    { attributes: true },
  );
});
await user.press("l", "Space");
await user.shows(59);
console.log(
  `The first time through, playing showed ${await page.evaluate(() =>
    new Set(["0", ...shown]).size
  )} of 60 frames, at 30 fps`,
);
