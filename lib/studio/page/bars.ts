/** The header, the tool rail and the transport. */

import { hexOfLevels } from "../../color/color.ts";
import { ACTIONS, button } from "./actions.ts";
import { byId, h, styled } from "./dom.ts";
import { followDisk } from "./files.ts";
import { icon } from "./icons.ts";
import { imageOf } from "./picture_cache.ts";
import { seek } from "./playback.ts";
import { isUnsaved, lastFrame, state, watch } from "./state.ts";
import { currentView } from "./viewport.ts";

export function startBars(): void {
  startHeader();
  const tools = ["select", "polygon", "freehand", "rotate", "scale", "pivot", "pan"] as const;
  byId("tools").append(...tools.map((name) => button(ACTIONS[name], name, "tool")));
  startTransport();
}

function startHeader(): void {
  const { create, open, save, saveAs, undo, redo, help } = ACTIONS;
  const render = button(ACTIONS.render, undefined, "primary");
  const forEditor = h(
    "div",
    { className: "row editor-only" },
    button(save),
    button(saveAs),
    button(undo, "undo"),
    button(redo, "redo"),
  );
  byId("file-actions").append(button(create), button(open), forEditor, button(help), render);
  byId("disk").append(
    "The file has changed on disk.",
    button({ label: "Load it instead", run: () => followDisk(true) }),
  );
  watch(() => [state.file, isUnsaved(), state.history === undefined, state.changedOnDisk], () => {
    byId("name").textContent = state.file;
    byId("unsaved").hidden = !isUnsaved();
    byId("disk").hidden = !state.changedOnDisk;
    document.title = `${isUnsaved() ? "• " : ""}${state.file} – Shutterline`;
    document.body.classList.toggle("editing", state.history !== undefined);
  });
  watch(() => [state.render], () => {
    const job = state.render;
    render.textContent = job.state === "running"
      ? `Rendering ${Math.floor(100 * (job.progress?.fraction ?? 0))}%`
      : ACTIONS.render.label;
  });
}

function startTransport(): void {
  const play = button(ACTIONS.play, "play");
  const mute = button(ACTIONS.mute, "sound");
  const readout = (id: string): HTMLElement => h("span", { id, className: "quiet" });
  const frame = h("input", {
    id: "frame",
    type: "number",
    min: "0",
    onchange: () => {
      seek(Number(frame.value));
      return showTime();
    },
  });
  const [time, pixel, status, zoom] = ["time", "pixel", "status", "zoom"].map(readout);
  byId("transport").append(
    ...[
      button(ACTIONS.first, "first"),
      button(ACTIONS.back, "back"),
      play,
      button(ACTIONS.forward, "forward"),
      button(ACTIONS.last, "last"),
    ],
    ...[button(ACTIONS.loop, "loop"), button(ACTIONS.inPoint, "in"), button(ACTIONS.outPoint, "out")],
    ...[button(ACTIONS.clearPoints, "clear"), mute, h("label", { className: "row" }, "Frame", frame), time],
    ...[h("span", { className: "spring" }), pixel, status],
    ...[button(ACTIONS.zoomOut, "minus"), zoom, button(ACTIONS.zoomIn, "plus"), button(ACTIONS.fit)],
  );
  function showTime(): void {
    frame.value = `${state.frame}`;
    time.textContent = `of ${lastFrame()} · ${(state.frame / (state.facts?.fps ?? 1)).toFixed(2)} s`;
  }
  watch(() => [state.frame, state.facts], showTime);
  watch(() => [state.playing], () => play.replaceChildren(icon(state.playing ? "pause" : "play")));
  watch(() => [state.muted, state.facts?.hasSound], () => {
    mute.hidden = !state.facts?.hasSound;
    mute.replaceChildren(icon(state.muted ? "muted" : "sound"));
  });
  watch(() => [currentView().zoom], () => zoom.textContent = `${Math.round(100 * currentView().zoom)}%`);
  watch(() => [state.cursor, state.cursor && state.picture], () => pixel.replaceChildren(...pixelUnderCursor()));

  let shownAt: number[] = [];
  watch(() => [state.picture?.frame], () => shownAt = [...shownAt, performance.now()].slice(-31));
  watch(() => [state.playing], () => shownAt = []);
  watch(() => [state.picture, state.playing], () => {
    const rate = Math.round(1000 * (shownAt.length - 1) / (shownAt.at(-1)! - shownAt[0]));
    status.textContent = state.playing && shownAt.length > 3
      ? `${rate} fps`
      : state.picture?.full
      ? "Full quality"
      : "Draft";
  });
}

function pixelUnderCursor(): (Node | string)[] {
  const { cursor, picture, facts } = state;
  if (!cursor || !picture || !facts) return [];
  const [x, y] = cursor.map(Math.floor);
  const { width, height, data } = imageOf(picture);
  if (x < 0 || y < 0 || x >= facts.width || y >= facts.height) return [];
  const at = 4 * (Math.floor(y * height / facts.height) * width + Math.floor(x * width / facts.width));
  const color = hexOfLevels(data.subarray(at, data[at + 3] === 255 ? at + 3 : at + 4));
  return [styled(h("i"), { background: color }), `${x}, ${y} · ${color}`];
}
