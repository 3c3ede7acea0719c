import { assertEquals, assertMatch, assertRejects, assertStringIncludes } from "@std/assert";
import { renderFrame } from "shutterline";
import { ShutterlineError } from "../../lib/support/errors.ts";
import { loadSvg } from "../../lib/import/svg/load.ts";
import { assertWithin, folderWith, pixelAt, runTask } from "../helpers.ts";
import { BLUE, box, CLEAR, LIME, load, NAMESPACES, paintedArea, pictureOf, RED, svgOf } from "./svg_helpers.ts";

const ILLUSTRATOR = `<?xml version="1.0" encoding="iso-8859-1"?>
<!-- Generator: Adobe Illustrator -->
<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "http://www.w3.org/Graphics/SVG/1.1/DTD/svg11.dtd" [
  <!ENTITY ns_svg "http://www.w3.org/2000/svg">
  <!ENTITY ns_ai "http://ns.adobe.com/AdobeIllustrator/10.0/">
  <!-- it's a comment ]> -->
  <!ENTITY hue "blue"> <!ENTITY st1 "font-family:'Myriad';fill:&hue;;">
  <!ENTITY corner '<rect x="24" width="8" height="8" style="&st1;"/>'>
]>
<svg version="1.1" xmlns="&ns_svg;" xmlns:i="&ns_ai;" xmlns:xlink="http://www.w3.org/1999/xlink" x="0px" y="0px"
  viewBox="0 0 32 32" style="enable-background:new 0 0 32 32;" xml:space="preserve">
<style type="text/css"><![CDATA[ .st0{clip-path:url(#SVGID_2_);fill:#FF0000;} ]]></style>
<switch>
  <foreignObject requiredExtensions="&ns_ai;" width="1" height="1"><i:pgfRef xlink:href="#pgf"/></foreignObject>
  <g i:extraneous="self" id="Ebene_ü">
    <defs><rect id="SVGID_1_" width="16" height="32"/></defs>
    <clipPath id="SVGID_2_"><use xlink:href="#SVGID_1_" style="overflow:visible;"/></clipPath>
    <rect class="st0" width="32" height="32"/>&corner;
  </g>
</switch>
<i:pgf id="pgf"><![CDATA[ &hue; <<< ]]></i:pgf>
</svg>`.replaceAll("\n", "\r\n");

const INKSCAPE = `<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<svg width="8.4666667mm" height="8.4666667mm" viewBox="0 0 8 8" ${NAMESPACES}
  xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"
  xmlns:sodipodi="http://sodipodi.sourceforge.net/DTD/sodipodi-0.dtd">
  <sodipodi:namedview pagecolor="#ffffff"><inkscape:page width="8" height="8"/></sodipodi:namedview>
  <defs>
    <linearGradient id="swatch" inkscape:swatch="solid"><stop style="stop-color:#0000ff;stop-opacity:1;" offset="0"/></linearGradient>
    <linearGradient xlink:href="#swatch" id="placed" x1="0" x2="1" gradientUnits="userSpaceOnUse"/>
  </defs>
  <g inkscape:groupmode="layer" id="Ebene_ü" transform="translate(-10,-20)">
    <path style="fill:#ff0000;stroke:none;marker:none;-inkscape-stroke:none;paint-order:markers fill stroke" d="m 10,20 h 4 v 8 h -4 z"/>
    <rect style="fill:url(#placed);stroke-dasharray:none" x="16" y="20" width="2" height="2" ry="0"/>
  </g>
  <g inkscape:groupmode="layer" style="display:none"><rect width="8" height="8"/></g>
</svg>`;

const FIGMA = `<svg width="32" height="32" viewBox="0 0 32 32" fill="none" xmlns="http://www.w3.org/2000/svg">
<g id="Ebene_&#252;" clip-path="url(#clip0_1_2)">
<path d="M0 0H16V40H0V0Z" fill="#FF0000" style="fill:#FF0000;fill:color(display-p3 1.0000 0.0000 0.0000);fill-opacity:1;"/>
<rect x="24" width="8" height="8" fill="var(--fill-0, #0000FF)"/>
</g>
<defs><clipPath id="clip0_1_2"><rect width="32" height="32" fill="white"/></clipPath></defs>
</svg>`;

const latin1 = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));
const wide = (text, bytes, bigEndian) =>
  Uint8Array.from([...text].flatMap((character) => {
    const unit = Array.from({ length: bytes }, (_, i) => character.charCodeAt(0) >> 8 * i & 255);
    return bigEndian ? unit.reverse() : unit;
  }));

