import { assert, assertEquals } from "@std/assert";
import { packRuns, unpackRuns } from "../../lib/studio/runs.ts";
import { forAll } from "../helpers.ts";
import * as fc from "../packages/fast_check.ts";

Deno.test("runs give back their pixels, and are never more than two words longer", () =>
  forAll(200, fc.array(fc.tuple(fc.integer({ min: -2, max: 2 }), fc.integer({ min: 1, max: 7 }))), (stretches) => {
    const pixels = Int32Array.from(stretches.flatMap(([pixel, count]) => Array(count).fill(pixel)));
    const runs = packRuns(pixels);
    const back = new Int32Array(pixels.length);
    unpackRuns(runs, back);
    assertEquals(back, pixels);
    assert(runs.length <= pixels.length + 2);
  }));
