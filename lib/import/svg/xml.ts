/** From the bytes of a file to a tree of elements with their namespaces resolved. */

import { parseXml, XmlElement, XmlError, XmlProcessingInstruction, XmlText } from "@rgrove/parse-xml";
import { decodeText, positionIn } from "../../codecs/text_encoding.ts";
import { ShutterlineError } from "../../support/errors.ts";
import { expandEntities } from "./entities.ts";
import { checkCount, checkDepth } from "./limits.ts";
import { markupOf } from "./markup.ts";
import type { Omissions } from "./omissions.ts";

export interface Element {
  /** The name without a prefix. It is empty for an element of another namespace, such as an editor's. */
  readonly name: string;
  /** The same in any namespace, for selectors. */
  readonly tag: string;
  /** By their names as written. */
  readonly attributes: Readonly<Record<string, string | undefined>>;
  /** `href`, or failing that `xlink:href` under any prefix. */
  readonly href: string | undefined;
  readonly parent: Element | undefined;
  /** Its place among its parent's children. */
  readonly index: number;
  readonly children: Element[];
  /** Its children and the characters between them. It is empty outside `text` and `foreignObject`. */
  readonly content: (Element | string)[];
  /** Where it starts, for `locate`. */
  readonly offset: number;
}

export interface XmlTree {
  readonly root: Element;
  /** The first element with each id. */
  readonly byId: ReadonlyMap<string, Element>;
  /** Each `style` element and its text, in document order. */
  readonly sheets: ReadonlyMap<Element, string>;
  /** Every element that may be drawn only through a reference, or that holds an image. */
  readonly resources: readonly Element[];
  /** In characters, once entities are expanded. */
  readonly length: number;
  /** An element's offset as a line and column of the file. */
  readonly locate: (offset: number) => string;
}

const SVG = "http://www.w3.org/2000/svg";
const XLINK = "http://www.w3.org/1999/xlink";

/** The namespace of each prefix in scope; the default one is under "". Scopes chain through their prototypes. */
type Namespaces = Record<string, string | undefined>;

const RESOURCES = ["mask", "pattern", "marker", "image"];

export function decodeXml(bytes: Uint8Array): string {
  return decodeText(bytes, (start) => /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)/.exec(start)?.[1]);
}

export function readXml(source: string, omissions: Omissions): XmlTree {
  const expansion = expandEntities(source, omissions);
  const locate = (offset: number): string => positionIn(source, expansion.sourceOffset(offset));
  checkExtent(expansion.text);
  const top = parse(expansion.text, locate, omissions);

  const byId = new Map<string, Element>();
  const sheets = new Map<Element, string>();
  const resources: Element[] = [];
  const convert = (xml: XmlElement, parent: Element | undefined, outer: Namespaces, inText = false): Element => {
    const { attributes } = xml;
    const namespaces = scopeOf(attributes, outer);
    const [prefix, local] = splitName(xml.name);
    const element: Element = {
      name: namespaces[prefix] === SVG ? local : "",
      tag: local,
      attributes,
      href: attributes.href ?? linkOf(attributes, namespaces),
      parent,
      index: parent?.children.length ?? 0,
      children: [],
      content: [],
      offset: xml.start,
    };
    if (attributes.id && !byId.has(attributes.id)) byId.set(attributes.id, element);
    if (element.name === "style" || inText && local === "style") sheets.set(element, xml.text);
    if (RESOURCES.includes(element.name)) resources.push(element);
    const holdsText = inText || element.name === "text" || element.name === "foreignObject";
    for (const child of xml.children) {
      if (child instanceof XmlElement) element.children.push(convert(child, element, namespaces, holdsText));
      if (holdsText && child instanceof XmlElement) element.content.push(element.children.at(-1)!);
      if (holdsText && child instanceof XmlText) element.content.push(child.text);
    }
    return element;
  };
  // SVG that is cut out of a web page often declares neither namespace.
  const assumed = Object.assign(Object.create(null), { "": top.name === "svg" ? SVG : undefined, xlink: XLINK });
  const root = convert(top, undefined, assumed);
  if (root.name !== "svg") {
    throw new ShutterlineError(`${locate(root.offset)}: the root is <${top.name}>; expected <svg xmlns="${SVG}">`);
  }
  return { root, byId, sheets, resources, locate, length: expansion.text.length };
}

/** The parser recurses and builds as it goes, so depth and number are checked first. */
function checkExtent(text: string): void {
  let count = 0;
  let depth = 0;
  for (const { kind } of markupOf(text)) {
    if (kind === "end") depth--;
    if (kind !== "start" && kind !== "empty") continue;
    checkCount(++count);
    checkDepth(depth + 1, "elements");
    if (kind === "start") depth++;
  }
}

function parse(text: string, locate: XmlTree["locate"], omissions: Omissions): XmlElement {
  try {
    const { children, root } = parseXml(text, { includeOffsets: true });
    if (children.some((node) => node instanceof XmlProcessingInstruction && node.name === "xml-stylesheet")) {
      omissions.notDrawn("external style sheets");
    }
    return root!;
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    const complaint = error.message.replace(/ \(line \d+, column \d+\)\n.*/s, "").slice(0, 200);
    throw new ShutterlineError(`${locate(offsetOfCharacter(text, error.pos))}: malformed XML: ${complaint}`);
  }
}

/** The parser counts a surrogate pair as one. */
function offsetOfCharacter(text: string, characters: number): number {
  let offset = 0;
  for (let i = 0; i < characters; i++) offset += text.codePointAt(offset)! > 0xffff ? 2 : 1;
  return offset;
}

function splitName(name: string): [prefix: string, local: string] {
  const colon = name.indexOf(":");
  return colon < 0 ? ["", name] : [name.slice(0, colon), name.slice(colon + 1)];
}

function scopeOf(attributes: Record<string, string>, outer: Namespaces): Namespaces {
  let scope = outer;
  for (const name in attributes) {
    if (name !== "xmlns" && !name.startsWith("xmlns:")) continue;
    if (scope === outer) scope = Object.create(outer);
    scope[name.slice("xmlns:".length)] = attributes[name];
  }
  return scope;
}

function linkOf(attributes: Record<string, string>, namespaces: Namespaces): string | undefined {
  for (const name in attributes) {
    if (name.endsWith(":href") && namespaces[splitName(name)[0]] === XLINK) return attributes[name];
  }
}
