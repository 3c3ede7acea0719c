import { assert, assertEquals } from "@std/assert";
import { group } from "shutterline";
import { createNode } from "../../lib/scene/node.ts";
import { assertAlike, assertWithin, pixelAt } from "../helpers.ts";
import { createCanvas } from "../packages/skia.ts";
import { assertDrawsAs, box, drawSvg, LIME, load, paintedArea, pictureOf, RED, svgOf } from "./svg_helpers.ts";

const SQUARE = box(8, 8, 16, 16);
const PAGE = `width="32" height="32"`;

Deno.test("each shape covers its area", async () => {
  for (
    const [body, area] of [
      [`<circle cx="16" cy="16" r="10"/>`, 100 * Math.PI],
      [`<ellipse cx="50%" cy="50%" rx="12" ry="5"/>`, 60 * Math.PI],
      [`<ellipse cx="16" cy="16" ry="5"/>`, 25 * Math.PI],
      [box(2, 2, 20, 10, `rx="6" ry="3"`), 200 - (4 - Math.PI) * 18],
      [box(2, 2, 20, 10, `rx="8"`), 200 - (4 - Math.PI) * 40],
      [`<polygon points="0,0 20,0 0,10"/>`, 100],
      [`<polyline points="4 4 24 4 24 14" fill="none" stroke="red" stroke-width="2"/>`, 60],
      [`<line x1="4" y1="8" x2="24" y2="8" stroke="red" stroke-width="4" stroke-linecap="square"/>`, 96],
      [`<path d="M0 0h20v20H0zM5 5h10v10H5z" fill-rule="evenodd"/>`, 300],
      [`<path d="M0 8h30" stroke="red" stroke-width="2" pathLength="3" stroke-dasharray="1"/>`, 40],
      [box(2, 2, 0, 10, `stroke="red"`), 0],
    ]
  ) assertWithin(paintedArea(await drawSvg(body)), area, 1, body);
});

Deno.test("lengths take absolute, font and viewport units", async () => {
  await assertDrawsAs(box("6pt", "0.5pc", `${25.4 / 6}mm`, `${1 / 6}in`), SQUARE);
  await assertDrawsAs(box("25%", "25vh", "1rem", "50vmin"), SQUARE);
  await assertDrawsAs(`<g font-size="4">${box("1em", "2ex", "2em", "4ex", `font-size="200%"`)}</g>`, SQUARE);
  await assertDrawsAs(
    `<g style="font: 700 4px/2 serif" stroke-width="4em"><path d="M8 16h16" stroke="#000" font-size="99"/></g>`,
    SQUARE,
  );
});

Deno.test("transforms compose in order, in either syntax, about their origin", async () => {
  await assertDrawsAs(box(0, 0, 8, 8, `transform="translate(8,8)scale(2)"`), SQUARE);
  await assertDrawsAs(box(16, 0, 16, 8, `transform="rotate(90 16 16)"`), box(24, 16, 8, 16));
  await assertDrawsAs(box(0, 0, 8, 8, `transform="skewX(45)"`), `<path d="M0 0h8l8 8H8z"/>`);
  await assertDrawsAs(box(12, 12, 8, 8, `transform="scale(2)" transform-origin="center"`), SQUARE);
  await assertDrawsAs(
    box(
      0,
      0,
      16,
      8,
      `style="transform: translateX(50%) rotate(.25turn); transform-box: fill-box; transform-origin: bottom left"`,
    ),
    box(8, 8, 8, 16),
  );
  await assertDrawsAs(box(0, 0, 8, 8, `transform="scale(0)"`), "");
});

Deno.test("a view box is fitted by preserveAspectRatio", async () => {
  const fitted = (aspect) => `${PAGE} viewBox="10 10 4 2" preserveAspectRatio="${aspect}"`;
  const left = box(10, 10, 3, 2);
  await assertDrawsAs(left, box(0, 8, 24, 16), fitted("xMidYMid"));
  await assertDrawsAs(left, box(0, 16, 24, 16), fitted("xMinYMax meet"));
  await assertDrawsAs(left, box(0, 0, 16, 32), fitted("xMaxYMin slice"));
  await assertDrawsAs(left, box(0, 0, 24, 32), fitted("none"));
});

Deno.test("the size comes from width and height, else the view box, else the drawing", async () => {
  for (
    const [attributes, size] of [
      [`width="1in" height="36pt"`, [96, 48]],
      [`width="100%" height="100%" viewBox="5 5 40 20"`, [40, 20]],
      [`height="60" viewBox="0 0 40 20"`, [120, 60]],
      [``, [24, 24]],
    ]
  ) {
    const { svg } = await load(svgOf(SQUARE, attributes));
    assertEquals([svg.width, svg.height], size);
  }
});

