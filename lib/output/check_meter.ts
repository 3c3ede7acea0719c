import type { RenderOptions } from "../options/render_options.ts";

/** A check that is over sooner than this says nothing. */
const REPORT_MS = 500;

/** Tells the caller how far a resumed render has got in checking what is there, which for a long film takes minutes. */
export class CheckMeter implements Disposable {
  readonly #began = performance.now();
  /** One step, such as reading a film, may be long. */
  readonly #timer = setInterval(() => this.#reportIfDue(), REPORT_MS / 4);
  #reported = this.#began;
  #checked = 0;
  #failure: { error: unknown } | undefined;

  constructor(readonly options: RenderOptions, readonly total: number) {}

  /** Counts a frame. It throws if the render has been aborted, or the caller's listener has thrown. */
  count(): void {
    this.#checked++;
    this.#reportIfDue();
    this.options.signal?.throwIfAborted();
    if (this.#failure) throw this.#failure.error;
  }

  [Symbol.dispose](): void {
    clearInterval(this.#timer);
  }

  #reportIfDue(): void {
    if (performance.now() - this.#reported < REPORT_MS) return;
    this.#reported = performance.now();
    const seconds = (this.#reported - this.#began) / 1000;
    try {
      this.options.onProgress?.({ done: 0, total: this.total, fraction: 0, seconds, checked: this.#checked });
    } catch (error) {
      this.#failure ??= { error };
    }
  }
}
