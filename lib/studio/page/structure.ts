/** A film's timeline: its parts, markers and clips. Only what can be seen is put in the page. */

import type { OutlinePart } from "../../scene/film/outline.ts";
import type { Lane } from "../../scene/film/structure.ts";
import { byId, h, styled } from "./dom.ts";
import { seek } from "./playback.ts";
import { state, update, watch } from "./state.ts";
import { percent, placeOf, scrub, shownFrames, stretch } from "./time_axis.ts";

const ROW_PIXELS = 20;
const MAX_PART_LEVELS = 2;
/** Things that would be closer than this are drawn as one. */
const LEAST_PIXELS = 3;
const LABEL_PIXELS = 48;

const frameAt = (time: number): number => time * state.facts!.fps;
const seconds = (time: number): string => `${+time.toFixed(2)} s`;

export function startStructure(): void {
  const draw = (): void => {
    drawOutline();
    drawClips();
  };
  watch(() => [state.facts?.structure, ...shownFrames()], draw);
  new ResizeObserver(draw).observe(byId("ruler"));
  byId("clips").onscroll = drawClips;
}

export function row(name: string, ...content: HTMLElement[]): HTMLElement {
  const track = h("div", { className: "track", onpointerdown: scrub }, ...content);
  return h("div", { className: "lane thin" }, h("span", { className: "quiet", title: name }, name), track);
}

/** Those of some stretches, in order of start, that are in view and reach beyond the ones before. */
function visible<T extends { start: number; end: number }>(items: readonly T[]): T[] {
  const [first, last] = shownFrames().map((frame) => frame / state.facts!.fps);
  const least = LEAST_PIXELS * (last - first) / Math.max(1, trackWidth);
  let latest = { start: -Infinity, end: -Infinity };
  return items.filter((item) => {
    if (item.end < first || item.start > last) return false;
    if (item.start < latest.start + least && item.end < latest.end + least) return false;
    latest = item;
    return true;
  });
}

/** Read once for each drawing, since reading it makes the browser lay the page out. */
let trackWidth = 0;

function drawOutline(): void {
  const { parts = [], markers = [] } = state.facts?.structure ?? {};
  trackWidth = byId("ruler").clientWidth;
  const levels = Map.groupBy(parts.toSorted((a, b) => a.start - b.start), ({ number }) => number.split(".").length);
  const rows = [...levels].filter(([level]) => level <= MAX_PART_LEVELS).sort(([a], [b]) => a - b)
    .map(([level, own]) => row(level === 1 ? "Parts" : "", ...visible(own).map(partOf)));
  if (markers.length > 0) {
    const flags = visible(markers.map(({ name, time }) => ({ name, start: time, end: time }))).map(
      ({ name, start }, i, all) => {
        const onpointerdown = (event: Event): void => {
          event.stopPropagation();
          seek(frameAt(start));
        };
        const left = placeOf(frameAt(start));
        const room = (all[i + 1] ? placeOf(frameAt(all[i + 1].start)) : 1) - left;
        const flag = h("span", { className: "marker", title: `${name}, at ${seconds(start)}`, onpointerdown }, name);
        return styled(flag, { left: percent(left), maxWidth: percent(room) });
      },
    );
    rows.push(row("Markers", ...flags));
  }
  byId("outline").replaceChildren(...rows);
}

function partOf({ number, name = `Part ${number}`, start, end }: OutlinePart): HTMLElement {
  const [first, after] = [start, end].map((time) => Math.round(frameAt(time)));
  const ondblclick = (): void =>
    update({ range: [first, Math.max(first, after - 1)], frame: first, loop: true, playing: true });
  const title = `${name}: ${seconds(start)} to ${seconds(end)}. Double-click to loop it`;
  return styled(h("span", { className: "part", title, ondblclick }, name), stretch(first, after));
}

function drawClips(): void {
  const clips = byId("clips");
  const { lanes = [], isCutShort } = state.facts?.structure ?? {};
  clips.hidden = lanes.length === 0;
  if (clips.hidden) return;
  // Lanes with nothing in view are left out, so zooming in on a part shows its own.
  const [first, last] = shownFrames().map((frame) => frame / state.facts!.fps);
  const busy: Lane[] = lanes.filter(({ bars }) => bars.some(({ start, end }) => end >= first && start <= last));
  if (isCutShort) busy.push({ name: "More clips are not shown", bars: [] });
  const [sheet] = clips.children as HTMLCollectionOf<HTMLElement>;
  clips.style.height = `${ROW_PIXELS * lanes.length}px`;
  sheet.style.height = `${ROW_PIXELS * busy.length}px`;
  const top = Math.floor(clips.scrollTop / ROW_PIXELS);
  sheet.style.paddingTop = `${ROW_PIXELS * top}px`;
  sheet.replaceChildren(...busy.slice(top, top + Math.ceil(clips.clientHeight / ROW_PIXELS) + 1).map(laneOf));
}

function laneOf({ name, bars }: Lane): HTMLElement {
  return row(
    name,
    ...visible(bars).map(({ start, end, label }) => {
      const isWide = (placeOf(frameAt(end)) - placeOf(frameAt(start))) * trackWidth > LABEL_PIXELS;
      const bar = h(
        "span",
        { className: "bar", title: `${label}: ${seconds(start)} to ${seconds(end)}` },
        isWide && label,
      );
      return styled(bar, stretch(frameAt(start), frameAt(end)));
    }),
  );
}
