import type { Progress } from "../options/render_options.ts";

/** How long a frame may take before progress is reported from within it. */
const QUIET_MS = 250;

/** Counts the work that is done, and tells the caller. */
export class ProgressMeter {
  readonly #began = performance.now();
  #reported = this.#began;
  #done = 0;
  #drawn = 0;

  constructor(readonly total: number, readonly onProgress?: (progress: Progress) => void) {}

  /** `share` is a part of one frame. */
  advance(share: number): void {
    this.#drawn += share;
    if (performance.now() - this.#reported > QUIET_MS) this.#report();
  }

  finishFrame(): void {
    this.#done++;
    this.#report();
  }

  #report(): void {
    const { total } = this;
    const done = this.#done;
    const fraction = done === total ? 1 : Math.min(1, this.#drawn / total);
    this.#reported = performance.now();
    this.onProgress?.({ done, total, fraction, seconds: (this.#reported - this.#began) / 1000 });
  }
}
