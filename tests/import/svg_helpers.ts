import { assertEquals } from "@std/assert";
import { loadSvg } from "../../lib/import/svg/load.ts";
import { printWarning, redirectWarnings } from "../../lib/support/warnings.ts";
import { assertAlike, draw, folderWith } from "../helpers.ts";

export const NAMESPACES = `xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"`;

export const RED = [255, 0, 0, 255];
export const LIME = [0, 255, 0, 255];
export const BLUE = [0, 0, 255, 255];
export const CLEAR = [0, 0, 0, 0];

export function svgOf(body, attributes = `width="32" height="32"`) {
  return `<svg ${NAMESPACES} ${attributes}>${body}</svg>`;
}

/** Loads a document, given as text or bytes, from a file called art.svg. */
export async function load(content) {
  using folder = folderWith({ "art.svg": content });
  const warnings = [];
  redirectWarnings((warning) => warnings.push(warning.replace(folder.file("art.svg"), "art.svg")));
  try {
    return { svg: await loadSvg(folder.file("art.svg")), warnings };
  } finally {
    redirectWarnings(printWarning);
  }
}

export function pictureOf(...children) {
  return draw({ background: "transparent", children }, { samples: 32, averaging: "srgb" });
}

/** The picture of a 32 × 32 document that must load without a warning. */
export async function drawSvg(body, attributes) {
  const { svg, warnings } = await load(svgOf(body, attributes));
  assertEquals(warnings, []);
  return pictureOf(svg);
}

export async function assertDrawsAs(body, plainBody, attributes) {
  const expected = await drawSvg(plainBody);
  assertEquals(expected.data.some((value) => value > 0), plainBody !== "");
  assertAlike(await drawSvg(body, attributes), expected, 1);
}

/** The area that is painted, in any colour. */
export function paintedArea({ data }) {
  return data.reduce((sum, value, i) => i % 4 === 3 ? sum + value / 255 : sum, 0);
}

export function box(x, y, width, height, more = "") {
  return `<rect x="${x}" y="${y}" width="${width}" height="${height}" ${more}/>`;
}
