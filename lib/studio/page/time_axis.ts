/** From frames to places along the timeline, and its zoom. */

import { byId, drag } from "./dom.ts";
import { seek } from "./playback.ts";
import { type Frames, lastFrame, state, update, watch } from "./state.ts";

const FEWEST_FRAMES = 8;

/** The frames at the two ends. */
export function shownFrames(): Frames {
  const end = Math.max(1, lastFrame());
  const [first, last] = state.span ?? [0, end];
  const length = Math.min(end, last - first);
  const start = Math.max(0, Math.min(end - length, first));
  return [start, start + length];
}

/** From 0 at the left end to 1 at the right. */
export function placeOf(frame: number): number {
  const [first, last] = shownFrames();
  return (frame - first) / (last - first);
}

export const percent = (share: number): string => `${100 * share}%`;

/** The style of what lies between two frames, cut to what is shown. */
export function stretch(first: number, end: number): { left: string; width: string } {
  const [left, right] = [first, end].map((frame) => Math.max(0, Math.min(1, placeOf(frame))));
  return { left: percent(left), width: percent(right - left) };
}

export function frameUnder({ clientX }: MouseEvent): number {
  const { left, width } = byId("ruler").getBoundingClientRect();
  const [first, last] = shownFrames();
  return Math.round(first + Math.max(0, Math.min(1, (clientX - left) / width)) * (last - first));
}

export function scrub(press: PointerEvent): void {
  seek(frameUnder(press));
  drag((event) => seek(frameUnder(event)));
}

/** The frame `about` stays where it is. */
export function zoomTime(factor: number, about: number = state.frame): void {
  const [first, last] = shownFrames();
  const length = Math.max(FEWEST_FRAMES, (last - first) / factor);
  const start = about - length * Math.max(0, Math.min(1, placeOf(about)));
  update({ span: length >= lastFrame() ? undefined : [start, start + length] });
}

function slide(share: number): void {
  const [first, last] = shownFrames();
  if (state.span) update({ span: [first + share * (last - first), last + share * (last - first)] });
}

export function startTimeAxis(): void {
  byId("timeline").addEventListener("wheel", (event) => {
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
    const isSideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
    const scrolls = (event.target as Element).closest("#clips, #layers") && !event.ctrlKey && !event.metaKey;
    if (scrolls && !isSideways) return;
    event.preventDefault();
    if (isSideways) slide(unit * (event.deltaX || event.deltaY) / byId("ruler").clientWidth);
    else {zoomTime(
        Math.exp(-Math.max(-150, Math.min(150, unit * event.deltaY * (event.ctrlKey ? 5 : 1))) / 300),
        frameUnder(event),
      );}
  }, { passive: false });
  // The playhead is followed a page at a time.
  watch(() => [state.frame], () => {
    const place = placeOf(state.frame);
    if (place < -0.05 || place > 1.05 || state.playing && (place < 0 || place > 1)) slide(place - 0.1);
  });
}
