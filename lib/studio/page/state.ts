/** All that the page shows, and a way to hear of changes to it. */

import type { Point } from "../../geometry/matrix.ts";
import type { JsonObject } from "../../import/document/format.ts";
import type { Params } from "../../options/params.ts";
import type { Facts, FoundNode, RenderStatus, Setting } from "../protocol.ts";
import type { Address } from "./edit/document.ts";
import type { History } from "./edit/history.ts";
import type { Quality } from "./quality.ts";

export type Tool = "select" | "polygon" | "freehand" | "rotate" | "scale" | "pivot" | "pan";

export type Frames = readonly [first: number, last: number];

export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly runs: Int32Array;
  readonly frame: number;
  readonly full: boolean;
}

/** The scene's point (0, 0) is at (x, y) of the stage. */
export interface View {
  readonly zoom: number;
  readonly x: number;
  readonly y: number;
}

export interface State {
  setting: Setting;
  file: string;
  /** Whether the file's name is still the stand-in for a new document. */
  untitled: boolean;
  /** Goes up when a file changes on disk. */
  revision: number;
  params: Params;
  /** What the user has changed of the scene's own. */
  quality: Partial<Quality>;
  facts?: Facts;
  picture?: Picture;
  error?: string;
  /** Why the document on disk cannot be read, while an earlier version of it is shown. */
  diskError?: string;
  frame: number;
  playing: boolean;
  loop: boolean;
  /** The in and out points: the first and last frame that are played. */
  range?: Frames;
  /** The frames that the timeline shows, if not all. */
  span?: Frames;
  muted: boolean;
  /** Of the preview, as a share of the scene's. Without one, drafts are as large as they have time to be. */
  size?: number;
  /** The node that was clicked, in a scene that is not being edited. `isAbsent` says that this frame lacks it. */
  node?: FoundNode & { readonly isAbsent?: boolean };
  /** Without one, the picture is fitted to the stage. */
  view?: View;
  /** In the scene's space. */
  cursor?: Point;
  render: RenderStatus;

  /** Only a document has one. */
  history?: History<JsonObject>;
  /** The document as it was last opened or saved, and the file's stamp then. */
  saved?: JsonObject;
  stamp: string | null;
  changedOnDisk: boolean;
  tool: Tool;
  selected?: Address;
  vertex?: number;
  pivot?: Point;
  /** The outline that is being drawn. */
  sketch: readonly Point[];
  /** Whether the sketch is for the selected polygon's key, rather than a new polygon. */
  redrawing: boolean;
  onionSkins: boolean;
}

export const state: Readonly<State> = {
  ...{ setting: { id: "", folder: "", outputFolder: "", file: null }, file: "", untitled: false, revision: 0 },
  ...{ params: {}, quality: {}, frame: 0, playing: false, loop: true, muted: false, render: { state: "idle" } },
  ...{ stamp: null, changedOnDisk: false, tool: "select", sketch: [], redrawing: false, onionSkins: true },
};

const watchers: (() => void)[] = [];
let due = false;

export function update(patch: Partial<State>): void {
  Object.assign(state, patch);
  if (due) return;
  due = true;
  queueMicrotask(() => {
    due = false;
    for (const watcher of watchers) watcher();
  });
}

/** Runs `react` after each update that changes any of what `read` lists. */
export function watch(read: () => readonly unknown[], react: () => void): void {
  let seen: readonly unknown[] | undefined;
  watchers.push(() => {
    const values = read();
    if (seen?.length === values.length && values.every((value, i) => Object.is(value, seen![i]))) return;
    seen = values;
    react();
  });
}

export function currentDocument(): JsonObject | undefined {
  return state.history?.present;
}

export function isUnsaved(): boolean {
  return currentDocument() !== state.saved;
}

/** A document without a duration has room after its last key, for more. */
export function lastFrame(): number {
  const { facts, history } = state;
  if (facts === undefined) return state.frame;
  const step = 2 * Math.ceil(facts.fps);
  return facts.fixed || !history ? facts.frames - 1 : step * Math.ceil((facts.frames + facts.fps) / step);
}

/** The in and out points, within a scene that may have become shorter. */
export function playedFrames(): Frames {
  const end = (state.facts?.frames ?? 1) - 1;
  const [first, last] = state.range ?? [0, end];
  return first > end ? [0, end] : [first, Math.min(last, end)];
}

/** The frame that playing reaches in so many steps. */
export function frameAfter(frame: number, steps: number): number {
  const [first, last] = playedFrames();
  if (steps === 0) return frame;
  return first + ((frame < first || frame > last ? -1 : frame - first) + steps) % (last - first + 1);
}
