import { assert, assertEquals } from "@std/assert";
import * as s from "shutterline";
import { assertAlike, assertWithin, EVERY_ENGINE } from "../helpers.ts";
import { blocks } from "../text/fonts.ts";
import { picture, sidesOf } from "../text/helpers.ts";

const font = await blocks();
const box = (width, height, props) => s.rect({ width, height, ...props });
const middle = { x: 100, y: 50 };

Deno.test("a row places its children by gap, padding and align, centred on its origin", async () => {
  for (const [align, y] of [["start", 40], ["center", 50], ["end", 60]]) {
    const row = s.row({
      ...middle,
      gap: 10,
      padding: [5, 2],
      align,
      fill: "red",
      children: [box(20, 10), null, box(40, 30)],
    });
    const byHand = [box(80, 34, { ...middle, fill: "red" }), box(20, 10, { x: 75, y }), box(40, 30, { x: 115, y: 50 })];
    assertAlike(await picture(row), await picture(byHand));
  }
  assertEquals(sidesOf(s.column({ gap: 4, children: [box(20, 10), s.row({ children: [box(30, 6), box(30, 6)] })] })), [
    -30,
    -10,
    30,
    10,
  ]);
});

Deno.test("a child's own pose moves it and not its neighbours, but counts inside a group", async () => {
  const row = s.row({ ...middle, children: [box(20, 20, { y: 30, scale: 0.5 }), box(20, 20)] });
  assertAlike(await picture(row), await picture([box(10, 10, { x: 90, y: 80 }), box(20, 20, { x: 110, y: 50 })]));
  const pair = s.group({ children: [box(10, 10), box(10, 10, { x: 50, scale: 2 })] });
  assertEquals(sidesOf(s.row({ fill: "red", children: [pair] })), [-32.5, -10, 32.5, 10]);
});

Deno.test("text is measured by its lines", () => {
  for (const make of [s.text, s.letters, s.words]) {
    assertEquals(sidesOf(s.row({ fill: "red", children: [make({ text: "-\nAA", font, size: 100 })] })), [
      -60,
      -110,
      60,
      110,
    ]);
  }
});

Deno.test("a pill grows with its label under a timeline, and blurs alike in every engine", async () => {
  const label = s.text({ text: "AA", font, size: 20, opacity: 0 });
  const pill = s.row({ ...middle, padding: 5, fill: "white", children: [label] });
  const timeline = label.to({ size: 80 }, { duration: 0.1, ease: "linear" });
  const byHand = box((t) => 34 + 720 * t, (t) => 30 + 600 * t, middle);
  for (const options of EVERY_ENGINE) {
    const at = { time: 0.05, samples: undefined, ...options };
    assertAlike(await picture(pill, at, { timeline }), await picture(byHand, at), 1);
  }
});

Deno.test("rows that a function makes, or whose children change, are laid out at each instant", async () => {
  const children = (t) => [box(20 + 900 * t, 10), box(10, 10, { fill: "red" })];
  const expected = await picture(
    s.row({ ...middle, children: [box((t) => 20 + 900 * t, 10), box(10, 10, { fill: "red" })] }),
  );
  assertAlike(await picture(s.row({ ...middle, children })), expected);
  assertAlike(await picture(s.group({ children: (t) => [s.row({ ...middle, children: children(t) })] })), expected);
});

Deno.test("a size is read as often under two hundred rows as under two", async () => {
  const reads = async (depth) => {
    let count = 0;
    let node = box((t) => ++count && 10 + t, 10);
    for (let i = 0; i < depth; i++) node = s.row({ padding: 0.1, children: [node] });
    await picture(node);
    return count;
  };
  const shallow = await reads(2);
  assert(shallow > 0);
  assertWithin(await reads(200), shallow, shallow / 4);
});
