/** The way down to the node in hand. A throw leaves it as it is, for the message. */

import { show } from "../../support/errors.ts";
import type { EmbedContent } from "../film/embed.ts";
import type { Node } from "../node.ts";

/** In place of an index among children. */
export const CLIP = -1;
export const MASK = -2;
export const TILE = -3;
/** What a sequence shows. Its number is subtracted, so that each has its own. */
export const CUT = -4;

export interface Step {
  readonly index: number;
  readonly node: Node;
  /** Once the walk has gone into an embedded scene: that scene's time at the frame. */
  ownTime?: number;
}

export function describePath(path: readonly Step[]): string {
  const places: string[] = [];
  let first = 0;
  path.forEach(({ node, ownTime }, i) => {
    if (ownTime === undefined) return;
    const { scene: { name }, part } = node.content as EmbedContent;
    const when = `at its own time ${+ownTime.toFixed(6)} s`;
    if (part !== undefined) places.push(`part ${name === undefined ? part : show(name)} ${when}`);
    else {
      const scene = name === undefined ? "its scene" : `scene ${show(name)}`;
      places.push(describeSteps(path.slice(first, i + 1)), `${scene} ${when}`);
    }
    first = i + 1;
  });
  if (first < path.length) places.push(describeSteps(path.slice(first)));
  return places.join(": ");
}

function describeSteps(path: readonly Step[]): string {
  const steps = path.map(({ index }) =>
    index >= 0 ? `children[${index}]` : ["clip", "mask", "pattern"][-1 - index] ?? "transition"
  );
  if (steps.length > 8) steps.splice(4, steps.length - 8, "…");
  return `${steps.join(".")} (${path.at(-1)!.node.label})`;
}
