/** TeX to a tree of SVG elements, by MathJax. */

import { ShutterlineError } from "../../support/errors.ts";
import { openPackage, type Package } from "../../support/packages.ts";

/** An element or a text of MathJax's own small DOM. */
export interface Element {
  readonly kind: string;
  readonly value?: string;
  readonly attributes?: Readonly<Record<string, string | undefined>>;
  readonly children?: readonly Element[];
}

/** How far a parser has read. Each argument has a parser of its own. */
interface Parser {
  readonly string: string;
  readonly i: number;
}

/** In ems: the width of text that MathJax's font lacks. */
type Measure = (element: Element) => number;

// deno-lint-ignore no-explicit-any
type Untyped = any;

/** By folder, the name of each extension's file. None of them reads a file or the network. */
const EXTENSIONS = {
  base: "Base",
  ams: "Ams",
  amscd: "AmsCd",
  boldsymbol: "Boldsymbol",
  braket: "Braket",
  cancel: "Cancel",
  cases: "Cases",
  color: "Color",
  empheq: "Empheq",
  gensymb: "Gensymb",
  html: "Html",
  mathtools: "Mathtools",
  newcommand: "Newcommand",
  textmacros: "TextMacros",
  upgreek: "Upgreek",
};
/** A parser keeps what these define, so the next formula must have a new one. */
const DEFINES = /\\([a-z]*(def|new|set\b|tagform)|let|label|Declare)/;
const QUOTED_LENGTH = 72;

let converter: ((tex: string) => Element) | undefined;

/** The `svg` element. */
export async function convertTex(tex: string, measure: Measure): Promise<Element> {
  const source = await openPackage("@mathjax/src");
  return (converter ??= converterFrom(source, measure))(tex);
}

function converterFrom({ require }: Package, measure: Measure): (tex: string) => Element {
  const load = (path: string): Untyped => require(`./cjs/${path}.js`);
  const { mathjax } = load("mathjax");
  // The rarer ranges of the font are in files of their own.
  Object.assign(mathjax, { asyncLoad: require, asyncIsSynchronous: true });
  for (const [folder, name] of Object.entries(EXTENSIONS)) load(`input/tex/${folder}/${name}Configuration`);
  const adaptor = load("adaptors/liteAdaptor").liteAdaptor();
  adaptor.nodeSize = (element: Element) => [measure(element), 0];
  load("handlers/html").RegisterHTMLHandler(adaptor);
  const output = new (load("output/svg").SVG)({ fontCache: "none", linebreaks: { inline: false } });
  const { TeX } = load("input/tex");

  let source = "";
  let document: Untyped;
  const formatError = (input: Untyped, { message }: Error): never => {
    document = undefined;
    throw new ShutterlineError(`${message}\n${quote(source, placeOf(source, message, input.parseOptions.parsers))}`);
  };
  return (tex) => {
    source = tex;
    document ??= mathjax.document("", {
      InputJax: new TeX({ packages: Object.keys(EXTENSIONS), formatError }),
      OutputJax: output,
    });
    const [svg] = document.convert(tex, { display: true }).children;
    if (DEFINES.test(tex)) document = undefined;
    return svg;
  };
}

/** `parsers` are those that were at work, innermost first. Expanding a macro keeps only the end of a parser's text. */
function placeOf(tex: string, message: string, parsers: readonly Parser[]): number {
  let [start, at] = [0, tex.length];
  for (const { string, i } of parsers.toReversed()) {
    const found = tex.lastIndexOf(string, at - string.length);
    const rest = string.slice(i);
    if (found >= start) [start, at] = [found, Math.min(tex.length, found + i)];
    else if (start === 0 && at === tex.length && tex.endsWith(rest)) at -= rest.length;
  }
  const named = /\\[a-zA-Z]+/.exec(message)?.[0];
  const command = named ? tex.lastIndexOf(named, at - 1) : -1;
  return command >= 0 ? command : Math.max(0, tex.slice(0, at).trimEnd().length - 1);
}

/** The line that holds `at`, with a mark under it. */
function quote(tex: string, at: number): string {
  const lineStart = tex.lastIndexOf("\n", at - 1) + 1;
  const start = Math.max(lineStart, at - QUOTED_LENGTH / 2);
  const shown = tex.slice(start, start + QUOTED_LENGTH).split("\n")[0].replace(/\p{Cc}/gu, " ");
  return `    ${shown}\n    ${" ".repeat(at - start)}^`;
}
