/** Decides which pictures to ask for: a draft at once, the next few while playing, and full quality at rest. */

import { messageOf } from "../../support/errors.ts";
import type { FrameOrder } from "../protocol.ts";
import { choice, consult, subjectParts } from "./api.ts";
import { byId, showText } from "./dom.ts";
import { PictureCache } from "./picture_cache.ts";
import { draftOptions, fullOptions } from "./quality.ts";
import { frameAfter, type Picture, playedFrames, state, update, watch } from "./state.ts";

interface PictureRequest {
  readonly frame: number;
  readonly full: boolean;
}

interface PendingPicture extends PictureRequest {
  readonly cache: PictureCache;
  /** Whether it is only in case the playhead moves on. */
  readonly ahead: boolean;
  readonly began: number;
  readonly stop: AbortController;
}

const REST_MS = 120;
const TICK_MS = 40;
const BUSY_MS = 3000;
/** A draft that has been overtaken is still worth showing, unless it is this late. */
const LATE_MS = 1000;
const FRAMES_AHEAD = 24;
const DRAFTS_WHILE_PLAYING = 3;
const DRAFT_PIXELS = 1280 * 720;
const SLOW_DRAFT_MS = 120;
const QUICK_DRAFT_MS = 25;

const allPending = new Set<PendingPicture>();
let cache = new PictureCache();
let changedAt = 0;
let shownBegan = 0;
/** How many times the side of a draft is halved, to keep up. */
let halvings = 0;
let slowInARow = 0;

export function followPictures(): void {
  const settings =
    (): unknown[] => [...subjectParts(), state.quality, state.size, JSON.stringify(state.facts?.defaults)];
  watch(() => [state.file, state.revision], () => allPending.forEach(abandon));
  watch(settings, () => cache = new PictureCache());
  watch(() => [...settings(), state.frame, state.playing, state.range], () => {
    changedAt = performance.now();
    showCached();
    pump();
  });
  setInterval(pump, TICK_MS);
}

function showCached(): boolean {
  const picture = cache.get(state.frame);
  const error = cache.errors.get(state.frame);
  if (error !== undefined) update({ error, playing: false });
  else if (picture) {
    update({ picture, error: undefined });
    shownBegan = performance.now();
  }
  return picture !== undefined || error !== undefined;
}

/** The most urgent first. */
function requests(): PictureRequest[] {
  const { frame, playing, facts } = state;
  const [width, height] = [facts!.width, facts!.height].map((side) => side * (state.size ?? 1));
  const [first, last] = playedFrames();
  const frames = last - first + 1;
  const coming = (count: number, full: boolean): PictureRequest[] =>
    Array.from({ length: Math.min(count, frames) }, (_, i) => ({ frame: frameAfter(frame, i), full }))
      .filter((request) => !cache.settles(request.frame, full));
  if (!playing) {
    if (!cache.settles(frame, false)) return [{ frame, full: false }];
    if (performance.now() - changedAt < REST_MS) return [];
    // With the next few at hand, a step is instant and playing starts smoothly.
    return cache.settles(frame, true) ? coming(FRAMES_AHEAD, false) : [{ frame, full: true }];
  }
  // A loop that has all its drafts gets better each time round.
  const improves = PictureCache.fits(frames, width, height) && coming(frames, false).length === 0;
  return improves ? coming(frames, true) : coming(FRAMES_AHEAD, false);
}

function pump(): void {
  if (state.facts === undefined) return showBusy(state.error === undefined && state.file !== "" ? changedAt : Infinity);
  const wanted = requests();
  const now = performance.now();
  const serves = (pending: PendingPicture, request: PictureRequest): boolean =>
    pending.cache === cache && pending.frame === request.frame && pending.full === request.full;
  for (const pending of allPending) {
    if (!wanted.some((request) => serves(pending, request)) && (pending.full || now - pending.began > LATE_MS)) {
      abandon(pending);
    }
  }
  for (const request of wanted) {
    const rivals = [...allPending].filter(({ ahead }) => !ahead || request.frame !== state.frame);
    if (rivals.length >= (state.playing && !request.full ? DRAFTS_WHILE_PLAYING : 1)) break;
    if (![...allPending].some((pending) => serves(pending, request))) fetchPicture(request);
  }
  showBusy(
    Math.min(
      ...[...allPending].filter(({ full, ahead, frame }) => !full && (!ahead || frame === state.frame)).map((
        { began },
      ) => began),
    ),
  );
}

function showBusy(since: number): void {
  const waited = performance.now() - since;
  const notice = byId("busy");
  const text = `The scene has been busy for ${
    Math.floor(waited / 1000)
  } s. If it is in an endless loop, mend it and save.`;
  if (waited > BUSY_MS ? notice.textContent !== text : !notice.hidden) {
    showText(notice, waited > BUSY_MS ? text : undefined);
  }
}

function abandon(pending: PendingPicture): void {
  allPending.delete(pending);
  pending.stop.abort();
}

async function fetchPicture({ frame, full }: PictureRequest): Promise<void> {
  const pending: PendingPicture = {
    frame,
    full,
    cache,
    ahead: !state.playing && frame !== state.frame,
    began: performance.now(),
    stop: new AbortController(),
  };
  const { defaults, width, height } = state.facts!;
  const scale = state.size ?? Math.min(1, Math.sqrt(DRAFT_PIXELS / (width * height))) / 2 ** halvings;
  const options = full
    ? { ...fullOptions(defaults, state.quality), scale: state.size ?? 1 }
    : draftOptions(defaults, state.quality, scale);
  const warm = cache.get(state.picture?.frame ?? -1) !== undefined;
  allPending.add(pending);
  try {
    const order: FrameOrder = { ...choice(), frame, options, draft: !full, packed: true };
    const { answer, pixels } = await consult<{ width: number; height: number }>("frame", order, pending.stop.signal);
    if (!full && warm) pace(performance.now() - pending.began);
    receive({ ...answer, runs: new Int32Array(pixels.slice().buffer), frame, full }, pending);
  } catch (error) {
    if (pending.stop.signal.aborted) return;
    pending.cache.errors.set(frame, messageOf(error));
    showCached();
  }
  allPending.delete(pending);
  pump();
}

function receive(picture: Picture, { cache, began, ahead }: PendingPicture): void {
  cache.add(picture);
  if (showCached() || isEarly(picture.frame) || ahead || began < shownBegan) return;
  shownBegan = began;
  update({ picture });
}

function isEarly(frame: number): boolean {
  const [first, last] = playedFrames();
  const frames = last - first + 1;
  const lead = (frame - state.frame + frames) % frames;
  return state.playing && lead > 0 && lead < FRAMES_AHEAD;
}

function pace(ms: number): void {
  slowInARow = ms > SLOW_DRAFT_MS * (state.playing ? 2 : 1) ? slowInARow + 1 : 0;
  if (slowInARow >= 3) {
    halvings = Math.min(2, halvings + 1);
    slowInARow = 0;
  } else if (ms < QUICK_DRAFT_MS) halvings = Math.max(0, halvings - 1);
}
