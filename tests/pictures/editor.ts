/** A screenshot of the editor, after drawing in it. It needs Chromium. */

import { fromFileUrl } from "@std/path";
import { folderWith } from "../helpers.ts";
import { openPage, startStudio } from "../studio/helpers.ts";
import { pictureFile } from "./sheet.ts";

const starPoint = (
  _,
  i,
) => [490 + (i % 2 ? 35 : 85) * Math.sin(i * Math.PI / 5), 230 - (i % 2 ? 35 : 85) * Math.cos(i * Math.PI / 5)];

using folder = folderWith();
await using studio = await startStudio(folder.path, "house.json");
await using user = await openPage(studio.url);
await user.press("p");
for (const point of [[70, 310], [190, 310], [190, 190], [70, 190]]) await user.click(point);
await user.press("Enter", ...Array(3).fill("Shift+ArrowRight"));
await user.drag([130, 250], [300, 220]);
await user.click([300, 160], { clickCount: 2 });
await user.drag([300, 160], [300, 90]);
await user.press("End", "d");
for (const point of Array.from({ length: 10 }, starPoint)) await user.click(point);
await user.press("Enter", "Home", "f");
await user.drag([-9, 355], ...Array.from({ length: 40 }, (_, i) => [16 * i, 355 + 10 * Math.sin(i / 2)]), [624, 410], [
  -9,
  410,
]);
await user.page.locator('.key[data-frame="30"]').click();
await user.shows(30);
await user.hover([300, 220]);
await user.page.screenshot({ path: fromFileUrl(pictureFile("editor.png")) });
