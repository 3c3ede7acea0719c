/** The playhead. Playing keeps to the clock, and skips frames that are not ready. */

import { lastFrame, state, update, watch } from "./state.ts";

export function seek(frame: number): void {
  update({ frame: Math.max(0, Math.min(lastFrame(), Math.round(frame) || 0)), playing: false });
}

export function togglePlaying(): void {
  if (state.facts === undefined) return;
  const rewinds = !state.playing && state.frame >= state.facts.frames - 1;
  update({ playing: !state.playing, frame: rewinds ? 0 : state.frame });
}

export function startPlayback(): void {
  let request = 0;
  watch(() => [state.playing], () => {
    cancelAnimationFrame(request);
    if (!state.playing) return;
    const first = state.frame;
    let began: number | undefined;
    const tick = (now: number): void => {
      // Half a screen refresh keeps a frame's change off the edge between two.
      const { fps, frames } = state.facts!;
      const frame = first + Math.floor((now - (began ??= now) + 8) / 1000 * fps);
      if (!state.loop && frame % frames < state.frame || frames === 1) {
        return update({ frame: frames - 1, playing: false });
      }
      if (frame % frames !== state.frame) update({ frame: frame % frames });
      request = requestAnimationFrame(tick);
    };
    request = requestAnimationFrame(tick);
  });
}
