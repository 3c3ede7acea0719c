/** What an output's name says: one image, a numbered sequence with its list, or a film. */

import { basename, dirname, extname, join } from "@std/path";
import { ENCODERS } from "../codecs/images/encoders.ts";
import { MOVIE_FORMATS } from "../codecs/movies/formats.ts";
import { framesOf, type Plan } from "../frames/plan.ts";
import { show, UsageError } from "../support/errors.ts";
import { pathOf } from "../support/files.ts";
import { suggestOrList } from "../support/suggest.ts";

/** A frame number, padded with zeros or not, or a literal percent sign. */
const PLACEHOLDER = /%%|%(?:0?(\d{1,2}))?d/g;

const EXTENSIONS = [...Object.keys(ENCODERS), ...Object.keys(MOVIE_FORMATS), ".wav"];

export interface Numbering {
  /** The file, beside the frames, that lists a sequence. */
  readonly listName?: string;
  /** The number in the name of frame 0. */
  readonly countFrom?: number;
}

export class Output {
  /** Absolute, and with its placeholder. */
  readonly path: string;
  readonly folder: string;
  readonly extension: string;
  /** A movie is one file for all the frames. A .wav counts as one, though it holds only their sound. */
  readonly kind: "image" | "sequence" | "movie";
  readonly listPath: string;
  readonly #countFrom: number;

  constructor(output: string | URL, { listName = "frames.list", countFrom = 0 }: Numbering = {}) {
    this.path = pathOf(output);
    this.folder = dirname(this.path);
    this.listPath = join(this.folder, listName);
    this.#countFrom = countFrom;
    const extension = this.extension = extname(this.path).toLowerCase();
    const name: string = basename(this.path);
    if (!EXTENSIONS.includes(extension)) {
      const advice = extension ? suggestOrList(extension, EXTENSIONS) : `; end it in one of ${EXTENSIONS.join(", ")}`;
      throw new UsageError(`unknown output format in ${show(String(output))}${advice}`);
    }
    const numbered = [...name.matchAll(PLACEHOLDER)].some(([text]) => text !== "%%");
    this.kind = extension in MOVIE_FORMATS || extension === ".wav" ? "movie" : numbered ? "sequence" : "image";
    if (numbered && this.kind === "movie") {
      throw new UsageError(`${show(name)} numbers its frames, but ${extension} holds them all; a percent sign is %%`);
    }
  }

  /** The file that holds a frame. */
  fileOf(frame: number): string {
    const pattern: string = basename(this.path);
    const number = String(frame + this.#countFrom);
    const name = pattern.replace(PLACEHOLDER, (text, digits = 0) => text === "%%" ? "%" : number.padStart(digits, "0"));
    return join(this.folder, name);
  }

  /** Its name with the padding left out, since `%d` and `%02d` can name the same files. */
  get unpaddedName(): string {
    return basename(this.path).replace(PLACEHOLDER, (text: string) => text === "%%" ? text : "%d");
  }

  /** The frames of a sequence whose files are among `names`, in order. */
  framesAmong(names: readonly string[]): number[] {
    const pieces = this.unpaddedName.split(/(%%|%d)/);
    const source = pieces.map((piece) => piece === "%d" ? "(\\d+)" : RegExp.escape(piece === "%%" ? "%" : piece));
    const pattern = new RegExp(`^${source.join("")}$`);
    const frames: number[] = [];
    for (const name of names) {
      const frame = Number(pattern.exec(name)?.[1]) - this.#countFrom;
      if (frame >= 0 && basename(this.fileOf(frame)) === name) frames.push(frame);
    }
    return frames.sort((a, b) => a - b);
  }

  /** The files that hold a plan's frames, in order. */
  filesOf(plan: Plan): string[] {
    return this.kind === "movie" ? [this.fileOf(0)] : Array.from(framesOf(plan), (frame) => this.fileOf(frame));
  }
}

/** Keeps `text` as it is in an output's file name, whatever percent signs it has. */
export function literalName(text: string): string {
  return text.replaceAll("%", "%%");
}

export function defaultOutput(scenePath: string | undefined): string {
  return join("out", scenePath === undefined ? "scene" : basename(scenePath, extname(scenePath)), "%04d.png");
}
