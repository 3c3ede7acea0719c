/** The fonts and images of a document, which it names by paths relative to its own folder. */

import { relative, resolve } from "@std/path";
import { loadImage } from "../../codecs/images/load_image.ts";
import { reject } from "../../support/check.ts";
import { show, ShutterlineError, withinAsync } from "../../support/errors.ts";
import { displayPath, requireFile } from "../../support/files.ts";
import type { RgbaImage } from "../../support/image.ts";
import { type Font, type FontOptions, loadFont } from "../../text/font.ts";
import type { Place } from "./places.ts";

/** Reads each file once, however many nodes name it. */
export class Assets {
  /** By which face of a collection, and then by file. */
  readonly #fonts = new Map<string, Map<string, Font>>();
  readonly #images = new Map<string, RgbaImage>();

  constructor(readonly folder: string) {}

  font(reference: unknown, place: Place): Promise<Font> {
    const { file, ...options } = reference instanceof Object && "file" in reference ? reference : { file: reference };
    const face = JSON.stringify(options);
    if (!this.#fonts.has(face)) this.#fonts.set(face, new Map());
    return this.#load(file, place, this.#fonts.get(face)!, (path) => loadFont(path, options as FontOptions));
  }

  image(reference: unknown, place: Place): Promise<RgbaImage> {
    return this.#load(reference, place, this.#images, loadImage);
  }

  #load<T>(reference: unknown, place: Place, known: Map<string, T>, load: (file: string) => Promise<T>): Promise<T> {
    if (typeof reference !== "string" || reference === "") reject(place.path, reference, "the path of a file");
    return withinAsync(place.path, async () => {
      if (/^([a-z][a-z\d+.-]+:\/\/|data:)/i.test(reference)) {
        throw new ShutterlineError(`${show(reference)} is a URL; expected the path of a local file`);
      }
      const file: string = resolve(this.folder, reference);
      if (!known.has(file)) {
        // A pipe or a device may never end.
        if (!(await requireFile(file)).isFile) throw new ShutterlineError(`${displayPath(file)} is not a plain file`);
        known.set(file, await load(file));
      }
      return known.get(file)!;
    });
  }
}

/** How a document in `folder` names `file`: with forward slashes, so that it reads the same on every system. */
export function referenceTo(file: string, folder: string): string {
  const path: string = relative(folder, file);
  return Deno.build.os === "windows" ? path.replaceAll("\\", "/") : path;
}
