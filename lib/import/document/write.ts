/** From a scene to its document: what each node was given, and nothing that it was not. */

import { type KeyframeSet, keyframesOf } from "../../animation/keyframes.ts";
import { fileOfImage } from "../../codecs/images/load_image.ts";
import { formatPathData } from "../../geometry/path_data.ts";
import { Node } from "../../scene/node.ts";
import { formatFilter, ParsedFilter } from "../../scene/nodes/filter.ts";
import { GradientValue } from "../../scene/nodes/gradients.ts";
import { ParsedPath } from "../../scene/nodes/paths.ts";
import { PatternValue } from "../../scene/nodes/pattern.ts";
import type { BuiltScene } from "../../scene/scene.ts";
import { SceneData } from "../../scene/scene_data.ts";
import { makerNameOf } from "../../scene/type/glyph_group.ts";
import { BuiltSpan } from "../../scene/type/span.ts";
import { show, ShutterlineError } from "../../support/errors.ts";
import type { RgbaImage } from "../../support/image.ts";
import { warn } from "../../support/warnings.ts";
import { type Font, originOfFont } from "../../text/font.ts";
import { referenceTo } from "./assets.ts";
import {
  embeddedImages,
  type Form,
  FORMS,
  type Json,
  type JsonObject,
  NODE_MAKERS,
  SCENE_KEYS,
  schemaLinks,
  VERSION,
} from "./format.ts";
import { insideNode, item, member, type Place, TOP } from "./places.ts";

/** `folder` is where the document will be, and so where the paths of fonts and images start. */
export function documentOf(built: BuiltScene, folder: string): JsonObject {
  const given: Record<string, unknown> = built.given;
  if (built.cuts) throw new ShutterlineError("a document cannot hold a sequence; save its parts one by one");
  const link = schemaLinks.get(built);
  for (const name of Object.keys(given)) {
    if (SCENE_KEYS.some((key) => key === name)) continue;
    throw new ShutterlineError(`${name}: a document cannot hold a ${name}; use keyframes(…) on the properties`);
  }
  const head: JsonObject = link === undefined ? { version: VERSION } : { $schema: link, version: VERSION };
  return { ...head, ...new TreeWriter(folder).properties(given, SCENE_KEYS, TOP) };
}

function refuse({ path }: Place, what: string, advice?: string): never {
  throw new ShutterlineError(`${path} is ${what}, which a document cannot hold${advice ? `; ${advice}` : ""}`);
}

function filterText({ list }: ParsedFilter): string {
  if (list.some(({ graph }) => graph)) {
    warn("a document cannot hold the <filter> elements of an SVG file; they are left out");
  }
  return formatFilter(list);
}

class TreeWriter {
  /** Finding an image's file reads all its pixels, and many nodes may share it. */
  readonly #imageFiles = new Map<unknown, string | undefined>();

  constructor(readonly folder: string) {}

  properties(given: Readonly<Record<string, unknown>>, names: readonly string[], owner: Place): JsonObject {
    const written: JsonObject = {};
    for (const name of names) {
      const value = given[name];
      const keys = keyframesOf(value);
      const form = FORMS.get(name);
      const place = member(owner, name);
      if (value !== undefined) {
        written[name] = keys ? this.#keyframes(form, keys, place) : this.#value(form, value, place);
      }
    }
    return written;
  }

