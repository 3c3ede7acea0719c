/** A screenshot of the studio with the gallery's film. It needs Chromium. */

import { fromFileUrl } from "@std/path";
import { ROOT } from "../helpers.ts";
import { openPage, startStudio } from "../studio/helpers.ts";
import { pictureFile } from "./sheet.ts";

await using studio = await startStudio(ROOT, "scenes/film/film.ts");
await using user = await openPage(studio.url);
const { page } = user;
await page.getByLabel("Preview size").selectOption("0.50");
await page.locator(".part").nth(1).dblclick();
await user.press("Space");
await page.fill("#frame", "270");
await user.press("Enter", "Escape", "Shift+Z");
await user.shows(270);
await user.click([270, 930]);
await page.locator("#place").waitFor();
await page.waitForTimeout(3000);
await page.screenshot({ path: fromFileUrl(pictureFile("studio.png")) });
