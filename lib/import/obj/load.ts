import type { MeshGeometry } from "../../geometry/mesh_geometry.ts";
import { ShutterlineError, within } from "../../support/errors.ts";
import { displayPath, pathOf, readWhole } from "../../support/files.ts";
import { warn } from "../../support/warnings.ts";
import { geometryOf } from "./geometry.ts";
import { materialColors } from "./materials.ts";
import { readObjStatements } from "./statements.ts";
import { textOf } from "./text.ts";

const FREE_FORM = ["curv", "curv2", "surf", "bsp", "bzp", "cdc", "cdp"];

/** How many kinds of statement a warning names. */
const MAX_NAMED = 6;

/**
 * Reads a Wavefront OBJ file as the `geometry` of a mesh: its vertices, with their colours and normals, and its faces,
 * lines and points. Normals that the file lacks are computed by its smoothing groups, and faces with no area are left
 * out. The diffuse colours of its MTL files become vertex colours; textures are ignored. A bad number or index is an
 * error that names its line.
 *
 * ```ts
 * import { loadObj } from "shutterline";
 *
 * const { positions, faces } = await loadObj(new URL("teapot.obj", import.meta.url));
 * ```
 */
export async function loadObj(source: string | URL): Promise<MeshGeometry> {
  const path = pathOf(source);
  const name = displayPath(path);
  const bytes = await readWhole(path);
  const warnOfFile = (message: string): void => warn(`${name}: ${message}`);
  const content = within(name, () => readObjStatements(textOf(bytes), warnOfFile));
  if (content.positions.length === 0) {
    throw new ShutterlineError(`${name}: it has no vertices; expected lines like "v 0 1 0"`);
  }
  if (content.skipped.size > 0) warnOfFile(describeSkipped(content.skipped));
  return geometryOf(content, await materialColors(content, path, warnOfFile));
}

function describeSkipped(skipped: ReadonlyMap<string, number>): string {
  const named = [...skipped].slice(0, MAX_NAMED).map(([keyword, line]) => `${keyword} (line ${line})`).join(", ");
  const advice = FREE_FORM.some((keyword) => skipped.has(keyword))
    ? "; export free-form curves and surfaces as polygons"
    : "";
  return `skipped statements that are not supported: ${named}${skipped.size > MAX_NAMED ? ", …" : ""}${advice}`;
}
