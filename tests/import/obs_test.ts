import { assertEquals } from "@std/assert";
import * as s from "shutterline";
import { formatObs } from "../../lib/import/obs/text.ts";
import { loadScene, saveScene } from "../../lib/import/data_scenes.ts";
import { assertAlike, assertWithin, folderWith, forAll, pixelAt, uniform } from "../helpers.ts";
import * as fc from "../packages/fast_check.ts";
import { assertFails, frameOf, OBS, utf16 } from "./document_helpers.ts";

async function load(text) {
  using folder = folderWith({ "a.obs": text });
  return await loadScene(folder.file("a.obs"));
}

async function saved(scene) {
  using folder = folderWith();
  await saveScene(scene, folder.file("a.obs"));
  return Deno.readTextFileSync(folder.file("a.obs"));
}

const canvas = (props) => s.scene({ width: 600, height: 400, ...props });
const TRIANGLE = [[0, 0], [40, 0], [0, 40]];

Deno.test("an .obs file has pixel centres at whole numbers, sRGB averaging and a centred shutter", async () => {
  const scene = await load(OBS);
  assertEquals([scene.width, scene.height, scene.fps, scene.frameCount], [600, 400, 30, 6]);
  const still = await s.renderFrame(scene, { workers: 1, spatial: 4, pattern: "grid" });
  assertEquals([49, 50, 51].map((x) => pixelAt(still, x, 30)[1]), [200, 100, 0]);
  assertEquals(pixelAt(still, 18, 30), [255, 255, 255, 255]);
  // In the file's frame 4 the edge sweeps from 170.5 to 270.5.
  const moving = await s.renderFrame(scene, { workers: 1, frames: 3, temporal: 20 });
  for (const [x, level] of [[170, 255], [195, 191], [220, 128], [271, 0]]) {
    assertWithin(pixelAt(moving, x, 200)[0], level, 1);
  }
});

Deno.test("encoding, spacing, case, serial numbers and the order of keys change nothing", async () => {
  const lines = OBS.trimEnd().split("\n");
  const variants = [
    `\ufeff${OBS}`,
    utf16(OBS),
    OBS.replaceAll("\n", "\r\n"),
    `\n${OBS.replaceAll("\n", " \n\n\t")}`,
    OBS.replaceAll(" ", "   ").replaceAll(":", " :").toUpperCase(),
    OBS.replace(/([:,]) /g, "$1").toLowerCase(),
    OBS.replace(/(Vertex|Object Number:) \d/g, "$1 7"),
    [...lines.slice(0, 14), ...lines.slice(18), ...lines.slice(14, 18)].join("\n"),
  ];
  for (const variant of variants) assertEquals(await saved(await load(variant)), OBS);
});

Deno.test("wrong counts, truncation and bad values name the line", async () => {
  const cases = [
    ["", "line 1: the file ends here"],
    [OBS.replace("Objects: 2", "Objects: 3"), "line 22: the file ends here; expected object 3 of the 3 that line 1"],
    [OBS.replace("Objects: 2", "Objects: 1"), "line 11: expected the end of the file", "count on line 1 is 1"],
    [OBS.replace("Vertices: 4", "Vertices: 4000000000"), "line 11: expected vertex 5 of the 4000000000 that line 4"],
    [OBS.replace("Vertices: 4", "Vertices: 3"), "line 10: expected object 2", "the vertex count on line 4 is 3"],
    [OBS.replace("Keyframes: 1", "Keyframes: 2"), "line 11: expected keyframe 2 of the 2 that line 5"],
    [OBS.replace("Keyframes: 2", "Keyframes: 1"), "line 19: ", "the keyframe count on line 14 is 1"],
    [OBS.replace("Keyframes: 1", "Keyframes: 0"), "line 5: count is 0"],
    [OBS.slice(0, -8), "line 22: expected vertex 3"],
    [OBS.replace("Frame 6", "Frame 2"), "line 19: two keyframes are for frame 2", "line 15"],
    [OBS.replace("Frame 6", "Frame 6.5"), "line 19: frame is 6.5"],
    [OBS.replace("g: 200", "g: 256"), "line 3: green is 256"],
    [OBS.replace("20.5", "20,5"), "line 16: expected vertex 1"],
    [OBS.replace("20.5", "0x10"), 'line 16: x is "0x10"'],
  ];
  for (const [text, ...parts] of cases) await assertFails(() => load(text), "a.obs: ", ...parts);
});

