import type { Progress } from "../options/render_options.ts";
import { writeError } from "../support/standard_error.ts";

const BAR_CELLS = 24;
const SECONDS_BETWEEN = { bars: 0.1, lines: 2 };

/** Progress on standard error: a bar that redraws itself on a terminal, a plain line now and then elsewhere. */
export class ProgressDisplay {
  readonly #write: (text: string) => void;
  #shownAt = -Infinity;
  #barShown = false;

  /** `unit` is what is counted. */
  constructor(
    readonly unit = "frame",
    readonly onTerminal: boolean = Deno.stderr.isTerminal(),
    write: (text: string) => void = writeError,
  ) {
    this.#write = write;
  }

  update(progress: Progress): void {
    const { done, total, fraction, seconds, checked } = progress;
    // The clock starts again with each part of the work.
    const isEarly = seconds >= this.#shownAt &&
      seconds - this.#shownAt < SECONDS_BETWEEN[this.onTerminal ? "bars" : "lines"];
    if (done < total && isEarly) return;
    this.#shownAt = seconds;
    const status = checked === undefined ? this.#statusOf(progress) : `checked ${checked}/${total} ${this.unit}s`;
    if (!this.onTerminal) return this.#write(`${status}\n`);
    const filled = Math.round((checked === undefined ? fraction : checked / total) * BAR_CELLS);
    this.#write(`\r${"█".repeat(filled)}${"░".repeat(BAR_CELLS - filled)} ${status}\x1b[K`);
    this.#barShown = true;
  }

  #statusOf({ done, total, fraction, seconds }: Progress): string {
    const rate = fraction * total / seconds;
    const speed = rate >= 1 ? `${rate.toFixed(1)} ${this.unit}s/s` : `${(1 / rate).toFixed(1)} s/${this.unit}`;
    const outlook = fraction > 0 ? `, ${speed}, ${formatSeconds(seconds * (1 - fraction) / fraction)} left` : "";
    return `${done}/${total} ${this.unit}s${outlook}`;
  }

  /** Makes way for other output. */
  clear(): void {
    if (this.#barShown) this.#write("\r\x1b[K");
    this.#barShown = false;
  }
}

export function counted(count: number, thing: string): string {
  return `${count} ${thing}${count === 1 ? "" : "s"}`;
}

export function formatSeconds(seconds: number): string {
  if (seconds < 59.5) return `${seconds.toFixed(seconds < 10 ? 1 : 0)} s`;
  const whole = Math.round(seconds);
  const minutes = Math.floor(whole / 60);
  return minutes < 60 ? `${minutes} min ${whole % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
