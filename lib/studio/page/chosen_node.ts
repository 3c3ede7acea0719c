/** The node that was clicked in the picture: finding it, following it through time, and its panel. */

import type { Point } from "../../geometry/matrix.ts";
import type { NodeQuery } from "../../scene/inspect.ts";
import type { FoundNode, NodeOrder } from "../protocol.ts";
import { choice, consult, subjectParts } from "./api.ts";
import { h } from "./dom.ts";
import { section } from "./fields.ts";
import { state, update, watch } from "./state.ts";

let latestPoint: Point | undefined;
let latestQuery = 0;
let isBusy = false;
let isOverdue = false;

/** A second click at the same point takes the next node behind. */
export function chooseNodeAt(point: Point, reach: number): void {
  const isAgain = latestPoint && Math.hypot(point[0] - latestPoint[0], point[1] - latestPoint[1]) <= reach;
  latestPoint = point;
  update({ playing: false });
  find({ point, reach, key: isAgain ? state.node?.key : undefined });
}

async function find(query: NodeQuery): Promise<void> {
  const own = ++latestQuery;
  const order: NodeOrder = { ...choice(), frame: state.frame, query };
  isBusy = true;
  // The picture says what is wrong with a scene.
  const { answer } = await consult<FoundNode | null>("node", order, new AbortController().signal)
    .catch(() => ({ answer: null }));
  if (own !== latestQuery) return;
  isBusy = false;
  if (query.point) update({ node: answer ?? undefined });
  else if (state.node) update({ node: answer ?? { ...state.node, isAbsent: true } });
  if (isOverdue) refresh();
}

function refresh(): void {
  isOverdue = isBusy;
  if (!isBusy && state.node && !state.playing) find({ key: state.node.key });
}

export function nodeSection(): HTMLElement {
  const element = section("Node", true);
  const [summary] = element.children;
  element.id = "node";
  watch(() => [...subjectParts(), state.frame, state.playing], refresh);
  watch(() => [state.node, state.playing, state.history === undefined], () => {
    element.hidden = state.history !== undefined;
    element.replaceChildren(summary, ...contentOf());
  });
  return element;
}

function contentOf(): HTMLElement[] {
  const { node, playing } = state;
  const note = (text: string): HTMLElement => h("p", { className: "quiet" }, text);
  if (!node) return [note("Click the picture to see what is there. Click again for what is behind it.")];
  const { name, type, place, values, holders, isAbsent } = node;
  const links = holders.map(({ key, name }) => h("button", { title: name, onclick: () => find({ key }) }, name));
  const rows = values.flatMap(({ name, text, varies }) => [
    h("dt", varies ? { className: "varies", title: "It changes with time" } : {}, name),
    h("dd", {}, text),
  ]);
  return [
    h("h2", {}, name, !name.startsWith(type) && h("small", { className: "quiet" }, type)),
    ...place ? [h("p", { id: "place" }, place)] : [],
    isAbsent ? note("It is not in this frame.") : playing ? note("Pause to see its values.") : h("dl", {}, ...rows),
    ...links.length > 0 ? [h("p", { className: "holders quiet" }, "In", ...links)] : [],
  ];
}