Deno.test(".obs files round-trip digit for digit, directly and through .json", async () => {
  const point = fc.tuple(uniform(-50, 650), fc.oneof(fc.integer(), uniform(-1e-7, 1e-7)));
  const object = fc.integer({ min: 0, max: 6 }).chain((count) =>
    fc.record({
      color: fc.tuple(fc.nat(255), fc.nat(255), fc.nat(255)),
      keys: fc.uniqueArray(
        fc.record({ frame: fc.nat(9000), points: fc.array(point, { minLength: count, maxLength: count }) }),
        {
          minLength: 1,
          maxLength: 4,
          selector: ({ frame }) => frame,
        },
      ).map((keys) => keys.sort((a, b) => a.frame - b.frame)),
    })
  );
  using folder = folderWith();
  await forAll(40, fc.array(object, { maxLength: 3 }), async (objects) => {
    const text = formatObs(objects);
    const scene = await load(text);
    assertEquals(await saved(scene), text);
    await saveScene(scene, folder.file("a.json"));
    assertEquals(await saved(await loadScene(folder.file("a.json"))), text);
  });
});

Deno.test("groups, poses and a duration are worked into the vertices", async () => {
  const points = s.keyframes([[0.1, TRIANGLE], [0.5, [[0, 0], [90, 9], [9, 70]]]]);
  const moving = s.polygon({ points, fill: "tomato", rotation: 20, anchor: [5, 9], transform: [1, 0, 0.5, 1, 3, 4] });
  const group = s.group({ x: s.keyframes([[0, 50], [0.3, 300]]), y: 99, scale: [2, 1.5], children: [moving] });
  const scene = canvas({ duration: 1, children: [s.polygon({ points: TRIANGLE, stroke: "none" }), false, group] });
  const loaded = await load(await saved(scene));
  assertEquals(loaded.frameCount, 30);
  for (const time of [0.05, 0.2, 0.4, 0.9]) {
    assertAlike(await frameOf(loaded, time, { samples: 1 }), await frameOf(scene, time, { samples: 1 }));
  }
});

Deno.test("what an .obs file cannot hold is refused by its path", async () => {
  const holding = (props) => ({ children: [s.group({ children: [s.polygon({ points: TRIANGLE, ...props })] })] });
  const keyed = (key, options) => holding({ points: s.keyframes([[0, TRIANGLE], key], options) });
  const cases = [
    [{ width: 640 }, "width is 640"],
    [{ fps: 24 }, "fps is 24"],
    [{ background: "white" }, "background is"],
    [{ render: { shutter: 90 } }, "render.shutter is 90"],
    [{ children: () => [] }, "children is"],
    [{ children: [s.circle({ radius: 1 })] }, "children[0] is of the type circle"],
    [{ children: [s.letters({ text: "a" })] }, "children[0] is of the type letters"],
    [{ ...keyed([1, TRIANGLE]), duration: 0.5 }, "duration is shorter"],
    [holding({ stroke: "red" }), 'children[0].children[0].stroke is "red"'],
    [holding({ fill: "#f008" }), ".fill is not an opaque colour"],
    [holding({ fillRule: "nonzero" }), ".fillRule is"],
    [holding({ x: (t) => t }), ".x is a function"],
    [holding({ rotation: s.keyframes([[0, 0], [1, 9]]) }), ".rotation is keyframed"],
    [keyed([1, TRIANGLE, "ease"]), '.points.keyframes[1] is eased by "ease"'],
    [keyed([0.05, TRIANGLE]), ".points.keyframes[1] is at 0.05 s"],
    [keyed([1, [...TRIANGLE, [9, 9]]]), ".points.keyframes[1] is a change from 3 vertices to 4"],
    [keyed([1, TRIANGLE], { interpolation: "monotone" }), ".points.interpolation is"],
    [keyed([1, TRIANGLE], { loop: "repeat" }), ".points.loop is"],
  ];
  for (const [props, part] of cases) await assertFails(() => saved(canvas(props)), "a.obs: ", part);
});
