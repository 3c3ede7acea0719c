/** The playhead. Playing keeps to the clock, and skips frames that are not ready. */

import { frameAfter, lastFrame, playedFrames, state, update, watch } from "./state.ts";

/** While playing: a frame, and the page's time, in milliseconds, at which it was due. */
export let clock: { readonly frame: number; readonly began: number } | undefined;

export function seek(frame: number): void {
  update({ frame: Math.max(0, Math.min(lastFrame(), Math.round(frame) || 0)), playing: false });
}

export function togglePlaying(): void {
  if (state.facts !== undefined) update({ playing: !state.playing });
}

/** An end that is set beyond the other takes that one back to the scene's own. */
export function setPoint(side: "in" | "out", frame: number): void {
  const [first, last] = playedFrames();
  const end = state.facts!.frames - 1;
  const at = Math.min(frame, end);
  update({ range: side === "in" ? [at, at > last ? end : last] : [at < first ? 0 : first, at] });
}

export function startPlayback(): void {
  let request = 0;
  watch(() => [state.playing, `${playedFrames()}`, state.facts?.fps], () => {
    cancelAnimationFrame(request);
    clock = undefined;
    if (!state.playing) return;
    const [first, last] = playedFrames();
    if (state.frame < first || state.frame >= last) update({ frame: first });
    const { frame: start, began } = clock = { frame: state.frame, began: performance.now() };
    const tick = (now: number): void => {
      // What is drawn now is seen about half a screen refresh later.
      const steps = Math.max(0, Math.floor((now - began + 8) / 1000 * state.facts!.fps));
      const frame = frameAfter(start, steps);
      if (!state.loop && (frame < state.frame) || first === last) {
        return update({ frame: last, playing: false });
      }
      if (frame !== state.frame) update({ frame });
      request = requestAnimationFrame(tick);
    };
    request = requestAnimationFrame(tick);
  });
}
