import { assert, assertEquals, assertThrows } from "@std/assert";
import { renderFrame } from "shutterline";
import { readDocument } from "../../lib/import/document/read.ts";
import { keyFramesOf, outlineOf } from "../../lib/studio/page/edit/document.ts";
import { begun, recorded, redone, undone } from "../../lib/studio/page/edit/history.ts";
import * as edit from "../../lib/studio/page/edit/operations.ts";
import { thinned } from "../../lib/studio/page/edit/outlines.ts";
import { commandFor, fullOptions } from "../../lib/studio/page/quality.ts";
import { assertAlike, assertWithin } from "../helpers.ts";

const TRIANGLE = [[0, 0], [20, 0], [0, 10]];
const KITE = [[5, 5], [25, 0], [30, 20], [0, 14]];
const CANVAS = { version: 1, width: 64, height: 64, duration: 2 };

const frozen = (
  value,
) => {
  Object.values(value).forEach((part) => typeof part === "object" && frozen(part));
  return Object.freeze(value);
};

const NESTED = frozen({
  ...CANVAS,
  children: [{
    ...{ type: "group", x: 20, y: { keyframes: [[0, 9], [1, 20]] }, scale: { keyframes: [[0, 1], [1, [1.5, 0.8]]] } },
    children: [{
      ...{ type: "polygon", rotation: 30, anchor: [4, 2], transform: [1, 0, 0.2, 1, 1, 0] },
      points: { keyframes: [[1, KITE, "back-out"], [0, TRIANGLE]], interpolation: "catmull-rom" },
    }],
  }],
});

Deno.test("handles lie where the renderer draws a nested, morphing polygon", async () => {
  const draw = async (document) =>
    renderFrame(await readDocument(document, "."), { frames: 11, shutter: 0, workers: 1 });
  assertAlike(
    await draw({ ...CANVAS, children: [{ type: "polygon", points: outlineOf(NESTED, [0, 0], 11) }] }),
    await draw(NESTED),
    0,
  );
});

Deno.test("an outline set in the scene's space is read back there, and other keys stay", () => {
  const changed = edit.setOutline(NESTED, [0, 0], 12, KITE);
  outlineOf(changed, [0, 0], 12).flat().forEach((value, i) => assertWithin(value, KITE.flat()[i], 0.01));
  assertEquals([keyFramesOf(changed, [0, 0]), outlineOf(changed, [0, 0], 30)], [
    [0, 12, 30],
    outlineOf(NESTED, [0, 0], 30),
  ]);
  assertThrows(() => edit.setOutline(NESTED, [0, 0], 0, KITE.slice(2)), Error, "three vertices");
});

Deno.test("a moved key keeps its ease and replaces one in its way, and the only key stays", () => {
  const moved = edit.moveKey(NESTED, [0, 0], 30, 0);
  assertEquals(moved.children[0].children[0].points, {
    keyframes: [[0, KITE, "back-out"]],
    interpolation: "catmull-rom",
  });
  assertThrows(() => edit.deleteKey(moved, [0, 0], 0), Error, "only key");
});

Deno.test("each new polygon has a bright colour of its own", () => {
  const fills = Array.from({ length: 100 }).reduce((document) => edit.addPolygon(document, TRIANGLE, 0), CANVAS)
    .children.map(({ fill }) => fill);
  assertEquals(new Set(fills).size, 100);
  assert(fills.every((fill) => fill.match(/\w\w/g).includes("ff")));
});

Deno.test("a thinned circle has few points, and none of the stroke is beyond the tolerance", () => {
  const kept = thinned(
    Array.from({ length: 721 }, (_, i) => [100 * Math.cos(i * Math.PI / 360), 100 * Math.sin(i * Math.PI / 360)]),
    1,
  );
  // A chord's middle is its farthest point from the arc.
  const sags = kept.map(([x, y], i) => 100 - Math.hypot(x + kept.at(i - 1)[0], y + kept.at(i - 1)[1]) / 2);
  assert(kept.length <= 32 && Math.max(...sags) <= 1, `${kept.length} points, ${Math.max(...sags)} off`);
});

Deno.test("a gesture is one step to undo, and a new edit ends what could be redone", () => {
  const dragged = [1, 2, 3].reduce((history, value) => recorded(history, value, "drag"), begun(0));
  assertEquals([undone(dragged).present, redone(undone(dragged)).present, undone(undone(dragged)).present], [0, 3, 0]);
  assertEquals(redone(recorded(undone(dragged), 9)).present, 9);
});

Deno.test("controls ask only for what differs from the scene, in a command that a shell reads as text", () => {
  assertEquals(fullOptions({ samples: 16, shutter: 360 }, { filter: "box" }), {});
  assertEquals(fullOptions({}, { antialias: false }), { spatial: 1, temporal: 64 });
  assertEquals(fullOptions({ shutter: 0 }, { blur: true }), { samples: 64, shutter: 180 });
  assertEquals(
    commandFor("-a.ts", { title: "it's $HOME" }, { output: "a.gif" }),
    `shutterline render ./-a.ts -o a.gif --param 'title=it'\\''s $HOME'`,
  );
});
