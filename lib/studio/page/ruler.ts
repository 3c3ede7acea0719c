/** The ruler, with the playhead and the in and out points. */

import { ACTIONS, button } from "./actions.ts";
import { byId, drag, h, styled } from "./dom.ts";
import { lastFrame, playedFrames, state, update, watch } from "./state.ts";
import { frameUnder, percent, placeOf, scrub, shownFrames, stretch } from "./time_axis.ts";

const LABEL_PIXELS = 56;

export function startRuler(): void {
  const ruler = byId("ruler");
  const { timeOut, timeIn, wholeTime } = ACTIONS;
  byId("time-actions").append(button(timeOut, "minus"), button(timeIn, "plus"), button(wholeTime, "whole"));
  ruler.onpointerdown = scrub;
  new ResizeObserver(drawRuler).observe(ruler);
  watch(() => [...shownFrames(), state.facts?.fps, state.history === undefined], drawRuler);
  watch(() => [state.frame, lastFrame(), ...shownFrames()], () => {
    const place = placeOf(state.frame);
    styled(byId("playhead"), { left: percent(place) }).hidden = place < 0 || place > 1;
    ruler.ariaValueNow = `${state.frame}`;
    ruler.ariaValueMax = `${lastFrame()}`;
  });

  const range = byId("range");
  range.append(handle(0), handle(1));
  watch(() => [state.range, ...playedFrames(), ...shownFrames()], () => {
    const [first, last] = playedFrames();
    styled(range, stretch(first, last)).hidden = !state.range || placeOf(last) < 0 || placeOf(first) > 1;
    Object.assign(range.dataset, { first, last });
  });
}

function handle(side: 0 | 1): HTMLElement {
  const move = (event: PointerEvent): void => {
    const [first, last] = playedFrames();
    const frame = frameUnder(event);
    update({ range: side === 0 ? [Math.min(frame, last), last] : [first, Math.max(frame, first)] });
  };
  return h("i", { title: side === 0 ? "In point" : "Out point", onpointerdown: () => drag(move) });
}

/** A film is labelled in seconds, until single frames can be told apart. A document's keys are on frames. */
function drawRuler(): void {
  const ruler = byId("ruler");
  const [first, last] = shownFrames();
  const frames = Math.max(1, LABEL_PIXELS * (last - first) / Math.max(1, ruler.clientWidth));
  const fps = state.facts?.fps ?? Infinity;
  const inSeconds = !state.history && frames > fps / 3;
  const unit = inSeconds ? fps : 1;
  const decade = 10 ** Math.floor(Math.log10(frames / unit));
  const labelled = decade * ([1, 2, 5].find((n) => n * decade >= frames / unit) ?? 10);
  const between = inSeconds || labelled % 5 === 0 ? 5 : labelled;
  const step = unit * labelled / between;
  const ticks: HTMLElement[] = [];
  for (let i = Math.ceil(first / step); i * step <= last; i++) {
    const label = i % between === 0 && `${+(i * step / unit).toFixed(2)}${inSeconds ? " s" : ""}`;
    ticks.push(styled(h("span", {}, label), { left: percent(placeOf(i * step)) }));
  }
  ruler.replaceChildren(...ticks);
}