  #keyframes(form: Form | undefined, { given: { keys, ...options } }: KeyframeSet, place: Place): Json {
    const keyframes = keys.map(([time, value, ease], index): Json => {
      const keyPlace = item(member(place, "keyframes"), index);
      const json = this.#value(form, value, item(keyPlace, 1));
      if (typeof ease === "function") refuse(keyPlace, "eased by a function", 'use a name or "cubic-bezier(…)"');
      return ease === undefined ? [time, json] : [time, json, ease];
    });
    return { keyframes, ...plain(options, place) as JsonObject };
  }

  #value(form: Form | undefined, value: unknown, place: Place): Json {
    if (typeof value === "function") refuse(place, "a function", "use a constant or keyframes(…)");
    switch (form) {
      case "nodes":
        return Array.from(value as unknown[], (child, index) => this.#value("node", child, item(place, index)));
      case "node":
        if (value instanceof SceneData) refuse(place, "a scene");
        return value instanceof Node ? this.#node(value, place) : null;
      case "arrow":
        return typeof value === "boolean" ? value : this.#value("node", value, place);
      case "paint":
        if (value instanceof PatternValue) return this.#pattern(value, place);
        return plain(value instanceof GradientValue ? { type: value.type, ...value.given } : value, place);
      case "fonts":
        if (Array.isArray(value)) return value.map((font, index) => this.#value(form, font, item(place, index)));
        return this.#font(value as Font, place);
      case "text":
        if (Array.isArray(value)) {
          return value.map((part, index) => this.#value(form, part || part === 0 ? part : "", item(place, index)));
        }
        return value instanceof BuiltSpan ? this.#span(value, place) : plain(value, place);
      case "image":
        return referenceTo(this.#imageFile(value as RgbaImage, place), this.folder);
      default:
        if (value instanceof ParsedFilter) return filterText(value);
        return value instanceof ParsedPath ? formatPathData(value.path) : plain(value, place);
    }
  }

  #pattern({ given: { source, ...rest } }: PatternValue, place: Place): Json {
    const json = this.#value(source instanceof Node ? "node" : "image", source, member(place, "source"));
    return { type: "pattern", source: json, ...plain(rest, place) as JsonObject };
  }

  #font(font: Font, place: Place): Json {
    const { path, index } = originOfFont(font) ?? refuse(place, "a font with no file");
    const file = referenceTo(path, this.folder);
    return index === undefined ? file : { file, index };
  }

  #span({ content, style: { given } }: BuiltSpan, place: Place): Json {
    return this.properties({ text: content, ...given }, ["text", ...Object.keys(given)], place);
  }

  #node(node: Node, place: Place): Json {
    const { id, given } = node;
    const type = makerNameOf(node);
    if (embeddedImages.has(given.source as object)) {
      warn("a document cannot hold the images inside an SVG file; they are left out");
      return { type: "group", ...id === undefined ? {} : { id } };
    }
    if (type === "glyph") refuse(place, "one glyph of letters", "use the whole letters node");
    if (!NODE_MAKERS.has(type)) refuse(place, `${/^[aeiou]/.test(type) ? "an" : "a"} ${type} node`);
    const own = Object.keys(given).filter((name) => Object.hasOwn(NODE_MAKERS.get(type)!.properties, name));
    // Children come last, so that a group's own properties stay beside its type.
    const names = own.sort((a, b) => Number(a === "children") - Number(b === "children"));
    return { type, ...id === undefined ? {} : { id }, ...this.properties(given, names, insideNode(place)) };
  }

  #imageFile(image: RgbaImage, place: Place): string {
    if (!this.#imageFiles.has(image)) this.#imageFiles.set(image, fileOfImage(image));
    return this.#imageFiles.get(image) ??
      refuse(place, "an image with no file", "write it to a PNG file and use what loadImage returns, unchanged");
  }
}

/** A copy of numbers, strings, lists and objects. */
function plain(value: unknown, place: Place): Json {
  // JSON has no infinity. It is allowed only for a limit, where null says the same.
  if (value === null || value === Infinity) return null;
  if (typeof value === "string" || typeof value === "boolean" || Number.isFinite(value)) return value as Json;
  if (Array.isArray(value)) return value.map((part, index) => plain(part, item(place, index)));
  if (typeof value !== "object" || ![Object.prototype, null].includes(Object.getPrototypeOf(value))) {
    refuse(place, show(value));
  }
  const members = Object.entries(value).filter(([, part]) => part !== undefined);
  return Object.fromEntries(members.map(([key, part]) => [key, plain(part, member(place, key))]));
}
