import type { FrameSource } from "./write_request.ts";

/** A check that is over sooner than this says nothing. */
const REPORT_MS = 500;

/** Tells the caller how far a resumed render has got in checking what is there, which for a long film takes minutes. */
export class CheckMeter implements Disposable {
  readonly #signal: AbortSignal | undefined;
  readonly #timer: ReturnType<typeof setInterval>;
  #checked = 0;
  #failure: { error: unknown } | undefined;

  /** It goes by the clock, since one step, such as reading a film, may be long. */
  constructor({ options: { onProgress, signal } }: FrameSource, total: number) {
    const began = performance.now();
    this.#signal = signal;
    this.#timer = setInterval(() => {
      try {
        onProgress?.({
          done: 0,
          total,
          fraction: 0,
          seconds: (performance.now() - began) / 1000,
          checked: this.#checked,
        });
      } catch (error) {
        this.#failure ??= { error };
      }
    }, REPORT_MS);
  }

  /** Counts a frame. It throws if the render has been aborted, or the caller's listener has thrown. */
  count(): void {
    this.#signal?.throwIfAborted();
    if (this.#failure) throw this.#failure.error;
    this.#checked++;
  }

  [Symbol.dispose](): void {
    clearInterval(this.#timer);
  }
}
