/** All that the page shows, and a way to hear of changes to it. */

import type { Point } from "../../geometry/matrix.ts";
import type { JsonObject } from "../../import/document/format.ts";
import type { Params } from "../../options/params.ts";
import type { Facts, RenderStatus, Setting } from "../protocol.ts";
import type { Address } from "./edit/document.ts";
import type { History } from "./edit/history.ts";
import type { Quality } from "./quality.ts";

export type Tool = "select" | "polygon" | "freehand" | "rotate" | "scale" | "pivot" | "pan";

export interface Picture {
  readonly image: ImageData;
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
  ...{ params: {}, quality: {}, frame: 0, playing: false, loop: true, render: { state: "idle" } },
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
