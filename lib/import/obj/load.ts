import { decodeText } from "../../codecs/text_encoding.ts";
import type { MeshGeometry } from "../../geometry/mesh_geometry.ts";
import { ShutterlineError, within } from "../../support/errors.ts";
import { displayPath, pathOf, readWhole } from "../../support/files.ts";
import { warn } from "../../support/warnings.ts";
import { geometryOf } from "./geometry.ts";
import { readObjStatements } from "./statements.ts";

const FREE_FORM = ["curv", "curv2", "surf", "bsp", "bzp", "cdc", "cdp"];

/** How many kinds of statement a warning names. */
const MAX_NAMED = 6;

/**
 * Reads a Wavefront OBJ file as the `geometry` of a mesh: its vertices, with their colours and normals, and its faces,
 * lines and points. Smooth normals are computed where the file has none, and faces with no area are left out. Materials
 * and textures are ignored, and no other file is read. A bad number or index is an error that names its line.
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
  return within(name, () => {
    const content = readObjStatements(textOf(bytes));
    if (content.positions.length === 0) throw new ShutterlineError('it has no vertices; expected lines like "v 0 1 0"');
    if (content.skipped.size > 0) warn(`${name}: ${describeSkipped(content.skipped)}`);
    return geometryOf(content);
  });
}

/** All that is read is ASCII, so it does not matter which code page the comments and names are in. */
function textOf(bytes: Uint8Array): string {
  try {
    return decodeText(bytes);
  } catch (error) {
    if (bytes.includes(0)) throw error;
    const isMarked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return decodeText(bytes.subarray(isMarked ? 3 : 0), () => "windows-1252");
  }
}

function describeSkipped(skipped: ReadonlyMap<string, number>): string {
  const named = [...skipped].slice(0, MAX_NAMED).map(([keyword, line]) => `${keyword} (line ${line})`).join(", ");
  const advice = FREE_FORM.some((keyword) => skipped.has(keyword))
    ? "; export free-form curves and surfaces as polygons"
    : "";
  return `skipped statements that are not supported: ${named}${skipped.size > MAX_NAMED ? ", …" : ""}${advice}`;
}
