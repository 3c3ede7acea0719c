import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { join, toFileUrl } from "@std/path";
import { group, keyframes, letters, measureText, scene, text } from "shutterline";
import { linearGradient } from "../../lib/scene/nodes/gradients.ts";
import {
  assertAlike,
  assertWithin,
  coveredArea,
  draw,
  ENGINES,
  folderWith,
  outcomeOf,
  pixelAt,
  ROOT,
  runTask,
  sceneFile,
} from "../helpers.ts";
import { createCanvas, GlobalFonts } from "../packages/skia.ts";
import { blocks, interFile } from "./fonts.ts";

const font = await blocks();
const NODES = JSON.stringify(toFileUrl(join(ROOT, "mod.ts")));

const picture = (node, options = {}) =>
  draw({ width: 200, height: 100, children: [node] }, { averaging: "srgb", samples: 16, ...options });

Deno.test("the default face agrees with Skia in width and area, in each script and weight", async () => {
  const samples = {
    latin: "AVTo&gé",
    "latin-ext": "Łőşžę",
    vietnamese: "ệỡẫự",
    greek: "Ωμέγα",
    "greek-ext": "ἄῷἧ",
    cyrillic: "Жизнь",
    "cyrillic-ext": "ѢӘҗ",
  };
  // Skia hints and thickens small glyphs, so it draws ten times larger.
  const context = createCanvas(2000, 1000).getContext("2d");
  for (const [subset, sample] of Object.entries(samples)) {
    for (const weight of [400, 700]) {
      GlobalFonts.registerFromPath(interFile(subset, weight), `test-${subset}-${weight}`);
      Object.assign(context, { font: `400px test-${subset}-${weight}`, fillStyle: "black" });
      context.fillRect(0, 0, 2000, 1000);
      context.fillStyle = "white";
      context.fillText(sample, 40, 600);
      const area = coveredArea(context.getImageData(0, 0, 2000, 1000)) / 100;
      const props = { text: sample, size: 40, weight };
      assertWithin(coveredArea(await picture(text({ ...props, x: 4, y: 60 }))), area, area / 100, `${sample}'s area`);
      assertWithin(measureText(props).width, context.measureText(sample).width / 10, 0.25, `${sample}'s width`);
    }
  }
});

Deno.test("text moves smoothly by fractions of a pixel", async () => {
  for (const shift of [0, 0.125, 0.25, 0.5, 0.875]) {
    const node = text({ text: "A", font, size: 20, x: 10 + shift, y: 24 + shift });
    const image = await draw({ children: [node] }, { averaging: "srgb", spatial: 64, temporal: 1, pattern: "grid" });
    assertWithin(pixelAt(image, 11, 18)[0], 255 * (1 - shift), 1, "the left edge");
    assertWithin(pixelAt(image, 15, 24)[0], 255 * shift, 1, "the baseline");
  }
});

Deno.test("a right-to-left line starts on the right", async () => {
  const image = await picture(text({ text: "א ב", font, size: 100, y: 80 }));
  // Only the second letter is tall enough to reach this row.
  assertEquals([pixelAt(image, 20, 45)[0], pixelAt(image, 85, 45)[0], pixelAt(image, 85, 55)[0]], [255, 0, 255]);
});

Deno.test("an animated property draws as its value at that time", async () => {
  const from = { text: "fi AV", size: 10, weight: 400, maxWidth: 20, lineHeight: 1, letterSpacing: 1, font };
  const to = { text: "Bold", size: 50, weight: 800, maxWidth: 180, lineHeight: 2, letterSpacing: 5, font: [] };
  const moving = Object.fromEntries(Object.keys(from).map((key) => [key, keyframes([[0, from[key]], [1, to[key]]])]));
  const halfway = { ...from, size: 30, weight: 600, maxWidth: 100, lineHeight: 1.5, letterSpacing: 3 };
  for (const [time, still] of [[0.5, halfway], [1, to]]) {
    const at = (props) => picture(text({ y: 40, ...props }), { time, shutter: 0 });
    assertAlike(await at(moving), await at(still));
  }
  assertEquals(coveredArea(await picture(text({ text: "A", x: 50, y: 50, size: -40 }))), 0);
});

Deno.test("text that changes within an exposure is alike in both engines", async () => {
  const node = text({ text: (t) => Math.round(900 * t), size: (t) => 40 + 600 * t, x: (t) => 900 * t, y: 70 });
  const [fast, reference] = await Promise.all(ENGINES.map((engine) => picture(node, { engine })));
  assert(coveredArea(fast) > 100);
  assertAlike(fast, reference);
});

