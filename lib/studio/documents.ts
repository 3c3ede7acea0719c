/** Opens and saves the editor's documents. */

import { dirname, extname, resolve } from "@std/path";
import { parseJson } from "../codecs/json_syntax.ts";
import { decodeText } from "../codecs/text_encoding.ts";
import { loadScene, saveScene } from "../import/data_scenes.ts";
import { type Json, type JsonObject, VERSION } from "../import/document/format.ts";
import { formatJson } from "../import/document/json_layout.ts";
import { readDocument } from "../import/document/read.ts";
import { documentOf } from "../import/document/write.ts";
import { refusalsOf } from "../import/obs/from_scene.ts";
import { CANVAS, EXPOSURE } from "../import/obs/scene.ts";
import { kindOf } from "../loading/scene_kinds.ts";
import { digestOfFile } from "../output/resume_record.ts";
import type { BuiltScene } from "../scene/scene.ts";
import { plainObject } from "../support/check.ts";
import { show, UsageError } from "../support/errors.ts";
import { fileError, makeFolder, readWhole, writeWhole } from "../support/files.ts";
import type { OpenedDocument, SaveOrder, SaveOutcome } from "./protocol.ts";
import { Forbidden, type Workspace } from "./workspace.ts";

/** It has the canvas of an `.obs` file, so that it can be saved either way. */
const EMPTY: JsonObject = { version: VERSION, ...CANVAS, duration: 3, children: [] };

const isObs = (path: string): boolean => extname(path).toLowerCase() === ".obs";

export class Documents {
  /** What documents on disk name. They may reach outside the folder; the page may not. */
  readonly #knownAssets = new Set<string>();
  #latestSave: Promise<unknown> = Promise.resolve();

  constructor(readonly workspace: Workspace) {}

  /** A file that is not there opens as an empty document. */
  async open(name: string): Promise<OpenedDocument> {
    const path = await this.#pathOf(name);
    const stamp = await stampOf(path);
    const folder: string = dirname(path);
    if (stamp === null) return { document: isObs(path) ? { ...EMPTY, render: { ...EXPOSURE } as Json } : EMPTY, stamp };
    const built = await loadScene(path) as BuiltScene;
    const document = isObs(path)
      ? documentOf(built, folder)
      : parseJson(decodeText(await readWhole(path))) as JsonObject;
    for (const asset of assetsOf(document)) this.#knownAssets.add(resolve(folder, asset));
    return { document, stamp };
  }

  /** Refuses a document from the page that would read a file that it has no business with. */
  async checkAssets(document: JsonObject, path: string): Promise<void> {
    for (const asset of assetsOf(plainObject(document, "document") as JsonObject)) {
      const file: string = resolve(dirname(path), asset);
      if (this.#knownAssets.has(file) || await this.workspace.holds(file)) continue;
      throw new Forbidden(`${show(asset)} is outside the studio's folder`);
    }
  }

  /** One at a time, so that two pages cannot both find the file unchanged. */
  save(order: SaveOrder): Promise<SaveOutcome> {
    const outcome = this.#latestSave.then(() => this.#save(order));
    this.#latestSave = outcome.catch(() => {});
    return outcome;
  }

  async #save({ file, from, document, stamp, overwrite, accept }: SaveOrder): Promise<SaveOutcome> {
    const path = await this.#pathOf(file);
    const origin = await this.#pathOf(from);
    const folder: string = dirname(path);
    await this.checkAssets(document, origin);
    const built = await readDocument(document, dirname(origin));
    if (isObs(path)) {
      const refusals = refusalsOf(built);
      const losses = lossesOf(document);
      if (refusals.length > 0) return { refusals };
      if (losses.length > 0 && !accept) return { losses };
    }
    const found = await stampOf(path);
    const isSameFile = path === origin && stamp !== null;
    if (found !== null && !(isSameFile && found === stamp) && !overwrite) {
      return { conflict: isSameFile ? "changed" : "exists" };
    }

    // Where no path needs rewriting, the document goes out just as it came in.
    if (isObs(path) || folder !== dirname(origin)) await saveScene(built, path);
    else {
      await makeFolder(folder);
      await writeWhole(path, new TextEncoder().encode(formatJson(document)));
    }
    return { saved: await this.open(file) };
  }

  async #pathOf(name: string): Promise<string> {
    const path = await this.workspace.scenePath(name);
    if (kindOf(path) === "data") return path;
    throw new UsageError(`${show(name)} is not a document; end its name in .json or .obs`);
  }
}

function stampOf(path: string): Promise<string | null> {
  return digestOfFile(path).catch((error) => {
    if (error instanceof Deno.errors.NotFound) return null;
    throw fileError("read", path, error);
  });
}

function* membersOf(json: Json): Generator<[string, Json]> {
  if (typeof json !== "object" || json === null) return;
  for (const entry of Object.entries(json)) {
    if (!Array.isArray(json)) yield entry;
    if (!Array.isArray(entry[1]) || entry[0] !== "points") yield* membersOf(entry[1]);
  }
}

function assetsOf(document: JsonObject): string[] {
  const textsIn = (json: Json): string[] =>
    typeof json === "string"
      ? [json]
      : typeof json === "object" && json !== null
      ? Object.values(json).flatMap(textsIn)
      : [];
  return [...membersOf(document)].flatMap(([name, value]) =>
    name === "font" || name === "source" ? textsIn(value) : []
  );
}

/** What an `.obs` file drops or changes, although it shows the same shapes. */
function lossesOf(document: JsonObject): string[] {
  const members = [...membersOf(document)];
  const has = (test: (name: string, value: Json) => boolean): boolean =>
    members.some(([name, value]) => test(name, value));
  const posed = (name: string, value: Json): boolean =>
    ["rotation", "scale", "transform"].includes(name) || ["x", "y"].includes(name) && typeof value !== "number";
  return [
    has((name) => name === "id") && "Names (ids) are dropped.",
    has((name, value) => name === "type" && value === "group" || posed(name, value)) &&
    "Groups, positions, rotations and scales are worked into the vertices.",
    Object.keys(document.render ?? {}).length < Object.keys(EXPOSURE).length &&
    "It will be drawn as all .obs files are: with a 360° shutter centred on the frame, and sRGB averaging.",
  ].filter((loss) => loss !== false);
}