Deno.test("files open as editors save them, in any encoding", async () => {
  const files = [
    latin1(ILLUSTRATOR),
    INKSCAPE,
    FIGMA,
    `\ufeff${INKSCAPE}`,
    INKSCAPE.replace("UTF-8", "UTF-16"),
    FIGMA.replace(/ xmlns="[^"]*"/, ""),
    ...[false, true].flatMap((
      big,
    ) => [wide(`\ufeff${ILLUSTRATOR}`, 2, big), wide(FIGMA, 2, big), wide(`\ufeff${INKSCAPE}`, 4, big)]),
  ];
  for (const file of files) {
    const { svg, warnings } = await load(file);
    const picture = await pictureOf(svg);
    assertEquals(warnings, []);
    assertEquals(svg.find("Ebene_ü").type, "group");
    assertEquals([pixelAt(picture, 8, 16), pixelAt(picture, 28, 4), pixelAt(picture, 24, 20)], [RED, BLUE, CLEAR]);
  }
});

Deno.test("all that is not drawn is named in one warning", async () => {
  const { svg, warnings } = await load(svgOf(`
    <filter id="f"><feTile/></filter><rect width="1" height="1" filter="url(#f)"/>
    <path d="M0 0h8v8H0z" fill="lime"><set/></path>`));
  assertEquals(warnings, ["art.svg: not drawn: animation, feTile"]);
  assertEquals(pixelAt(await pictureOf(svg), 4, 4), LIME);
});

Deno.test("malformed values are skipped and placed, and a path is drawn up to its fault", async () => {
  const { svg, warnings } = await load(svgOf(`<g fill="lime">
  <path d="M0 0h8v8H0zL#" fill="limme" transform="rotate(1 2)"/>
<polygon points="8 8 16 8 16 16 8 16 x"/></g>`));
  assertEquals(warnings.length, 1);
  for (
    const part of [
      `invalid fill "limme" (line 2, column 3)`,
      "invalid transform",
      "path data",
      "points (line 3, column 1)",
    ]
  ) {
    assertStringIncludes(warnings[0], part);
  }
  const picture = await pictureOf(svg);
  assertEquals([paintedArea(picture), pixelAt(picture, 4, 4)], [128, LIME]);
});

Deno.test("reference cycles are dropped with a warning, and the rest is drawn", async () => {
  const square = (more = "") => box(0, 0, 8, 8, more);
  for (
    const document of [
      svgOf(`<use id="a" href="#a"/>${square()}`),
      svgOf(`<use href="#b"/><g id="a"><g id="b">${square()}<use href="#a" x="8"/></g></g>`),
      svgOf(`<use id="a" href="#b"/><use id="b" href="#a"/>${square()}`),
      svgOf(`<clipPath id="a">${square(`clip-path="url(#a)"`)}</clipPath>${box(0, 0, 32, 32, `clip-path="url(#a)"`)}`),
      svgOf(
        `<linearGradient id="a" href="#b"/><linearGradient id="b" href="#a"><stop/></linearGradient>${
          square(`fill="url(#a)"`)
        }`,
      ),
      `<!DOCTYPE svg [<!ENTITY a '&b;${square()}'><!ENTITY b "&a;">]>${svgOf("&a;")}`,
    ]
  ) {
    const { svg, warnings } = await load(document);
    assertMatch(warnings.join("\n"), /^art.svg: ignored: a reference cycle through [^\n]*$/);
    assertEquals(paintedArea(await pictureOf(svg)), 64);
  }
});

Deno.test("other files are never read", async () => {
  const red = box(0, 0, 32, 32, `id="r" fill="red"`);
  using folder = folderWith({ "other.svg": svgOf(red), "part.xml": red, "sheet.css": "rect { fill: red }" });
  const { svg, warnings } = await load(`<?xml-stylesheet href="${folder.file("sheet.css")}"?>
    <!DOCTYPE svg [<!ENTITY part SYSTEM "${folder.file("part.xml")}">]>
    ${
    svgOf(`<style>@import "${folder.file("sheet.css")}";</style>${box(0, 0, 8, 8, `fill="lime"`)}
    &part;<use href="${folder.file("other.svg")}#r"/>`)
  }`);
  assertMatch(warnings[0], /external style sheets.*the external entity &part;.*another file/);
  const picture = await pictureOf(svg);
  assertEquals([paintedArea(picture), pixelAt(picture, 4, 4)], [64, LIME]);
});

function assertRefused(content, message) {
  return assertRejects(() => load(content), ShutterlineError, message);
}

Deno.test("a file that is not SVG is refused with its name, line and column", async () => {
  await assertRefused(
    "<svg>\n  <g>\n </svg>",
    "art.svg: line 3, column 2: malformed XML: Missing end tag for element g",
  );
  await assertRefused("<svg><!-- 😀😀 -->\r&nbsp;</svg>", "art.svg: line 2, column 1: malformed XML");
  await assertRefused(
    `<!DOCTYPE svg [\n<!ENTITY a "1\n2\n3">]>\n<svg>&a;<g x=1/></svg>`,
    "art.svg: line 5, column 14:",
  );
  await assertRefused("", "art.svg: line 1, column 1: malformed XML");
  await assertRefused("<html/>", "the root is <html>");
  await assertRefused(latin1("<svg>\n<!-- é --></svg>"), "art.svg: line 2, column 6: the text is not valid UTF-8");
  await assertRefused(`<?xml version="1.0" encoding="klingon"?><svg/>`, `unknown encoding "klingon"`);
  await assertRefused(new Uint8Array([0x1f, 0x8b, 8]), "damaged or cut short");
  await assertRejects(() => loadSvg("missing.svg"), ShutterlineError, "cannot read missing.svg: no such file");
});

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join("");
const nested = (levels, inner) => "<g>".repeat(levels) + inner + "</g>".repeat(levels);

