import { walkSync } from "@std/fs";
import { join, relative } from "@std/path";
import { ROOT } from "../helpers.ts";

/** The text of each file with this extension, by its path from the project's root. */
export function filesIn(places, extension) {
  const under = (place) =>
    place.endsWith(extension) ? [{ path: join(ROOT, place) }] : [...walkSync(join(ROOT, place), { exts: [extension] })];
  return new Map(
    places.flatMap(under).map(({ path }) => [relative(ROOT, path).replaceAll("\\", "/"), Deno.readTextFileSync(path)]),
  );
}
