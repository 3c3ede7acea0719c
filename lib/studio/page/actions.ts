/** Everything that has a button or a key. Buttons, shortcuts and the sheet that lists them all come from here. */

import { ask } from "./dialogs.ts";
import { h } from "./dom.ts";
import * as editing from "./editing.ts";
import { chooseFile, save, saveAs, startAnew } from "./files.ts";
import { icon, type IconName } from "./icons.ts";
import { seek, setPoint, togglePlaying } from "./playback.ts";
import { openRenderDialog } from "./render_dialog.ts";
import { lastFrame, state, type Tool, update, watch } from "./state.ts";
import { zoomTime } from "./time_axis.ts";
import { currentView, zoomBy } from "./viewport.ts";

export interface Action {
  readonly label: string;
  /** The first is the one that is shown. Ctrl stands for ⌘ too. */
  readonly keys?: readonly string[];
  readonly run: () => unknown;
  readonly enabled?: () => unknown;
  readonly pressed?: () => boolean;
}

const isEditing = (): unknown => state.history;
const hasSelection = (): unknown => state.selected;
const step = (frames: number) => (): void => seek(state.frame + frames);

function tool(name: Tool, label: string, key: string): Action {
  return {
    label,
    keys: [key],
    enabled: isEditing,
    pressed: () => state.tool === name,
    run: () => editing.chooseTool(name),
  };
}

function remove(): void {
  if (state.sketch.length > 0) editing.undo();
  else if (document.activeElement?.matches(".key")) editing.removeKey();
  else if (state.vertex !== undefined) editing.removeVertex();
  else editing.removePolygon();
}

export const ACTIONS = {
  play: { label: "Play or pause", keys: ["Space"], run: togglePlaying },
  back: { label: "Previous frame", keys: ["←"], run: step(-1) },
  forward: { label: "Next frame", keys: ["→"], run: step(1) },
  farBack: { label: "Ten frames back", keys: ["Shift+←"], run: step(-10) },
  farForward: { label: "Ten frames on", keys: ["Shift+→"], run: step(10) },
  first: { label: "First frame", keys: ["Home"], run: () => seek(0) },
  last: { label: "Last frame", keys: ["End"], run: () => seek(lastFrame()) },
  loop: { label: "Loop", keys: ["L"], pressed: () => state.loop, run: () => update({ loop: !state.loop }) },
  inPoint: {
    label: "Set the in point",
    keys: ["I"],
    enabled: () => state.facts,
    run: () => setPoint("in", state.frame),
  },
  outPoint: {
    label: "Set the out point",
    keys: ["O", "Shift+O"],
    enabled: () => state.facts,
    run: () => setPoint("out", state.frame),
  },
  clearPoints: {
    label: "Clear in and out",
    keys: ["X"],
    enabled: () => state.range,
    run: () => update({ range: undefined }),
  },
  mute: {
    label: "Mute",
    keys: ["M"],
    enabled: () => state.facts?.hasSound,
    pressed: () => state.muted,
    run: () => update({ muted: !state.muted }),
  },
  timeIn: { label: "Stretch the timeline", keys: ["Shift+Z"], run: () => zoomTime(2) },
  timeOut: { label: "Shrink the timeline", keys: ["Z"], enabled: () => state.span, run: () => zoomTime(0.5) },
  wholeTime: {
    label: "Whole timeline",
    keys: ["\\"],
    enabled: () => state.span,
    run: () => update({ span: undefined }),
  },
  zoomIn: { label: "Zoom in", keys: ["+", "="], run: () => zoomBy(Math.SQRT2) },
  zoomOut: { label: "Zoom out", keys: ["-"], run: () => zoomBy(Math.SQRT1_2) },
  fit: { label: "Fit", keys: ["0"], pressed: () => state.view === undefined, run: () => update({ view: undefined }) },
  actualSize: { label: "Actual size", keys: ["1"], run: () => zoomBy(1 / currentView().zoom) },
  create: { label: "New", run: startAnew },
  open: { label: "Open…", keys: ["Ctrl+O"], run: chooseFile },
  render: { label: "Render…", keys: ["Ctrl+Enter"], enabled: () => state.facts, run: openRenderDialog },
  help: { label: "Shortcuts", keys: ["?"], run: showShortcuts },

  save: { label: "Save", keys: ["Ctrl+S"], enabled: isEditing, run: save },
  saveAs: { label: "Save as…", keys: ["Ctrl+Shift+S"], enabled: isEditing, run: () => saveAs() },
  undo: {
    label: "Undo",
    keys: ["Ctrl+Z"],
    enabled: () => state.history?.past.length || state.sketch.length,
    run: editing.undo,
  },
  redo: {
    label: "Redo",
    keys: ["Ctrl+Shift+Z", "Ctrl+Y"],
    enabled: () => state.history?.future.length,
    run: editing.redo,
  },
  select: tool("select", "Select", "V"),
  polygon: tool("polygon", "Polygon", "P"),
  freehand: tool("freehand", "Freehand", "F"),
  rotate: tool("rotate", "Rotate", "R"),
  scale: tool("scale", "Scale", "S"),
  pivot: tool("pivot", "Pivot", "C"),
  pan: tool("pan", "Pan", "H"),
  finish: {
    label: "Finish the outline",
    keys: ["Enter"],
    enabled: () => state.sketch.length,
    run: () => editing.finishSketch(),
  },
  cancel: {
    label: "Cancel or deselect",
    keys: ["Escape"],
    run: () => isEditing() ? editing.cancel() : update({ node: undefined }),
  },
  remove: {
    label: "Delete the vertex, key or polygon",
    keys: ["Delete", "Backspace"],
    enabled: isEditing,
    run: remove,
  },
  addKey: {
    label: "Set key",
    keys: ["K"],
    enabled: () => state.selected && !editing.selectedKey(),
    run: () => editing.reshape(editing.selectedOutline()!),
  },
  removeKey: { label: "Delete key", enabled: editing.selectedKey, run: editing.removeKey },
  redraw: {
    label: "Redraw",
    keys: ["D"],
    enabled: hasSelection,
    pressed: () => state.redrawing,
    run: () => {
      update({ redrawing: !state.redrawing });
      return editing.chooseTool(state.redrawing ? "polygon" : "select");
    },
  },
  previousKey: { label: "Previous key", keys: [","], enabled: hasSelection, run: () => editing.goToKey(0) },
  nextKey: { label: "Next key", keys: ["."], enabled: hasSelection, run: () => editing.goToKey(1) },
  raise: { label: "Bring forward", keys: ["]"], enabled: hasSelection, run: () => editing.restack(1) },
  lower: { label: "Send backward", keys: ["["], enabled: hasSelection, run: () => editing.restack(-1) },
  removePolygon: { label: "Delete polygon", enabled: hasSelection, run: editing.removePolygon },
  onionSkins: {
    label: "Onion skins",
    keys: ["O"],
    enabled: isEditing,
    pressed: () => state.onionSkins,
    run: () => update({ onionSkins: !state.onionSkins }),
  },
} satisfies Record<string, Action>;

