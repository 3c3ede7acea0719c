/**
 * What a text says holds for the exposure, even when a `children` function makes a new text at every instant. Each takes
 * its words from the node that stands in its place at the frame's time, if that is plainly the same text.
 */

import { same } from "../../support/same.ts";
import type { Node } from "../node.ts";
import { sceneInForce } from "../timeline/overrides.ts";
import type { Varying } from "../track.ts";

type List = readonly (Node | null)[];

/** In pixels. Labels that scroll by take one another's places in a list, and jump further than this as they do. */
const NEAR = 16;

export function holdingText(track: Varying<List>): Varying<List> {
  let latest: { frameTime: number; scene: object; list: List } | undefined;
  return (time, sample, frameTime = time) => {
    const list = track(time, sample);
    if (time === frameTime || !list.some((node) => node?.reach.text)) return list;
    const scene = sceneInForce();
    if (latest?.frameTime !== frameTime || latest.scene !== scene) {
      latest = { frameTime, scene, list: attempt(track, frameTime) };
    }
    return heldList(list, latest.list);
  };
}

/** The node may be hidden at the frame's time, and need not make sense then. */
function attempt(track: Varying<List>, time: number): List {
  try {
    return track(time, 0);
  } catch {
    return [];
  }
}

function heldList(list: List, atFrame: List): List {
  if (list.length !== atFrame.length) return list;
  const held = list.map((node, i) => node?.reach.text && atFrame[i] ? heldNode(node, atFrame[i]) : node);
  return held.every((node, i) => node === list[i]) ? list : held;
}

function heldNode(node: Node, atFrame: Node): Node {
  const { tracks } = node;
  const { tracks: theirs } = atFrame;
  const isNear = (key: string): boolean => {
    const [one, other] = [tracks[key], theirs[key]];
    return typeof one !== "number" || typeof other !== "number" || Math.abs(one - other) <= NEAR;
  };
  if (node === atFrame || node.definition !== atFrame.definition || node.id !== atFrame.id) return node;
  // A node that the timeline animates is known by its identity.
  if (!isNear("x") || !isNear("y") || sceneInForce().overrides.has(node)) return node;
  if ("glyphSet" in tracks) {
    const { text, children, glyphSet } = theirs;
    return same(tracks.text, text) ? node : node.withTracks({ text, children, glyphSet });
  }
  if ("text" in tracks) return same(tracks.text, theirs.text) ? node : node.withTracks({ text: theirs.text });
  if (!Array.isArray(tracks.children) || !Array.isArray(theirs.children)) return node;
  const children = heldList(tracks.children, theirs.children);
  return children === tracks.children ? node : node.withTracks({ children });
}
