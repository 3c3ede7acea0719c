/** The diffuse colours of an OBJ file's materials, from its MTL files. The shape stands without them, so faults warn. */

import { dirname, join, resolve } from "@std/path";
import type { Triple } from "../../geometry/mesh_geometry.ts";
import { messageOf, show } from "../../support/errors.ts";
import { displayPath, readWhole, requireFile } from "../../support/files.ts";
import type { WarningHandler } from "../../support/warnings.ts";
import type { ObjContent } from "./statements.ts";
import { fullLevelOf, isNumber, nameIn, textOf, withoutComment } from "./text.ts";

interface Material {
  readonly name: string;
  color?: number[];
  isTextured?: boolean;
  isTranslucent?: boolean;
}

/** What programs write for faces that have no material. */
const NO_MATERIAL = /^(|\(null\)|none|default|off)$/i;

/** The colour, if any, of each material that the file at `path` uses. */
export async function materialColors(
  { libraries, materials }: ObjContent,
  path: string,
  warn: WarningHandler,
): Promise<(Triple | undefined)[]> {
  const files = new Set([...libraries].flatMap(filesNamedBy));
  const read: (Material[] | undefined)[] = [];
  for (const file of files) read.push(await readLibrary(file, dirname(path), warn));
  const known = read.flatMap((library) => library ?? []);
  const names = [...materials.keys()];
  const used = names.map((name) => findMaterial(known, name));

  const unknown = names.filter((name, i) => !used[i] && !NO_MATERIAL.test(name));
  if (unknown.length > 0 && !read.includes(undefined)) {
    const advice = files.size === 0 ? 'name its MTL file with "mtllib"' : `add "newmtl" to ${[...files][0]}`;
    warn(`there is no material ${listed(unknown)}, so its faces are white; ${advice}`);
  }
  for (const [what, feature] of [["texture", "isTextured"], ["transparency", "isTranslucent"]] as const) {
    const having = names.filter((_, i) => used[i]?.[feature]);
    if (having.length > 0) warn(`the ${what} of the material ${listed(having)} is ignored; only Kd is used`);
  }
  return used.map((material) => material && colorOf(material));
}

/** One statement may name several files, and a name may hold spaces. */
function filesNamedBy(statement: string): string[] {
  const text = /\.mtl"?$/i.test(statement) ? statement.replace(/(?<=\.mtl"?) #.*/i, "") : withoutComment(statement);
  return text.split(/(?<=\.mtl"?) /i).map((name) => name.replaceAll('"', "").replaceAll("\\", "/")).filter(Boolean);
}

async function readLibrary(name: string, folder: string, warn: WarningHandler): Promise<Material[] | undefined> {
  // A path that is not there may be one on the author's machine.
  const places: string[] = [resolve(folder, name), join(folder, name.split("/").at(-1)!)];
  const infos = await Promise.all(places.map((place) => requireFile(place).catch(() => undefined)));
  const path = places.find((_, i) => infos[i]?.isFile);
  if (path === undefined) return void warn(`there is no file ${displayPath(places[0])}, so its materials are white`);
  try {
    return readMaterials(textOf(await readWhole(path)), (message) => warn(`${displayPath(path)}: ${message}`));
  } catch (error) {
    return void warn(`the materials of ${displayPath(path)} are white: ${messageOf(error)}`);
  }
}

function readMaterials(text: string, warn: WarningHandler): Material[] {
  const materials: Material[] = [];
  const faults: string[] = [];
  text.split("\n").forEach((line, i) => {
    const [keyword, ...words] = line.replace(/#.*/, "").toLowerCase().match(/\S+/g) ?? [""];
    const material = materials.at(-1);
    if (keyword === "newmtl") materials.push({ name: nameIn(line) });
    else if (!material) return;
    else if (keyword === "map_kd") material.isTextured = true;
    else if (keyword === "d") material.isTranslucent = Number(words.at(-1)) < 1;
    else if (keyword === "kd") {
      // One number is a grey, and a fourth is an alpha that some programs add.
      const isColor = [1, 3, 4].includes(words.length) && words.every((word) => isNumber(word) && Number(word) >= 0);
      if (isColor) material.color = [0, 1, 2].map((channel) => Number(words[channel] ?? words[0]));
      else faults.push(`line ${i + 1}: ${show(line.trim())} is skipped; expected a colour such as "Kd 1 0.5 0"`);
    }
  });
  if (faults.length > 0) warn(faults[0] + (faults.length > 1 ? ` (and ${faults.length - 1} more)` : ""));
  const full = fullLevelOf(materials.map(({ color }) => color));
  return materials.map((material) => ({ ...material, color: material.color?.map((v) => Math.min(1, v / full)) }));
}

function findMaterial(known: readonly Material[], name: string): Material | undefined {
  // What follows a `#` is a comment on one side or the other, unless it is a number, which tells materials apart.
  const plain = (text: string): string => / #\d+$/.test(text) ? text : withoutComment(text);
  return known.find((material) => material.name === name) ??
    known.find((material) => plain(material.name) === plain(name));
}

/** Some programs write black where a texture gives the colour. */
function colorOf({ color, isTextured }: Material): Triple | undefined {
  return !color || (isTextured && Math.max(...color) === 0) ? undefined : [color[0], color[1], color[2]];
}

function listed(names: readonly string[]): string {
  return show(names[0]) + (names.length > 1 ? ` (and ${names.length - 1} more)` : "");
}
