/** The ruler, and a lane of keys for each polygon. */

import type { JsonObject } from "../../import/document/format.ts";
import { ACTIONS, button } from "./actions.ts";
import { byId, drag, h, styled } from "./dom.ts";
import { type Address, keyFramesOf, nodeAt, polygonsOf } from "./edit/document.ts";
import { moveKey } from "./edit/operations.ts";
import { edit, select } from "./editing.ts";
import { seek } from "./playback.ts";
import { currentDocument, lastFrame, state, watch } from "./state.ts";

const LABEL_PIXELS = 56;

const shareOf = (frame: number): string => `${100 * frame / Math.max(1, lastFrame())}%`;

function frameUnder({ clientX }: PointerEvent): number {
  const { left, width } = byId("ruler").getBoundingClientRect();
  return Math.round(Math.max(0, Math.min(1, (clientX - left) / width)) * lastFrame());
}

function scrub(press: PointerEvent): void {
  seek(frameUnder(press));
  drag((event) => seek(frameUnder(event)));
}

export function startTimeline(): void {
  const ruler = byId("ruler");
  const { raise, lower, removePolygon } = ACTIONS;
  byId("layer-actions").append(button(raise, "up"), button(lower, "down"), button(removePolygon, "bin"));
  ruler.onpointerdown = scrub;
  new ResizeObserver(drawRuler).observe(ruler);
  watch(() => [lastFrame()], drawRuler);
  watch(() => [state.frame, lastFrame()], () => {
    byId("playhead").style.left = shareOf(state.frame);
    ruler.ariaValueNow = `${state.frame}`;
    ruler.ariaValueMax = `${lastFrame()}`;
  });
  watch(() => [currentDocument(), state.selected, lastFrame()], drawLanes);
  watch(() => [currentDocument(), state.selected, lastFrame(), state.frame], () => {
    for (const key of byId("layers").querySelectorAll<HTMLElement>(".chosen .key")) {
      key.ariaPressed = `${key.dataset.frame === `${state.frame}`}`;
    }
  });
}

function drawRuler(): void {
  const ruler = byId("ruler");
  const last = Math.max(1, lastFrame());
  const least = Math.max(1, LABEL_PIXELS * last / ruler.clientWidth);
  const decade = 10 ** Math.floor(Math.log10(least));
  const labelled = decade * ([1, 2, 5].find((n) => n * decade >= least) ?? 10);
  const step = labelled % 5 === 0 ? labelled / 5 : 1;
  const ticks = Array.from({ length: Math.floor(last / step) + 1 }, (_, i) => i * step);
  ruler.replaceChildren(
    ...ticks.map((frame) => styled(h("span", {}, frame % labelled === 0 && `${frame}`), { left: shareOf(frame) })),
  );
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
    left: shareOf(frames[0]),
    width: shareOf(frames.at(-1)! - frames[0]),
  });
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
    h("div", { className: "track", onpointerdown }, span, ...frames.map((frame) => keyOf(address, frame, name))),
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