Deno.test("letters draws the same picture as text", async () => {
  const still = { text: "Wavy é\nΩ Ж->", x: 100, y: 40, size: 32, align: "center", rotation: 5, fill: "gold" };
  const moving = { ...still, size: (t) => 32 + 200 * t, letterSpacing: (t) => 300 * t, opacity: 0.5 };
  // The second font has no "fi" ligature, so there come to be more glyphs than children.
  const growing = { text: "Afi", y: 60, font: (t) => t > 0 ? [] : font };
  const shaded = { ...still, fill: linearGradient({ from: [-60, 0], to: [60, 30], stops: [[0, "red"], [1, "cyan"]] }) };
  const stroked = { ...still, stroke: "teal", strokeWidth: 1, letterSpacing: 3 };
  for (const props of [still, moving, growing, shaded, stroked]) {
    assertAlike(await picture(letters(props)), await picture(text(props)), 1);
  }
});

Deno.test("letters has a child for each visible glyph, placed by x and y and pivoting at its centre", async () => {
  const glyphs = letters({ text: "A fi\nV", font, size: 100 }).children;
  const places = glyphs.map(({ tracks: { x, y, anchor } }) => [x, y, ...anchor].map((value) => +value.toFixed(6)));
  assertEquals(places, [[0, 0, 30, -35], [85, 0, 20, -37.5], [0, 120, 30, -30]]);

  // A block turned half round its centre covers the same pixels.
  const [, second] = glyphs;
  const turned = new second.constructor(
    second.definition,
    undefined,
    { ...second.tracks, rotation: 180 },
    second.reach,
  );
  const [before, after] = await Promise.all(
    [second, turned].map((node) => picture(group({ y: 80, children: [node] }))),
  );
  assertWithin(coveredArea(before), 30 * 75, 0.01, "the area");
  assertAlike(after, before);
});

Deno.test("keyframes of letters count towards the scene's length", () => {
  const props = { text: "A", size: keyframes([[0, 10], [2, 20]]) };
  assertEquals(scene({ children: [letters(props)] }).duration, scene({ children: [text(props)] }).duration);
  assert(scene({ children: [letters(props)] }).duration >= 2);
});

Deno.test("a missing glyph is a box and one warning; invisible characters are neither", async () => {
  for (const make of [text, letters]) {
    const warnings = [];
    const onWarning = (message) => warnings.push(message);
    const invisible = "\ufeff\u200b\u200d\u200e\u2060\ufe0f\u00ad\0";
    const image = await picture(make({ text: `漢${invisible}漢`, size: 100, y: 80 }), { onWarning });
    assertEquals(warnings, ['no font has "漢" (U+6F22), so a box is drawn; add a font that has it to "font"']);
    assertWithin(coveredArea(image), 2 * (44 * 72 - 34 * 62), 0.01, "the area");
  }
});

Deno.test("mistakes name the node and the property", async () => {
  assertThrows(() => text({}), Error, "text: text is missing");
  assertThrows(() => text({ text: "a", align: "centre" }), Error, 'did you mean "center"?');
  assertThrows(() => letters({ text: "a", id: "title", fil: "red" }), Error, 'letters "title": unknown property "fil"');
  assertThrows(() => letters({ text: () => "a" }), Error, "letters: text must be constant");
  await assertRejects(() => picture(text({ text: () => undefined })), Error, "text is undefined at t =");
});

Deno.test("the render task draws text in workers and warns once", async () => {
  const children = `children: [text({ text: (t) => "Жé漢" + t, size: 12, y: 20 })], duration: 0.1`;
  using folder = folderWith({ "title.ts": sceneFile(children, `import { text } from ${NODES};`) });
  const { code, stderr } = await runTask(folder.path, "render", "title.ts", "-o", "%d.png", "--workers", "2", "-q");
  assertEquals([code, stderr.match(/U\+6F22/g)?.length], [0, 1], stderr);
  assert(folder.list().includes("2.png"));
});

Deno.test("fontkit and each part of the default face are loaded only when needed", async () => {
  using folder = folderWith({
    "probe.ts": `
      import { createRequire } from "node:module";
      import { letters } from ${NODES};
      const files = [], { readFileSync } = Deno;
      Deno.readFileSync = (path) => (files.push(...String(path).match(/inter-.*woff/) ?? []), readFileSync(path));
      const loaded = () => Object.keys(createRequire(import.meta.url).cache).some((path) => path.includes("fontkit"));
      const before = loaded();
      letters({ text: "Ab Ω", weight: "bold" });
      console.log(JSON.stringify([before, loaded(), files]));`,
  });
  const args = ["run", "--allow-read", "--config", join(ROOT, "deno.json"), folder.file("probe.ts")];
  const { stdout, stderr } = await outcomeOf(
    new Deno.Command(Deno.execPath(), { args, stdout: "piped", stderr: "piped" }).spawn(),
  );
  const expected = [false, true, ["inter-latin-700-normal.woff", "inter-greek-700-normal.woff"]];
  assertEquals(stdout.trim(), JSON.stringify(expected), stderr);
});
