/** Scenes as data files: `.json` documents and `.obs` polygon animations. */

import { dirname, extname } from "@std/path";
import { parseJson } from "../codecs/json_syntax.ts";
import { decodeText } from "../codecs/text_encoding.ts";
import { BuiltScene } from "../scene/scene.ts";
import type { Scene } from "../scene/scene_data.ts";
import { reject } from "../support/check.ts";
import { ShutterlineError, within, withinAsync } from "../support/errors.ts";
import { displayPath, makeFolder, pathOf, readWhole, requireFile, writeWhole } from "../support/files.ts";
import { formatJson } from "./document/json_layout.ts";
import { readDocument } from "./document/read.ts";
import { documentOf } from "./document/write.ts";
import { objectsOf } from "./obs/from_scene.ts";
import { builtSceneOf } from "./obs/scene.ts";
import { formatObs, parseObs } from "./obs/text.ts";

/** `folder` is the one that holds the file. */
interface SceneFormat {
  read(text: string, folder: string): BuiltScene | Promise<BuiltScene>;
  write(built: BuiltScene, folder: string): string;
}

const FORMATS = new Map<string, SceneFormat>([
  [".json", {
    read: (text, folder) => readDocument(parseJson(text), folder),
    write: (built, folder) => formatJson(documentOf(built, folder)),
  }],
  [".obs", { read: (text) => builtSceneOf(parseObs(text)), write: (built) => formatObs(objectsOf(built)) }],
]);

/**
 * Reads a scene from a `.json` document, with the fonts and images that it names, or from an `.obs` file.
 *
 * ```ts ignore
 * import { loadScene, render } from "shutterline";
 *
 * await render(await loadScene("house.json"), { output: "out/%04d.png" });
 * ```
 *
 * @param source A path, relative to the current folder, or a `file:` URL.
 */
export async function loadScene(source: string | URL): Promise<Scene> {
  const path = pathOf(source);
  await requireFile(path);
  return await withinAsync(displayPath(path), () => readBuiltScene(path));
}

/** Errors leave the file's name to the caller. */
export async function readBuiltScene(path: string): Promise<BuiltScene> {
  const format = formatOf(path);
  const bytes = await readWhole(path);
  return await format.read(decodeText(bytes), dirname(path));
}

/**
 * Writes a scene as a `.json` document or an `.obs` file, by the extension, and makes the folder if need be. What the
 * format cannot hold, such as a function, is refused by its property path. The file is replaced whole or not at all.
 *
 * ```ts ignore
 * import { circle, keyframes, saveScene, scene } from "shutterline";
 *
 * const ball = circle({ radius: 40, x: keyframes([[0, 100], [2, 500, "ease-in-out"]]), y: 270 });
 * await saveScene(scene({ children: [ball] }), "ball.json");
 * ```
 *
 * @param destination A path, relative to the current folder, or a `file:` URL.
 */
export async function saveScene(scene: Scene, destination: string | URL): Promise<void> {
  if (!(scene instanceof BuiltScene)) {
    reject("the scene to save", scene, "what scene({ … }) or await loadScene(…) returns");
  }
  const path = pathOf(destination);
  const folder: string = dirname(path);
  const text = within(`cannot save ${displayPath(path)}`, () => formatOf(path).write(scene, folder));
  await makeFolder(folder);
  await writeWhole(path, new TextEncoder().encode(text));
}

function formatOf(path: string): SceneFormat {
  const format = FORMATS.get(extname(path).toLowerCase());
  if (format) return format;
  throw new ShutterlineError(`unknown scene format; expected a name that ends in ${[...FORMATS.keys()].join(" or ")}`);
}
