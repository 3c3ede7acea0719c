/** The mix, in the timeline. Its peaks are fetched a stretch at a time, while nothing more urgent is under way. */

import { MIX_RATE } from "../../codecs/sound/recording.ts";
import type { SoundOrder } from "../protocol.ts";
import { choice, consult, subjectParts } from "./api.ts";
import { byId, h } from "./dom.ts";
import { state, watch } from "./state.ts";
import { row } from "./structure.ts";
import { shownFrames } from "./time_axis.ts";

const PEAKS_A_SECOND = 300;
const STRETCH_SECONDS = 4;
const PEAKS = PEAKS_A_SECOND * STRETCH_SECONDS;

const canvas = h("canvas", { "aria-label": "Waveform" });
let stretches: Uint8ClampedArray[] = [];
let fetching: AbortController | undefined;

export function startWaveform(): void {
  byId("sound").append(row("Sound", canvas));
  watch(subjectParts, () => {
    fetching?.abort();
    fetching = undefined;
    stretches = [];
  });
  watch(() => [state.facts, state.muted, ...shownFrames()], draw);
  watch(() => [state.facts, state.playing, state.picture?.full && state.picture, ...shownFrames()], fetchNext);
  new ResizeObserver(draw).observe(byId("ruler"));
}

const shownPeaks = (): number[] => shownFrames().map((frame) => frame / state.facts!.fps * PEAKS_A_SECOND);

async function fetchNext(): Promise<void> {
  if (fetching || !state.facts?.hasSound || state.playing || !state.picture?.full) return;
  const [first, last] = shownPeaks();
  let index = Math.floor(first / PEAKS);
  while (stretches[index]) index++;
  if (index * PEAKS > last) return;
  const { signal } = fetching = new AbortController();
  const count = STRETCH_SECONDS * MIX_RATE;
  const order: SoundOrder = { ...choice(), first: index * count, count, peakOf: MIX_RATE / PEAKS_A_SECOND };
  // Playing says what is wrong with a sound.
  const { pixels } = await consult("sound", order, signal).catch(() => ({ pixels: new Uint8ClampedArray(PEAKS) }));
  if (signal.aborted) return;
  stretches[index] = pixels;
  fetching = undefined;
  draw();
  fetchNext();
}

function draw(): void {
  byId("sound").hidden = !state.facts?.hasSound;
  if (!state.facts?.hasSound) return;
  const width = canvas.width = canvas.clientWidth * devicePixelRatio;
  const height = canvas.height = canvas.clientHeight * devicePixelRatio;
  const context = canvas.getContext("2d")!;
  const [first, last] = shownPeaks();
  const each = (last - first) / width;
  context.fillStyle = state.muted ? "#596072" : "#5fc6a6";
  for (let x = 0; x < width; x++) {
    const from = Math.floor(first + x * each);
    if (!stretches[Math.floor(from / PEAKS)]) continue;
    let peak = 0;
    for (let i = from; i < from + each; i++) peak = Math.max(peak, stretches[Math.floor(i / PEAKS)]?.[i % PEAKS] ?? 0);
    const tall = Math.max(1, height * peak / 255);
    context.fillRect(x, (height - tall) / 2, 1, tall);
  }
}
