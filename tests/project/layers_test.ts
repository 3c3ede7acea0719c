import { assert, assertEquals } from "@std/assert";
import { dirname, join } from "@std/path";
import { filesIn } from "./files.ts";

/** Each may import only from itself and from those before it. docs/architecture.md says what they are. */
const LAYERS = `support geometry color options sampling animation codecs raster text scene import pixels loading threads
  frames output render batch farm mod.ts studio commands packaging workers cli.ts`.split(/\s+/);

/** The same within lib/raster. */
const RASTER_STAGES =
  "channels list filters scan view3d shading motion masks slices mark plate survey reference area rasterisers"
    .split(" ");

const SOURCES = filesIn(["lib", "workers", "mod.ts", "cli.ts"], ".ts");
const layerOf = (path) => LAYERS.indexOf(path.replace(/^lib\//, "").split("/")[0]);

/** Type-only and dynamic imports count too. */
function importsOf(path) {
  const matches = [...SOURCES.get(path).matchAll(/(?:from |import\(\s*)"(\.[^"]+\.ts)"/g)];
  return matches.map((match) => join(dirname(path), match[1]).replaceAll("\\", "/"));
}

function assertOneWay(paths, rankOf) {
  assertEquals(paths.filter((path) => rankOf(path) < 0), []);
  const upwards = (path) => importsOf(path).filter((target) => paths.includes(target) && rankOf(target) > rankOf(path));
  assertEquals(paths.flatMap((path) => upwards(path).map((target) => `${path} imports ${target}`)), []);
}

Deno.test("imports run one way through the layers", () => assertOneWay([...SOURCES.keys()], layerOf));

Deno.test("imports run one way through the rasteriser's stages", () => {
  const paths = [...SOURCES.keys()].filter((path) => path.startsWith("lib/raster/"));
  assertOneWay(paths, (path) => RASTER_STAGES.indexOf(path.split("/")[2]));
});

Deno.test("no file depends on itself, even for types", () => {
  const cleared = new Set();
  const visit = (path, trail) => {
    assert(!trail.includes(path), [...trail.slice(trail.indexOf(path)), path].join(" → "));
    if (cleared.has(path) || !SOURCES.has(path)) return;
    for (const target of importsOf(path)) visit(target, [...trail, path]);
    cleared.add(path);
  };
  for (const path of SOURCES.keys()) visit(path, []);
});

Deno.test("threads know nothing of scenes", () => {
  const imports = [...SOURCES.keys()].filter((path) => path.startsWith("lib/threads/")).flatMap(importsOf);
  assertEquals(imports.filter((path) => !/^lib\/(threads|support)\//.test(path)), []);
});

Deno.test("the rasteriser knows nothing of nodes, files or Deno", () => {
  for (const [path, text] of SOURCES) {
    if (path.startsWith("lib/raster/")) assert(!/\bDeno\.|from "[^."]|support\/files/.test(text), path);
  }
});
