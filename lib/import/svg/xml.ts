/** From the bytes of a file to a tree of elements with their namespaces resolved. */

import { parseXml, XmlElement, XmlError, XmlProcessingInstruction } from "@rgrove/parse-xml";
import { decodeText, positionIn } from "../../codecs/text_encoding.ts";
import { ShutterlineError } from "../../support/errors.ts";
import { expandEntities } from "./entities.ts";
import { checkCount, checkDepth } from "./limits.ts";
import { markupOf } from "./markup.ts";
import type { Omissions } from "./omissions.ts";

export interface Element {
  /** The name without a prefix. It is empty for an element of another namespace, such as an editor's. */
  readonly name: string;
  /** By their names as written. */
  readonly attributes: Readonly<Record<string, string | undefined>>;
  /** `href`, or failing that `xlink:href` under any prefix. */
  readonly href: string | undefined;
  readonly parent: Element | undefined;
  /** Its place among its parent's children. */
  readonly index: number;
  readonly children: Element[];
  /** Where it starts, for `locate`. */
  readonly offset: number;
}

export interface XmlTree {
  readonly root: Element;
  /** The first element with each id. */
  readonly byId: ReadonlyMap<string, Element>;
  /** Each `style` element and its text, in document order. */
  readonly sheets: ReadonlyMap<Element, string>;
  /** An element's offset as a line and column of the file. */
  readonly locate: (offset: number) => string;
}

const SVG = "http://www.w3.org/2000/svg";
const XLINK = "http://www.w3.org/1999/xlink";

/** The namespace of each prefix in scope; the default one is under "". Scopes chain through their prototypes. */
type Namespaces = Record<string, string | undefined>;

export function readXml(bytes: Uint8Array, omissions: Omissions): XmlTree {
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) throw new ShutterlineError("it is compressed; unpack it with gunzip");
  const source = decodeText(bytes, (start) => /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)/.exec(start)?.[1]);
  const expansion = expandEntities(source, omissions);
  const locate = (offset: number): string => positionIn(source, expansion.sourceOffset(offset));
  checkExtent(expansion.text);
  const top = parse(expansion.text, locate, omissions);

  const byId = new Map<string, Element>();
  const sheets = new Map<Element, string>();
  const convert = (xml: XmlElement, parent: Element | undefined, outer: Namespaces): Element => {
    const { attributes } = xml;
    const namespaces = scopeOf(attributes, outer);
    const [prefix, local] = splitName(xml.name);
    const element: Element = {
      name: namespaces[prefix] === SVG ? local : "",
      attributes,
      href: attributes.href ?? linkOf(attributes, namespaces),
      parent,
      index: parent?.children.length ?? 0,
      children: [],
      offset: xml.start,
    };
    if (attributes.id && !byId.has(attributes.id)) byId.set(attributes.id, element);
    if (element.name === "style") sheets.set(element, xml.text);
    for (const child of xml.children) {
      if (child instanceof XmlElement) element.children.push(convert(child, element, namespaces));
    }
    return element;
  };
  // SVG that is cut out of a web page often declares neither namespace.
  const assumed = Object.assign(Object.create(null), { "": top.name === "svg" ? SVG : undefined, xlink: XLINK });
  const root = convert(top, undefined, assumed);
  if (root.name !== "svg") {
    throw new ShutterlineError(`${locate(root.offset)}: the root is <${top.name}>; expected <svg xmlns="${SVG}">`);
  }
  return { root, byId, sheets, locate };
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