Deno.test("viewports clip unless overflow is visible", async () => {
  const nested = (more) => `<svg x="8" y="8" width="16" height="16" viewBox="0 0 1 1" ${more}>${box(0, 0, 9, 9)}</svg>`;
  await assertDrawsAs(nested(""), SQUARE);
  await assertDrawsAs(nested(`overflow="visible"`), box(8, 8, 24, 24));
  await assertDrawsAs(box(8, 8, 99, 99), SQUARE, `width="24" height="24"`);
});

Deno.test("use places its target, which inherits from it", async () => {
  await assertDrawsAs(
    `<defs fill="red">${box(0, 0, 8, 8, `id="a"`)}</defs><use xlink:href="#a" x="4" y="4" transform="scale(2)"/>`,
    SQUARE,
  );
  await assertDrawsAs(
    `<symbol id="s" viewBox="0 0 1 1">${box(0, 0, 5, 5)}</symbol><use href="#s" x="8" y="8" width="16" height="16"/>`,
    SQUARE,
  );
  await assertDrawsAs(
    `<defs>${box(8, 8, 16, 16, `id="a" fill="context-stroke" stroke="none"`)}</defs><use href="#a" stroke="red"/>`,
    box(8, 8, 16, 16, `fill="red"`),
  );
});

Deno.test("switch, display and visibility choose what shows", async () => {
  const all = box(0, 0, 32, 32);
  await assertDrawsAs(
    `<switch><g systemLanguage="fr">${all}</g><g systemLanguage="de, en-GB">${SQUARE}</g>${all}</switch>`,
    SQUARE,
  );
  await assertDrawsAs(`<g display="none"><g display="inline">${all}</g></g><unknown>${all}</unknown>`, "");
  await assertDrawsAs(`<g visibility="hidden">${all}<a visibility="visible">${SQUARE}</a></g>`, SQUARE);
});

Deno.test("the cascade ranks attributes, rules, style and !important", async () => {
  const target = (more) => `<g class="outer"><path/>${box(0, 0, 32, 32, `id="r" class="a b" ${more}`)}</g>`;
  for (
    const [sheet, more = ""] of [
      ["* { fill: lime }", `fill="red"`],
      ["#r { fill: lime } g rect.a.b { fill: red }"],
      [".b { fill: red } .a { fill: lime } rect { fill: red }"],
      ["#r { fill: red }", `style="fill: /* yes */ lime; fill-rule:"`],
      ["rect { fill: lime !important } #r { fill: red }", `style="fill: red"`],
      ["#r { fill: red !important }", `style="FILL: lime !important"`],
      ["svg > .outer > path + rect { fill: lime } svg > #r, #r ~ rect { fill: red }"],
      ["[class~=b][id^='R' i] { fill: lime } #r[class=b] { fill: red }"],
      ["rect:last-child:nth-child(2n):first-of-type:not(.c) { fill: lime } #r:hover, #r:only-child { fill: red }"],
      ["@media screen { rect { fill: lime } } @media print { rect { fill: red } }"],
      ["g { color: red; fill: currentColor } rect { color: lime }"],
      ["g { fill: lime } rect { fill: inherit }", `fill="red"`],
      [":root { --a: var(--b); --b: lime } rect { fill: var(--a, red) }"],
      ["g { fill: lime; --a: var(--a) } rect { fill: var(--a) }"],
      ["", `fill="var(--missing, rgb(0, 255, 0))"`],
    ]
  ) assertEquals(pixelAt(await drawSvg(`${target(more)}<style>${sheet}</style>`), 9, 9), LIME, sheet);
});

Deno.test("opacity, paint order and blending composite as in a browser", async () => {
  assertWithin(pixelAt(await drawSvg(`<g opacity="50%">${SQUARE}${SQUARE}</g>`), 9, 9)[3], 127.5, 1);
  const outlined = (order) => box(8, 8, 16, 16, `fill="lime" stroke="red" stroke-width="6" paint-order="${order}"`);
  assertEquals(pixelAt(await drawSvg(outlined("markers")), 9, 9), RED);
  assertEquals(pixelAt(await drawSvg(outlined("markers stroke")), 9, 9), LIME);
  const blended = (style) =>
    `${box(0, 0, 32, 32, `fill="yellow"`)}<g style="${style}">${
      box(8, 8, 9, 9, `fill="cyan" style="mix-blend-mode:multiply"`)
    }</g>`;
  assertEquals(pixelAt(await drawSvg(blended("")), 9, 9), LIME);
  assertEquals(pixelAt(await drawSvg(blended("isolation:isolate")), 9, 9), [0, 255, 255, 255]);
});