/** With an icon it has no text, unless `className` asks for some other look. */
export function button(
  { label, keys, run, enabled, pressed }: Action,
  name?: IconName,
  className = name ? "icon" : "",
): HTMLButtonElement {
  const props = { className, "title": keys ? `${label} (${keys[0]})` : label, "aria-label": label };
  const element = h("button", props, name && icon(name), className !== "icon" && label);
  element.onclick = (event) => {
    // After a click with the mouse, Space should play, and not press this again.
    if (event.detail > 0) element.blur();
    run();
  };
  if (enabled) watch(() => [Boolean(enabled())], () => element.disabled = !enabled());
  if (pressed) watch(() => [pressed()], () => element.setAttribute("aria-pressed", `${pressed()}`));
  return element;
}

function showShortcuts(): void {
  const rows = Object.values<Action>(ACTIONS).filter(({ keys }) => keys)
    .map(({ label, keys }) => h("div", {}, h("dt", {}, h("kbd", {}, keys![0])), h("dd", {}, label)));
  ask("Shortcuts", [h("dl", {}, ...rows), "On a key in the timeline, Alt+← and Alt+→ move it."], [], "Close");
}

const KEY_NAMES: Record<string, string> = { " ": "Space", "ArrowLeft": "←", "ArrowRight": "→" };

export function startShortcuts(): void {
  addEventListener("keydown", (event) => {
    const { key, shiftKey, altKey } = event;
    const target = event.target as HTMLElement;
    const control = event.ctrlKey || event.metaKey;
    const name = KEY_NAMES[key] ?? (key.length === 1 ? key.toUpperCase() : key);
    // Which signs need Shift depends on the keyboard.
    const chord = `${control ? "Ctrl+" : ""}${shiftKey && /^[A-Z←→]/.test(name) ? "Shift+" : ""}${name}`;
    // Where two have one key, the editor's is the later.
    const action = Object.values<Action>(ACTIONS).findLast(({ keys, enabled }) =>
      keys?.includes(chord) && (enabled?.() ?? !enabled)
    );
    if (!action || altKey || document.querySelector("dialog[open]")) return;
    const types = target.matches("select, input:not([type=checkbox], [type=color])");
    if (types && (!control || /[YZ]$/.test(chord) && target.matches("input"))) {
      return key === "Escape" ? target.blur() : undefined;
    }
    if (target.matches("button:not(.key, .layer), input, summary") && (chord === "Space" || chord === "Enter")) return;
    event.preventDefault();
    // What has been typed counts before it is saved or rendered.
    if (types) target.blur();
    action.run();
  });
}
