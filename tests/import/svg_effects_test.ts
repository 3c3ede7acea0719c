import { assert, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { gzipSync } from "node:zlib";
import { Buffer } from "node:buffer";
import { group, parseSvg, renderFrames, scene, text } from "shutterline";
import { assertAlike, assertWithin, draw, EVERY_ENGINE, folderWith, pixelAt, runCli } from "../helpers.ts";
import { encode } from "../packages/fast_png.ts";
import { blockTables, sfnt } from "../text/fonts.ts";
import {
  assertDrawsAs,
  BLUE,
  box,
  CLEAR,
  drawSvg,
  LIME,
  load,
  paintedArea,
  pictureOf,
  RED,
  svgOf,
} from "./svg_helpers.ts";

const WHOLE = box(0, 0, 32, 32, 'fill="red"');
const uri = (type, content) => `data:${type};base64,${Buffer.from(content).toString("base64")}`;

Deno.test("SVG text is set as text() sets it, and can be found", async () => {
  const { svg, warnings } = await load(
    svgOf(`<text id="t" x="16" y="22" font-size="14" text-anchor="middle">A<tspan id="s">V</tspan></text>`),
  );
  assertEquals(warnings, []);
  const plain = text({ text: "AV", x: 16, y: 22, size: 14, align: "center", fill: "black" });
  assertAlike(await pictureOf(svg), await pictureOf(plain), 9);
  assert(svg.find("t") && svg.find("s"));
});

Deno.test("lists place and turn each character, and a textPath carries them along", async () => {
  const size = 'font-size="12"';
  await assertDrawsAs(
    `<text x="2 16" y="12" dy="0 6" rotate="0 90" ${size}>FG</text>`,
    `<text x="2" y="12" ${size}>F</text><text transform="translate(16 18) rotate(90)" ${size}>G</text>`,
  );
  await assertDrawsAs(
    `<path id="p" d="M10 2V30" fill="none"/><text ${size}><textPath href="#p" startOffset="3">FG</textPath></text>`,
    `<text transform="translate(10 5) rotate(90)" ${size}>FG</text>`,
  );
});

Deno.test("a missing family is named", async () => {
  const { warnings } = await load(svgOf(`<text y="20" font-family="Fancy Grotesk">a</text>`));
  assertStringIncludes(warnings[0], "Fancy Grotesk");
});

Deno.test("a foreignObject gives way to its fallback, or else shows its plain text", async () => {
  const object =
    `<foreignObject width="32" height="32"><div xmlns="http://www.w3.org/1999/xhtml" style="color: red; font-size: 30px"><p>l</p></div></foreignObject>`;
  await assertDrawsAs(`<switch>${object}${box(0, 0, 5, 5)}</switch>`, box(0, 0, 5, 5));
  assertEquals(pixelAt(await drawSvg(object), 16, 16), RED);
});

Deno.test("images come from data URIs and nowhere else", async () => {
  const png = Buffer.from(encode({ width: 1, height: 1, data: new Uint8Array(LIME) }));
  const shown = (href) => `<image x="4" y="4" width="16" height="8" href="${href}"/>`;
  await assertDrawsAs(shown(uri("image/png", png)), box(8, 4, 8, 8, 'fill="lime"'));
  await assertDrawsAs(shown(uri("image/svg+xml", svgOf(WHOLE, 'viewBox="0 0 32 32"'))), box(8, 4, 8, 8, 'fill="red"'));
  const { svg, warnings } = await load(svgOf(shown("art.svg")));
  assertEquals([paintedArea(await pictureOf(svg)), warnings.length], [0, 1]);
});

Deno.test("masks, patterns, markers and non-scaling strokes", async () => {
  await assertDrawsAs(
    `<mask id="m">${box(0, 0, 16, 32, 'fill="white" opacity="0.6"')}</mask><g mask="url(#m)">${WHOLE}</g>`,
    box(0, 0, 16, 32, 'fill="red" opacity="0.6"'),
  );
  const tiled = await drawSvg(
    `<pattern id="p" width="0.5" height="1">${box(0, 0, 6, 32, 'fill="blue"')}</pattern>${
      box(4, 0, 24, 32, 'fill="url(#p)"')
    }`,
  );
  assertEquals([6, 13, 18, 25].map((x) => pixelAt(tiled, x, 9)), [BLUE, CLEAR, BLUE, CLEAR]);
  const marker = `<marker id="m" refX="1" refY="1" orient="auto">${box(0, 0, 2, 2)}</marker>`;
  await assertDrawsAs(
    `${marker}<path d="M4 16A12 12 0 0 1 28 16V28" fill="none" stroke-width="2" style="marker: url(#m)"/>`,
    box(2, 14, 4, 4) + box(26, 14, 4, 4) + box(26, 26, 4, 4),
  );
  await assertDrawsAs(
    `<path d="M1 0V4" transform="scale(8)" stroke="red" stroke-width="2" vector-effect="non-scaling-stroke"/>`,
    box(7, 0, 2, 32, 'fill="red"'),
  );
});

const filtered = (primitives, more = 'color-interpolation-filters="sRGB"') =>
  `<filter id="f" filterUnits="userSpaceOnUse" x="0" y="0" width="32" height="32" ${more}>${primitives}</filter>` +
  box(8, 8, 8, 8, 'fill="red" filter="url(#f)"');

Deno.test("filter primitives follow their formulas in every engine", async () => {
  const cases = [
    ['<feOffset dx="10"/>', [20, 12, RED], [12, 12, CLEAR]],
    ['<feMorphology operator="dilate" radius="4"/>', [5, 5, RED], [2, 2, CLEAR]],
    ['<feFlood flood-color="blue"/><feComposite in2="SourceAlpha" operator="out"/>', [3, 3, BLUE], [12, 12, CLEAR]],
    ['<feFlood flood-color="blue"/><feBlend in2="SourceGraphic" mode="screen"/>', [12, 12, [255, 0, 255, 255]]],
    ['<feFlood flood-color="blue"/><feMerge><feMergeNode/><feMergeNode in="SourceGraphic"/></feMerge>', [3, 3, BLUE], [
      12,
      12,
      RED,
    ]],
    ['<feColorMatrix values="0 0 0 0 0 1 0 0 0 0 0 0 0 0 0 0 0 0 1 0"/>', [12, 12, LIME]],
    ['<feComponentTransfer><feFuncR type="table" tableValues="1 0.2"/></feComponentTransfer>', [12, 12, [
      51,
      0,
      0,
      255,
    ]]],
    ['<feDropShadow dx="12" dy="0" stdDeviation="0" flood-color="lime"/>', [24, 12, LIME], [12, 12, RED]],
    [
      '<feFlood flood-color="#f08000"/><feDisplacementMap in="SourceGraphic" scale="-20" xChannelSelector="R" yChannelSelector="G"/>',
      [21, 12, RED],
    ],
    // Two normal distributions, each within 3.5 and 4.5 of its mean.
    ['<feGaussianBlur stdDeviation="4"/>', [12, 12, [255, 0, 0, 255 * 0.6789 ** 2]]],
  ];
  for (const [primitives, ...expected] of cases) {
    const children = [await parseSvg(svgOf(filtered(primitives)))];
    for (const engine of EVERY_ENGINE) {
      const frame = await draw({ background: "transparent", children }, { dither: false, ...engine });
      for (const [x, y, color] of expected) {
        color.forEach((value, i) => assertWithin(pixelAt(frame, x, y)[i], value, 3, primitives));
      }
    }
  }
});

Deno.test("filters work in linear light unless told otherwise", async () => {
  const halved = '<feComponentTransfer><feFuncR type="linear" slope="0.5"/></feComponentTransfer>';
  assertWithin(pixelAt(await drawSvg(filtered(halved, "")), 12, 12)[0], 187.5, 1.5);
});

Deno.test("a primitive that is not drawn is named", async () => {
  assertStringIncludes((await load(svgOf(filtered("<feTile/>")))).warnings[0], "feTile");
});

Deno.test("cycles among masks, patterns and markers end, with a warning", async () => {
  for (
    const body of [
      `<mask id="a">${box(0, 0, 9, 9, 'fill="url(#b)"')}</mask><pattern id="b" width="1" height="1">${
        box(0, 0, 9, 9, 'mask="url(#a)"')
      }</pattern>${box(0, 0, 9, 9, 'mask="url(#a)"')}`,
      `<marker id="a"><path d="M0 0H1" marker-end="url(#a)"/></marker><path d="M0 0H9" marker-end="url(#a)"/>`,
    ]
  ) {
    const { svg, warnings } = await load(svgOf(body));
    await pictureOf(svg);
    assertStringIncludes(warnings[0], "cycle");
  }
});

Deno.test("a huge filter region costs only what is seen", async () => {
  const region = 'filterUnits="userSpaceOnUse" x="-1e9" y="-1e9" width="2e9" height="2e9"';
  const frame = await drawSvg(
    `<filter id="f" ${region}><feFlood flood-color="blue"/><feMorphology operator="dilate" radius="1e6"/></filter>${
      box(0, 0, 4, 4, 'filter="url(#f)"')
    }`,
  );
  assertEquals(pixelAt(frame, 20, 20), BLUE);
});

Deno.test("very many large filters are drawn coarsely, with a warning", async () => {
  const many = box(0, 0, 2000, 2000, 'filter="url(#f)"').repeat(40);
  const children = [await parseSvg(svgOf(`<filter id="f"><feOffset/></filter>${many}`, 'width="2000" height="2000"'))];
  const warnings = [];
  const stop = new AbortController();
  const onWarning = (message) => {
    warnings.push(message);
    stop.abort();
  };
  await assertRejects(() => draw({ width: 2000, height: 2000, children }, { onWarning, signal: stop.signal }));
  assertStringIncludes(warnings[0], "coarsely");
});

Deno.test("what expands past a limit is refused", async () => {
  await assertRejects(() => load(gzipSync(svgOf(" ".repeat(7e7)))), Error, "MB");
  const markers = Array.from(
    { length: 9 },
    (_, i) => `<marker id="m${i}"><path d="M0 0${"h1".repeat(30)}" marker-mid="url(#m${i + 1})"/></marker>`,
  );
  await assertRejects(
    () => load(svgOf(`${markers.join("")}<path d="M0 0h1h1" marker-mid="url(#m0)"/>`)),
    Error,
    "more than",
  );
  const masks = Array.from(
    { length: 12 },
    (_, i) => `<mask id="m${i}">${box(0, 0, 9, 9, `mask="url(#m${i + 1})"`).repeat(2)}</mask>`,
  );
  await assertRejects(() => load(svgOf(masks.join("") + box(0, 0, 9, 9, 'mask="url(#m0)"'))), Error, "more than");
  const png = Buffer.from(encode({ width: 1, height: 1, data: new Uint8Array(LIME) }));
  png.writeUInt32BE(16000, 16);
  png.writeUInt32BE(16000, 20);
  await assertRejects(() => load(svgOf(`<image href="${uri("image/png", png)}"/>`)), Error, "pixels");
});

Deno.test("parseSvg names itself in errors", async () => {
  await assertRejects(() => parseSvg("<svg><g></svg>"), Error, "parseSvg");
  await assertRejects(() => parseSvg(group()), Error, "parseSvg");
});

Deno.test("the command reads .svgz, and sets its text in a --font", async () => {
  using folder = folderWith({
    "a.svgz": gzipSync(svgOf(`<text y="20" font-family="Blocks">A</text>`)),
    "b.ttf": sfnt(blockTables()),
  });
  const without = await runCli(folder.path, "render", "a.svgz", "-o", "a.png", "--quiet");
  assertStringIncludes(without.stderr, "Blocks");
  assertEquals(await runCli(folder.path, "render", "a.svgz", "-o", "b.png", "--quiet", "--font", "b.ttf"), {
    code: 0,
    stdout: "",
    stderr: "",
  });
});

Deno.test("a filtered element that only moves is filtered once", async () => {
  const svg = await parseSvg(svgOf(filtered('<feTurbulence baseFrequency="0.1" numOctaves="2"/>')));
  const moving = scene({
    width: 64,
    height: 64,
    duration: 1,
    fps: 6,
    children: [group({ x: (t) => 21 * t, rotation: (t) => 9 * t, children: [svg] })],
  });
  // Each run of the graph starts from a plane of floats as large as the region.
  const Floats = Float32Array;
  const planesFor = async (frames) => {
    let count = 0;
    globalThis.Float32Array = new Proxy(Floats, {
      construct(_, args) {
        if (args[0] === 4 * 32 * 32) count++;
        return new Floats(...args);
      },
    });
    try {
      await Array.fromAsync(renderFrames(moving, { frames, workers: 1 }));
    } finally {
      globalThis.Float32Array = Floats;
    }
    return count;
  };
  const once = await planesFor(0);
  assert(once > 0);
  assert(await planesFor([0, 5]) <= once);
});
