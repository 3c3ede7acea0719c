/** Whatever is in the snapshot is a promise: add to it freely, and take nothing away. To update it, pass `-- --update`. */

import { assertSnapshot } from "@std/testing/snapshot";
import * as shutterline from "shutterline";
import { COMMANDS } from "../../lib/commands/main.ts";
import { OPTION_CHECKS } from "../../lib/options/render_options.ts";
import { filesIn } from "./files.ts";

Deno.test("exported names", async (test) => {
  const lists = [...filesIn(["mod.ts"], ".ts").get("mod.ts").matchAll(/^export (?:type )?\{([^}]*)\}/gm)];
  const types = lists.flatMap((match) => match[1].match(/\w+/g)).filter((name) => /^[A-Z]/.test(name)).sort();
  await assertSnapshot(test, { values: Object.keys(shutterline), raster: Object.keys(shutterline.raster), types });
});

Deno.test("render options", (test) => assertSnapshot(test, Object.keys(OPTION_CHECKS).sort()));

Deno.test("commands and flags", async (test) => {
  const flagsOf = ({ flags }) =>
    Object.values(flags).flatMap(Object.entries).map(([name, { short }]) => `--${name}${short ? ` -${short}` : ""}`)
      .sort();
  await assertSnapshot(test, Object.fromEntries([...COMMANDS].map(([name, command]) => [name, flagsOf(command)])));
});
