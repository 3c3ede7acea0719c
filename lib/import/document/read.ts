/** From a parsed document to a scene. Values are checked by the nodes' own properties, under their paths. */

import { parseColor } from "../../color/css.ts";
import { checkDefaults } from "../../options/render_options.ts";
import type { SceneNode } from "../../scene/node.ts";
import { conicGradient, linearGradient, radialGradient } from "../../scene/nodes/gradients.ts";
import { pattern } from "../../scene/nodes/pattern.ts";
import { trackOf } from "../../scene/property.ts";
import { BuiltScene } from "../../scene/scene.ts";
import { type RichText, SPAN, type Span, span } from "../../scene/type/span.ts";
import { type Check, plainObject, reject, string } from "../../support/check.ts";
import { show, ShutterlineError, within } from "../../support/errors.ts";
import { suggestOrList } from "../../support/suggest.ts";
import { Assets } from "./assets.ts";
import { type Form, FORMS, NODE_MAKERS, type NodeMaker, SCENE_KEYS, schemaLinks, VERSION } from "./format.ts";
import { checkAt, insideNode, item, member, type Place, TOP } from "./places.ts";
import { isAnimated, readKeyframes } from "./read_keyframes.ts";

const PAINTS = new Map<string, (props: never) => object>([
  ["linearGradient", linearGradient],
  ["radialGradient", radialGradient],
  ["conicGradient", conicGradient],
  ["pattern", pattern],
]);

/** `folder` is where the paths of fonts and images start. */
export async function readDocument(json: unknown, folder: string): Promise<BuiltScene> {
  const document = plainObject(json, "the document");
  const { version, $schema, ...props } = document;
  // The version comes first: what a newer one adds would otherwise be reported as a mistake.
  checkVersion(version);
  requireKnown(document, ["$schema", "version", ...SCENE_KEYS]);

  const reader = new TreeReader(new Assets(folder));
  const { background, children, render } = props;
  if (render !== undefined) checkAt(member(TOP, "render"), render, checkDefaults);
  if (background !== undefined) props.background = await reader.property("background", background, TOP, parseColor);
  if (children !== undefined) props.children = await reader.property("children", children, TOP, (nodes) => nodes);
  const built = new BuiltScene(props);
  if ($schema !== undefined) schemaLinks.set(built, string($schema, "$schema"));
  return built;
}

function checkVersion(version: unknown): void {
  if (version === VERSION) return;
  if (version === undefined) {
    throw new ShutterlineError(`version is missing; a scene document starts with { "version": ${VERSION}, …`);
  }
  if (typeof version !== "number" || version < VERSION) reject("version", version, `the number ${VERSION}`);
  throw new ShutterlineError(
    `the document is version ${version}, which is newer than the version ${VERSION} that this Shutterline reads; ` +
      "update Shutterline",
  );
}

function requireKnown(object: object, known: readonly string[], what = "property"): void {
  const unknown = Object.keys(object).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  throw new ShutterlineError(`unknown ${what} ${show(unknown)}${suggestOrList(unknown, known)}`);
}

/** The entry of `table` that an object's `type` names. */
function lookUpType<T>(table: ReadonlyMap<string, T>, type: unknown, place: Place): T {
  const { path } = member(place, "type");
  const names = [...table.keys()];
  if (type === undefined) throw new ShutterlineError(`${path} is missing; expected one of ${names.join(", ")}`);
  const name = string(type, path);
  const entry = table.get(name);
  if (entry === undefined) {
    throw new ShutterlineError(`${path}: unknown type ${show(name)}${suggestOrList(name, names)}`);
  }
  return entry;
}

class TreeReader {
  constructor(readonly assets: Assets) {}

  /** The property `name` of what is at `owner`, as a script would give it. */
  property(name: string, json: unknown, owner: Place, check: Check<unknown>): Promise<unknown> {
    const readValue = async (json: unknown, place: Place): Promise<unknown> => {
      const value = await this.#value(FORMS.get(name), json, place);
      checkAt(place, value, check);
      return value;
    };
    const place = member(owner, name);
    return isAnimated(json) ? readKeyframes(json, place, readValue) : readValue(json, place);
  }

  #value(form: Form | undefined, json: unknown, place: Place): unknown {
    switch (form) {
      case "nodes":
        if (!Array.isArray(json)) reject(place.path, json, "a list of nodes");
        return inTurn(json, place, (child, place) => this.#value("node", child, place));
      case "node":
        return json === null ? null : this.#node(json, place);
      case "arrow":
        return typeof json === "boolean" ? json : this.#value("node", json, place);
      case "paint":
        return typeof json === "object" && json !== null && !Array.isArray(json) ? this.#paint(json, place) : json;
      case "fonts":
        return Array.isArray(json)
          ? inTurn(json, place, (font, place) => this.assets.font(font, place))
          : this.assets.font(json, place);
      case "text":
        if (Array.isArray(json)) {
          return inTurn(json, place, (part, place) => this.#value(form, part, insideNode(place)));
        }
        return typeof json === "object" && json !== null ? this.#span(json, place) : json;
      case "image":
        return this.assets.image(json, place);
      default:
        return json;
    }
  }

  async #paint(json: object, place: Place): Promise<object> {
    const { type, ...props } = json as Record<string, unknown>;
    const make = lookUpType(PAINTS, type, place);
    const { source } = props;
    if (make === pattern && source !== undefined) {
      props.source = await this.#value(typeof source === "string" ? "image" : "node", source, member(place, "source"));
    }
    return checkAt(place, props, () => within(place.path, () => make(props as never)));
  }

  async #span(json: object, place: Place): Promise<Span> {
    const { text, ...style } = json as Record<string, unknown>;
    within(place.path, () => requireKnown(style, ["id", ...Object.keys(SPAN.properties)], "span property"));
    for (const [name, value] of Object.entries(style)) {
      if (name !== "id") style[name] = await this.property(name, value, place, SPAN.properties[name].check);
    }
    const content = await this.#value("text", text, insideNode(member(place, "text")));
    return within(place.path, () => span(content as RichText, style));
  }

  async #node(json: unknown, place: Place): Promise<SceneNode> {
    const inside = insideNode(place);
    const { type, ...props } = plainObject(json, place.path);
    const maker = lookUpType(NODE_MAKERS, type, place);
    const { properties } = maker;
    within(place.path, () => requireKnown(props, ["id", ...Object.keys(properties)], `${type} property`));
    for (const [name, value] of Object.entries(props)) {
      if (name === "id") string(value, member(place, name).path);
      else props[name] = await this.property(name, value, inside, properties[name].check);
    }
    return makeNode(maker, props, place);
  }
}

/** One at a time, so that the first mistake in the file is the one that is reported. */
async function inTurn(list: unknown[], place: Place, read: (json: unknown, place: Place) => unknown): Promise<unknown> {
  const values: unknown[] = [];
  for (const [index, json] of list.entries()) values.push(await read(json, item(place, index)));
  return values;
}

function makeNode({ make, properties }: NodeMaker, props: Record<string, unknown>, place: Place): SceneNode {
  try {
    return within(place.path, () => make(props));
  } catch (error) {
    // Building every curve twice would be slow, so the property at fault is looked for only now.
    for (const [name, property] of Object.entries(properties)) {
      const { path } = member(place, name);
      if (props[name] !== undefined) trackOf(property, props[name], path);
      else if (property.fallback === undefined) throw new ShutterlineError(`${path} is missing`);
    }
    throw error;
  }
}
