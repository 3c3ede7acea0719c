/** Plays the mix. The playhead keeps to the page's clock, and stretches of sound are queued by the same. */

import { MIX_RATE } from "../../codecs/sound/recording.ts";
import type { SoundOrder } from "../protocol.ts";
import { choice, consult, subjectParts } from "./api.ts";
import { complain } from "./notices.ts";
import { clock } from "./playback.ts";
import { playedFrames, state, watch } from "./state.ts";

/** Samples that are fetched together. */
const CHUNK = MIX_RATE;
const KEPT_CHUNKS = 120;
const QUEUED_AHEAD = MIX_RATE;
const TICK_MS = 25;
/** In seconds. Once the sound card's clock has strayed so far from the page's, the queue is made anew. */
const MAX_DRIFT = 0.012;

interface Queue {
  readonly clock: NonNullable<typeof clock>;
  /** The sound card's time at which the clock began. */
  readonly origin: number;
  readonly output: GainNode;
  /** Samples since the clock began. */
  end: number;
}

let context: AudioContext | undefined;
let queue: Queue | undefined;
/** By number. One that is on its way, or has failed, has no buffer. */
let chunks = new Map<number, AudioBuffer | undefined>();
let stale = new AbortController();

export function startSound(): void {
  watch(subjectParts, () => {
    stale.abort();
    stale = new AbortController();
    chunks = new Map();
    silence();
  });
  watch(() => [state.playing, state.muted, state.loop, state.range], () => {
    silence();
    pump();
  });
  setInterval(pump, TICK_MS);
}

function silence(): void {
  queue?.output.disconnect();
  queue = undefined;
}

function pump(): void {
  const { facts, muted, frame } = state;
  if (!facts?.hasSound || muted) return;
  const sampleOf = (frame: number): number => Math.round(frame / facts.fps * MIX_RATE);
  if (!clock) {
    // So that playing starts with sound.
    if (state.picture?.full) { for (const ahead of [0, 1]) chunkAt(Math.floor(sampleOf(frame) / CHUNK) + ahead); }
    return;
  }
  context ??= new AudioContext({ sampleRate: MIX_RATE });
  if (context.state === "suspended") context.resume();
  const { contextTime, performanceTime } = context.getOutputTimestamp();
  if (!contextTime || !performanceTime) return;
  const origin = contextTime + (clock.began - performanceTime) / 1000;
  if (queue?.clock !== clock || Math.abs(queue.origin - origin) > MAX_DRIFT) {
    silence();
    queue = { clock, origin: Math.round(origin * MIX_RATE) / MIX_RATE, output: new GainNode(context), end: 0 };
    queue.output.connect(context.destination);
  }

  const [firstFrame, lastFrame] = playedFrames();
  const [first, end, start] = [firstFrame, lastFrame + 1, clock.frame].map(sampleOf);
  const now = Math.ceil((context.currentTime - queue.origin) * MIX_RATE) + 256;
  for (queue.end = Math.max(queue.end, now); queue.end < now + QUEUED_AHEAD;) {
    const at = first + (start - first + queue.end) % (end - first);
    if (!state.loop && at < sampleOf(frame - 1)) return;
    const buffer = chunkAt(Math.floor(at / CHUNK));
    if (!buffer) return;
    const count = Math.min(CHUNK - at % CHUNK, end - at);
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(queue.output);
    source.start(queue.origin + queue.end / MIX_RATE, at % CHUNK / MIX_RATE, count / MIX_RATE);
    queue.end += count;
  }
}

function chunkAt(index: number): AudioBuffer | undefined {
  if (chunks.has(index)) return chunks.get(index);
  const own = chunks.set(index, undefined);
  const { signal } = stale;
  if (own.size > KEPT_CHUNKS) own.delete(own.keys().next().value!);
  consult("sound", { ...choice(), first: index * CHUNK, count: CHUNK } satisfies SoundOrder, signal).then(
    ({ pixels }) => {
      const samples = new Float32Array(pixels.slice().buffer);
      const buffer = new AudioBuffer({ length: CHUNK, numberOfChannels: 2, sampleRate: MIX_RATE });
      for (const side of [0, 1]) {
        const channel = buffer.getChannelData(side);
        for (let i = 0; i < CHUNK; i++) channel[i] = samples[2 * i + side];
      }
      own.set(index, buffer);
    },
    (error) => signal.aborted || complain(error),
  );
}
