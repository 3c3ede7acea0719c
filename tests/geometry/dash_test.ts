import { assert, assertEquals, assertThrows } from "@std/assert";
import { ShutterlineError } from "../../lib/support/errors.ts";
import { assertWithin } from "../helpers.ts";
import { columnsOf, cornerCounts, filledArea, stroked, windingOf } from "./outlines.ts";

const LINE = "M0 0H100";
const SQUARE = "M0 0H40V40H0Z";
const piecesOf = (pen, d = LINE) => columnsOf(stroked(d, pen));

Deno.test("dashes follow the pattern from its offset, afresh on each subpath", () => {
  assertEquals(piecesOf({ dash: [30, 10] }), [[0, 30], [40, 70], [80, 100]]);
  assertEquals(piecesOf({ dash: [30, 10], dashOffset: 405 }), [[0, 25], [35, 65], [75, 100]]);
  assertEquals(piecesOf({ dash: [30, 10], dashOffset: -15 }), [[0, 5], [15, 45], [55, 85], [95, 100]]);
  assertEquals(piecesOf({ dash: [30, 10] }, "M0 0H35M50 0H85"), [[0, 30], [50, 80]]);
});

Deno.test("an odd pattern is repeated, and one with no length is solid", () => {
  assertEquals(piecesOf({ dash: [30, 10, 20] }), [[0, 30], [40, 60], [90, 100]]);
  for (const dash of [[0], [0, 0], [-1, 0]]) assertEquals(piecesOf({ dash }), [[0, 100]]);
});

Deno.test("a dash that only touches an end of the path leaves no cap", () => {
  assertEquals(piecesOf({ dash: [100, 100], dashOffset: 100, cap: "round" }), []);
  assertEquals(piecesOf({ dash: [0.1, 0.2], cap: "square" }, "M0 0H.9").length, 3);
});

Deno.test("dashes of no length are caps that face along the path", () => {
  assertEquals(piecesOf({ dash: [0, 25] }), []);
  assertEquals(piecesOf({ dash: [0, 25], cap: "square" }), [[-5, 5], [20, 30], [45, 55], [70, 80]]);
  assertWithin(filledArea(stroked(LINE, { dash: [0, 25], cap: "round" })), 100 * Math.PI, 1e-6);
  assertEquals(piecesOf({ dash: [0, 99], cap: "square" }, "M0 0L30 40"), [[-7, 7]]);
});

Deno.test("a subpath of no length shows when the pattern starts on a dash", () => {
  const counts = [0, 3, 5, 7].map((dashOffset) => piecesOf({ dash: [5, 5], dashOffset, cap: "round" }, "M1 1Z").length);
  assertEquals(counts, [1, 1, 0, 0]);
});

Deno.test("a dash across the start of a closed contour is joined there", () => {
  const outline = stroked(SQUARE, { dash: [20, 20], dashOffset: 10 });
  assertEquals(cornerCounts(outline), [6, 6, 6, 6]);
  assertWithin(filledArea(outline), 800, 1e-6);
  assertEquals(stroked(SQUARE, { dash: [500, 1] }), stroked(SQUARE));
});

Deno.test("a dash that ends on a corner does not go round it", () => {
  assertEquals(cornerCounts(stroked(SQUARE, { dash: [40, 40] })), [4, 4]);
  assertEquals(cornerCounts(stroked(SQUARE, { dash: [40, 40], dashOffset: 40 })), [4, 4]);
});

Deno.test("dashes and trims go by arc length on curves", () => {
  assertEquals(piecesOf({ dash: [30, 10] }, "M0 0C0 0 0 0 100 0"), [[0, 30], [40, 70], [80, 100]]);
  const area = filledArea(stroked("M0 0C100 100 0 100 100 0", { width: 2, trim: [0.1, 0.35] }));
  assertWithin(area, 2 * 0.25 * 100 * (2 * Math.SQRT2 - 1), 0.05);
});

Deno.test("trim runs over all subpaths, is clamped and may be given backwards", () => {
  assertEquals(piecesOf({ trim: [0.25, 0.75] }, "M0 0H20M40 0H100M0 9H20"), [[45, 95]]);
  assertEquals(piecesOf({ trim: [0.1, 0.5] }, "M0 0H20M40 0H120"), [[10, 20], [40, 70]]);
  assertEquals(piecesOf({ trim: [0.5, -2] }), [[0, 50]]);
  assertEquals(stroked(SQUARE, { trim: [-0.1, 1.1] }), stroked(SQUARE));
});

Deno.test("an empty trim draws nothing, and neither does a subpath that the trim only touches", () => {
  for (const trim of [[0, 0], [0.4, 0.4], [1, 3]]) assertEquals(stroked(`${LINE}M5 5Z`, { trim, cap: "round" }), []);
  assertEquals(piecesOf({ trim: [0, 0.5], cap: "square" }, "M0 0H20M40 0H60"), [[-5, 25]]);
});

Deno.test("a trimmed closed contour is open, unless all of it is kept", () => {
  assertEquals(windingOf(stroked(SQUARE, { trim: [0, 0.999] }))(-3, -3), 0);
  assertEquals(cornerCounts(stroked(`${SQUARE}M0 99h160`, { trim: [0, 0.5] })), [4, 4]);
});

Deno.test("trimming leaves dashes where they are", () => {
  assertEquals(piecesOf({ dash: [30, 10], trim: [0.45, 0.9] }), [[45, 70], [80, 90]]);
  assertEquals(piecesOf({ dash: [0, 25], cap: "square", trim: [0.2, 0.6] }), [[20, 30], [45, 55]]);
});

Deno.test("over a million dashes are refused, counting all subpaths", () => {
  for (const [d, dash] of [[LINE, [1e-300]], [LINE.repeat(3), [1e-4, 1e-4]]]) {
    const { message } = assertThrows(() => stroked(d, { dash }), ShutterlineError);
    assert(message.startsWith("dash [") && message.includes("over a million pieces"), message);
  }
});
