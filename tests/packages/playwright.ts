// Named here and not in deno.json, because `deno task` downloads all of that, even for a plain render.
export { chromium } from "npm:playwright-core@1.66.1";
