/**
 * A `children` function builds new nodes for every sample. Drawn as they come, each would sweep its pixels for one
 * sample alone. So the nodes in one place of the lists are zipped into a single node whose tracks differ by sample.
 */

import { lowestBit, withoutLowestBit } from "../../support/bits.ts";
import { same } from "../../support/same.ts";
import { Node } from "../node.ts";
import type { ChildList } from "../nodes/group.ts";
import { standIn } from "../timeline/overrides.ts";
import { read } from "../track.ts";
import type { Run } from "./runs.ts";

/** The nodes that stand at `index` of the lists: one for each type found there, with the samples that have it. */
export function zipSlot(lists: readonly Run<ChildList>[], index: number): Run<Node>[] {
  const byType: Run<Node>[][] = [];
  for (const { samples, value: list } of lists) {
    const node = list[index] && standIn(list[index]);
    if (!node) continue;
    const alike = byType.find(([first]) => canZip(first.value, node));
    if (alike) alike.push({ samples, value: node });
    else byType.push([{ samples, value: node }]);
  }
  return byType.map(zip);
}

function canZip({ definition, tracks }: Node, other: Node): boolean {
  return definition === other.definition && definition.constants.every((key) => tracks[key] === other.tracks[key]);
}

function zip(runs: Run<Node>[]): Run<Node> {
  const first = runs[0].value;
  const samples = runs.reduce((all, run) => all | run.samples, 0);
  if (runs.every((run) => run.value === first)) return { samples, value: first };

  const tracks = { ...first.tracks };
  for (const key in tracks) {
    if (runs.every((run) => same(run.value.tracks[key], tracks[key]))) continue;
    const bySample: unknown[] = new Array(32);
    for (const run of runs) {
      for (let rest = run.samples; rest !== 0; rest = withoutLowestBit(rest)) {
        bySample[lowestBit(rest)] = run.value.tracks[key];
      }
    }
    tracks[key] = (time: number, sample: number, frameTime?: number) => read(bySample[sample], time, sample, frameTime);
  }
  return { samples, value: new Node(first.definition, first.id, tracks, first.reach, first.given, true) };
}
