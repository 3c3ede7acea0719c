/** The editor's timeline: a lane of keys for each polygon. */

import type { JsonObject } from "../../import/document/format.ts";
import { ACTIONS, button } from "./actions.ts";
import { byId, drag, h, styled } from "./dom.ts";
import { type Address, keyFramesOf, nodeAt, polygonsOf } from "./edit/document.ts";
import { moveKey } from "./edit/operations.ts";
import { edit, select } from "./editing.ts";
import { seek } from "./playback.ts";
import { currentDocument, lastFrame, state, watch } from "./state.ts";
import { frameUnder, percent, placeOf, scrub, shownFrames, stretch } from "./time_axis.ts";

const shareOf = (frame: number): string => percent(placeOf(frame));

export function startTimeline(): void {
  const { raise, lower, removePolygon } = ACTIONS;
  byId("layer-actions").append(button(raise, "up"), button(lower, "down"), button(removePolygon, "bin"));
  watch(() => [currentDocument(), state.selected, ...shownFrames()], drawLanes);
  watch(() => [currentDocument(), state.selected, ...shownFrames(), state.frame], () => {
    for (const key of byId("layers").querySelectorAll<HTMLElement>(".chosen .key")) {
      key.ariaPressed = `${key.dataset.frame === `${state.frame}`}`;
    }
  });
}

function drawLanes(): void {
  const layers = byId("layers");
  const document = currentDocument();
  const focused = layers.querySelector(":focus");
  // The front polygon is at the top, as in any stack of layers.
  layers.replaceChildren(...document ? polygonsOf(document).map((address) => laneOf(document, address)).reverse() : []);
  const same = focused?.matches(".key") ? `.key[data-frame="${state.frame}"]` : ".layer";
  if (focused) layers.querySelector<HTMLElement>(`.chosen ${same}`)?.focus();
  layers.querySelector(".chosen")?.scrollIntoView({ block: "nearest" });
}

function laneOf(document: JsonObject, address: Address): HTMLElement {
  const { id, fill = "white" } = nodeAt(document, address)!;
  const backgroundColor = typeof fill === "string" ? fill : "gray";
  const name = typeof id === "string" ? id : `Polygon ${address.map((index) => index + 1).join(".")}`;
  const frames = keyFramesOf(document, address).filter((frame) => frame >= 0 && frame <= lastFrame());
  const span = styled(h("div", { className: "span" }), {
    backgroundColor,
    ...stretch(frames[0], frames.at(-1)!),
  });
  const shown = frames.filter((frame) => placeOf(frame) >= 0 && placeOf(frame) <= 1);
  const onpointerdown = (event: PointerEvent): void => {
    select(address);
    scrub(event);
  };
  return h(
    "div",
    { className: `lane ${String(address) === String(state.selected) ? "chosen" : ""}` },
    h(
      "button",
      { className: "layer", title: name, onclick: () => select(address) },
      styled(h("i"), { backgroundColor }),
      name,
    ),
    h("div", { className: "track", onpointerdown }, span, ...shown.map((frame) => keyOf(address, frame, name))),
  );
}

function keyOf(address: Address, frame: number, name: string): HTMLElement {
  const key = h("button", {
    "className": "key",
    "aria-label": `${name}, key at frame ${frame}`,
    "data-frame": `${frame}`,
  });
  const choose = (): void => {
    key.focus();
    select(address);
    seek(frame);
  };
  // Each move starts from the document as it was, so that passing over another key does not swallow it.
  const mover = (): (to: number) => void => {
    const before = currentDocument()!;
    const gesture = Symbol("key");
    return (to) => void (edit(() => moveKey(before, address, frame, to), gesture) && seek(to));
  };
  key.onclick = (event) => event.detail === 0 && choose();
  key.onpointerdown = (press) => {
    press.stopPropagation();
    press.preventDefault();
    choose();
    const move = mover();
    drag((event) =>
      frameUnder(event) !== state.frame && Math.abs(event.clientX - press.clientX) > 2 && move(frameUnder(event))
    );
  };
  key.onkeydown = (event) => {
    const to = frame + ({ ArrowLeft: -1, ArrowRight: 1 }[event.key] ?? NaN);
    if (event.key === "Delete" || event.key === "Backspace") choose();
    if (!event.altKey || Number.isNaN(to)) return;
    event.preventDefault();
    if (to >= 0 && to <= lastFrame() && !keyFramesOf(currentDocument()!, address).includes(to)) {
      choose();
      mover()(to);
    }
  };
  return styled(key, { left: shareOf(frame) });
}
