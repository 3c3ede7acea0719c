/** Applies the editor's operations to the open document, at the playhead. */

import type { Point } from "../../geometry/matrix.ts";
import type { JsonObject } from "../../import/document/format.ts";
import { type Address, fpsOf, type Key, keyAt, keyFramesOf, nodeAt, outlineOf, polygonsOf } from "./edit/document.ts";
import { type History, recorded, redone, undone } from "./edit/history.ts";
import { addPolygon, deleteKey, deletePolygon, reorder, setOutline } from "./edit/operations.ts";
import { complain, toast } from "./notices.ts";
import { seek } from "./playback.ts";
import { currentDocument, state, type Tool, update } from "./state.ts";

/** Changes with the same `gesture` make one step to undo. Returns whether the change was allowed. */
export function edit(change: (document: JsonObject) => JsonObject, gesture?: unknown): boolean {
  try {
    const changed = change(currentDocument()!);
    if (changed !== currentDocument()) update({ history: recorded(state.history!, changed, gesture), playing: false });
    return true;
  } catch (error) {
    complain(error);
    return false;
  }
}

export function editSelected(
  change: (document: JsonObject, address: Address, frame: number) => JsonObject,
  gesture?: unknown,
): boolean {
  return state.selected !== undefined && edit((document) => change(document, state.selected!, state.frame), gesture);
}

export function reshape(outline: readonly Point[], gesture?: unknown): boolean {
  return editSelected((document, address, frame) => setOutline(document, address, frame, outline), gesture);
}

export function select(selected: Address | undefined): void {
  update({ vertex: undefined });
  if (String(selected) !== String(state.selected)) update({ selected, pivot: undefined, redrawing: false });
}

export function selectedPolygon(): JsonObject | undefined {
  return state.selected && nodeAt(currentDocument()!, state.selected);
}

export function selectedOutline(): Point[] | undefined {
  return state.selected && outlineOf(currentDocument()!, state.selected, state.frame);
}

export function selectedKey(): Key | undefined {
  return state.selected && keyAt(selectedPolygon()!, state.frame, fpsOf(currentDocument()!));
}

/** The frames of the selected polygon's keys on either side of the playhead. */
export function neighbouringKeys(): [before: number | undefined, after: number | undefined] {
  const frames = state.selected ? keyFramesOf(currentDocument()!, state.selected) : [];
  return [frames.findLast((frame) => frame < state.frame), frames.find((frame) => frame > state.frame)];
}

export function goToKey(side: 0 | 1): void {
  seek(neighbouringKeys()[side] ?? state.frame);
}

/** Puts another version of the document in place, in which the selection may mean something else. */
export function adopt(history: History<JsonObject>): void {
  const polygonsIn = (document: JsonObject | undefined): string => JSON.stringify(document && polygonsOf(document));
  if (polygonsIn(history.present) !== polygonsIn(currentDocument())) select(undefined);
  update({ history, vertex: undefined });
}

export function undo(): void {
  if (state.sketch.length > 0) update({ sketch: state.sketch.slice(0, -1) });
  else adopt(undone(state.history!));
}

export function redo(): void {
  adopt(redone(state.history!));
}

export function chooseTool(tool: Tool): void {
  update({ tool, sketch: [], redrawing: state.redrawing && (tool === "polygon" || tool === "freehand") });
}

export function finishSketch(outline: readonly Point[] = state.sketch): void {
  if (outline.length < 3) return toast("A polygon needs at least three vertices");
  if (state.redrawing) reshape(outline);
  else if (edit((document) => addPolygon(document, outline, state.frame))) {
    select(polygonsOf(currentDocument()!).at(-1));
  }
  update({ vertex: undefined });
  chooseTool("select");
}

export function cancel(): void {
  if (state.sketch.length > 0 || state.tool !== "select") chooseTool(state.sketch.length > 0 ? state.tool : "select");
  else select(state.vertex === undefined ? undefined : state.selected);
}

export function removeVertex(): void {
  if (reshape(selectedOutline()!.toSpliced(state.vertex!, 1))) update({ vertex: undefined });
}

export function removeKey(): void {
  if (selectedKey()) editSelected(deleteKey);
}

export function removePolygon(): void {
  if (editSelected(deletePolygon)) select(undefined);
}

export function restack(steps: number): void {
  editSelected((old, from) => {
    const { document, address } = reorder(old, from, steps);
    update({ selected: address });
    return document;
  });
}