Deno.test("clip paths take units, transforms, rules and clips of their own", async () => {
  const clipped = (attributes, content, target = box(0, 0, 32, 32)) =>
    `<clipPath id="c" ${attributes}>${content}</clipPath><g clip-path="url('#c')">${target}</g>`;
  await assertDrawsAs(clipped("", box(8, 8, 16, 16, `fill="none" stroke="red" opacity="0"`)), SQUARE);
  await assertDrawsAs(
    clipped(`clipPathUnits="objectBoundingBox" transform="translate(8 8)"`, box(0, 0, .5, .5)),
    SQUARE,
  );
  await assertDrawsAs(clipped(`clip-rule="evenodd"`, `<path d="M8 0h16v24H8zM8 0h16v8H8z"/>`), SQUARE);
  await assertDrawsAs(
    `<clipPath id="d">${box(0, 0, 24, 24)}</clipPath>${clipped(`clip-path="url(#d)"`, box(8, 8, 24, 24))}`,
    SQUARE,
  );
  await assertDrawsAs(clipped("", box(0, 0, 9, 9, `display="none"`)), "");
});

/** Compares a page-filling rectangle, painted by the gradient `#g`, with Skia's. */
async function assertGradient(definitions, stops, makeGradient) {
  const context = createCanvas(32, 32).getContext("2d");
  const gradient = makeGradient(context);
  for (const stop of stops) gradient.addColorStop(...stop);
  context.fillStyle = gradient;
  context.fillRect(0, 0, 32, 32);
  assertAlike(await drawSvg(definitions + box(0, 0, 32, 32, `fill="url(#g)"`)), context.getImageData(0, 0, 32, 32), 4);
}

Deno.test("gradients match Skia, with units, focus and inheritance", async () => {
  const stops = `<stop stop-color="#c84"/><stop offset="100%" style="stop-color:currentColor" color="#48c"/>`;
  const colors = [[0, "#c84"], [1, "#48c"]];
  await assertGradient(
    `<linearGradient id="g" x1=".25" y2="50%">${stops}</linearGradient>`,
    colors,
    (context) => context.createLinearGradient(8, 0, 32, 16),
  );
  await assertGradient(
    `<radialGradient id="base" gradientUnits="userSpaceOnUse" gradientTransform="rotate(90)">${stops}</radialGradient>
     <linearGradient id="middle" href="#base" x2="99"/><linearGradient id="g" xlink:href="#middle" x2="20"/>`,
    colors,
    (context) => context.createLinearGradient(0, 0, 0, 20),
  );
  await assertGradient(
    `<radialGradient id="g" fx=".4" fr=".1">${stops}</radialGradient>`,
    colors,
    (context) => context.createRadialGradient(12.8, 16, 3.2, 16, 16, 16),
  );
});

Deno.test("gradient stops fade without premultiplying, and never run backwards", async () => {
  const picture = (stops) =>
    drawSvg(`<linearGradient id="g">${stops}</linearGradient>${box(.5, 0, 32, 32, `fill="url(#g)"`)}`);
  const faded = pixelAt(
    await picture(`<stop stop-color="red"/><stop offset="1" stop-color="blue" stop-opacity="0"/>`),
    16,
    9,
  );
  [127.5, 0, 127.5, 127.5].forEach((level, i) => assertWithin(faded[i], level, 2));
  const stepped = await picture(`<stop offset=".5" stop-color="red"/><stop offset=".1" stop-color="lime"/>`);
  assertEquals([pixelAt(stepped, 14, 9), pixelAt(stepped, 18, 9)], [RED, LIME]);
  assertEquals(paintedArea(await picture("")), 0);
});

Deno.test("a bounding-box gradient on a flat shape gives way to the fallback", async () => {
  const line = `<path d="M8 16h16" stroke="url(#g) black" stroke-width="16"/>`;
  await assertDrawsAs(`<linearGradient id="g"><stop stop-color="red"/></linearGradient>${line}`, SQUARE);
});

Deno.test("the group mirrors the document, and an id finds the original before its copies", async () => {
  const { svg } = await load(svgOf(`<use id="copy" href="#dot"/><g id="layer"><circle id="dot" r="2"/></g><defs/>`));
  assertEquals(svg.children.map(({ id }) => id), ["copy", "layer"]);
  assert(svg.find("dot") === svg.find("layer").children[0]);
});

Deno.test("a node turns about its own centre, and may leave a page that it kept to", async () => {
  const { svg } = await load(svgOf(box(0, 0, 8, 4, `id="bar" transform="translate(8 12) scale(2)"`)));
  const { definition, tracks: { transform, anchor } } = svg.find("bar");
  const turned = createNode(definition, { d: "M0 0h8v4H0z", fill: "black", transform, anchor, rotation: 90 });
  assertAlike(await pictureOf(group({ children: [turned] })), await drawSvg(box(12, 8, 8, 16)));
  assertEquals(svg.tracks.clip, group().tracks.clip);
});
