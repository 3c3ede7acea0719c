import { assert, assertEquals } from "@std/assert";
import { dirname, join } from "@std/path";
import { filesIn } from "./files.ts";

/** Each may import only from itself and from those before it. docs/architecture.md says what they are. */
const LAYERS = [
  ...[
    "support",
    "geometry",
    "color",
    "options",
    "sampling",
    "animation",
    "raster",
    "text",
    "scene",
    "formats",
    "pixels",
  ],
  ...["render", "batch", "farm", "mod.ts", "studio", "commands", "packaging", "workers", "cli.ts"],
];

const SOURCES = filesIn(["lib", "workers", "mod.ts", "cli.ts"], ".ts");
const layerOf = (path) => LAYERS.indexOf(path.replace(/^lib\//, "").split("/")[0]);

function importsOf(path, pattern) {
  return [...SOURCES.get(path).matchAll(pattern)].map((match) => join(dirname(path), match[1]).replaceAll("\\", "/"));
}

Deno.test("imports run one way through the layers", () => {
  assertEquals([...SOURCES.keys()].filter((path) => layerOf(path) < 0), []);
  const upwards = (path) =>
    importsOf(path, /(?:from |import\()"(\.[^"]+\.ts)"/g).filter((target) => layerOf(target) > layerOf(path));
  assertEquals([...SOURCES.keys()].flatMap((path) => upwards(path).map((target) => `${path} imports ${target}`)), []);
});

Deno.test("no module depends on itself at run time", () => {
  const cleared = new Set();
  const visit = (path, trail) => {
    assert(!trail.includes(path), [...trail.slice(trail.indexOf(path)), path].join(" → "));
    if (cleared.has(path) || !SOURCES.has(path)) return;
    for (const target of importsOf(path, /^(?:import|export) (?!type )[^;"]*from "(\.[^"]+)"/gm)) {
      visit(target, [...trail, path]);
    }
    cleared.add(path);
  };
  for (const path of SOURCES.keys()) visit(path, []);
});

Deno.test("the rasteriser knows nothing of nodes, files or Deno", () => {
  for (const [path, text] of SOURCES) {
    if (path.startsWith("lib/raster/")) assert(!/\bDeno\.|from "[^."]|support\/files/.test(text), path);
  }
});