Deno.test("a document past 64 MB is refused, as a file or through entities", async () => {
  using folder = folderWith({ "big.svg": "" });
  Deno.truncateSync(folder.file("big.svg"), 64 * 2 ** 20 + 1);
  await assertRejects(() => loadSvg(folder.file("big.svg")), ShutterlineError, "big.svg: it is larger than 64 MB");
  const doubling = (seed, count) =>
    `<!DOCTYPE svg [<!ENTITY e0 "${seed}">${times(count, (i) => `<!ENTITY e${i + 1} "&e${i};&e${i};">`)}]>`;
  await assertRefused(doubling("ha", 99) + svgOf("<g id='&e99;'/>"), "64 MB once its entities are expanded");
  await assertRefused(doubling("<g/>", 20) + svgOf("&e20;"), "more than a million nodes");
  assertEquals((await load(doubling("", 99) + svgOf("&e99;"))).svg.children, []);
});

Deno.test("256 levels are drawn and more are refused, however they come about", async () => {
  assertEquals(paintedArea(await pictureOf((await load(svgOf(nested(254, box(0, 0, 8, 8))))).svg)), 64);
  const chain = (make) => times(2000, (i) => make(`n${i}`, `n${i + 1}`));
  for (
    const document of [
      svgOf(nested(255, "<g/>")),
      svgOf(nested(100_000, "")),
      svgOf(`<g id="a">${nested(200, "")}</g>${nested(200, `<use href="#a"/>`)}`),
      svgOf(chain((id, next) => `<use id="${id}" href="#${next}"/>`)),
      svgOf(`<g clip-path="url(#n0)"/>${chain((id, next) => `<clipPath id="${id}" clip-path="url(#${next})"/>`)}`),
      svgOf(`<path fill="url(#n0)"/>${chain((id, next) => `<linearGradient id="${id}" href="#${next}"/>`)}`),
      svgOf(`<style>${"@media all{/*}*/".repeat(9999)}</style>`),
      svgOf(`<style>${":not(".repeat(9999)}</style>`),
      `<!DOCTYPE svg [${chain((id, next) => `<!ENTITY ${id} "&${next};">`)}]>${svgOf("&n0;")}`,
    ]
  ) await assertRefused(document, "more than 256 levels deep");
});

Deno.test("use and clip paths that multiply past a million nodes are refused", async () => {
  const uses = times(60, (i) => `<g id="n${i}">${`<use href="#n${i + 1}"/>`.repeat(2)}</g>`);
  await assertRefused(svgOf(`<defs>${uses}</defs><use href="#n0"/>`), "more than a million nodes");
  const clips = times(60, (i) => `<clipPath id="n${i}">${`<path clip-path="url(#n${i + 1})"/>`.repeat(2)}</clipPath>`);
  await assertRefused(svgOf(`${clips}<g clip-path="url(#n0)"/>`), "more than a million nodes");
});

Deno.test("a selector that cannot match does not backtrack", async () => {
  const { svg } = await load(
    svgOf(`<style>a ${"g ".repeat(40)} rect { fill: red }</style>${nested(99, box(0, 0, 8, 8, `fill="lime"`))}`),
  );
  assertEquals(pixelAt(await pictureOf(svg), 4, 4), LIME);
});

Deno.test("an .svg file is a transparent scene of its own size, to the nearest pixel", async () => {
  using folder = folderWith({
    "a #1.SVG": svgOf(box(0, 0, 1, 1, `fill="red"`), `width="19.8" height="9.9" viewBox="0 0 2 1"`),
  });
  const picture = await renderFrame(folder.file("a #1.SVG"), { workers: 1 });
  assertEquals([picture.width, picture.height, pixelAt(picture, 9, 9), pixelAt(picture, 10, 0)], [20, 10, RED, CLEAR]);
  assertWithin(paintedArea(picture), 100, 0.01);
});

Deno.test("the render task draws one frame of an SVG, warns once, and names a bad file once", async () => {
  using folder = folderWith({ "art.svg": svgOf(`<set/>${box(0, 0, 8, 8)}`), "bad.svg": "<svg>" });
  const good = await runTask(folder.path, "render", "art.svg", "-o", "out/%d.png", "--workers", "2");
  assertEquals([good.code, folder.list("out")], [0, [".shutterline-resume.jsonl", "0.png", "frames.list"]]);
  assertEquals(good.stderr.match(/warning.*/g), ["warning: art.svg: not drawn: animation"]);
  const bad = await runTask(folder.path, "render", "bad.svg");
  assertEquals([bad.code, bad.stderr], [
    1,
    "error: bad.svg: line 1, column 6: malformed XML: Missing end tag for element svg\n",
  ]);
});
