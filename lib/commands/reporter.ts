import type { RowOutcome } from "../batch/run_batch.ts";
import type { Progress } from "../options/render_options.ts";
import type { RenderSummary } from "../render/render_files.ts";
import { displayPath } from "../support/files.ts";
import { printError } from "../support/standard_error.ts";
import { printWarning, type WarningHandler, withoutRepeats } from "../support/warnings.ts";
import { DONE, FAILED } from "./command.ts";
import { counted, formatSeconds, ProgressDisplay } from "./progress.ts";

/** What a command says while it renders, as far as `--quiet` and `--json` allow. */
export class Reporter implements Disposable {
  readonly listeners: { onProgress: (progress: Progress) => void; onWarning: WarningHandler };
  readonly #display: ProgressDisplay | undefined;
  readonly #json: boolean;

  /** `unit` is what progress counts. */
  constructor(flags: ReadonlyMap<string, string>, unit?: string) {
    const display = this.#display = flags.has("quiet") ? undefined : new ProgressDisplay(unit);
    this.#json = flags.has("json");
    this.listeners = {
      onProgress: (progress) => display?.update(progress),
      onWarning: withoutRepeats((message) => {
        display?.clear();
        return printWarning(message);
      }),
    };
  }

  say(message: string): void {
    this.#display?.clear();
    if (this.#display) printError(message);
  }

  /** For a failure that does not end the command. */
  #complain(message: string): void {
    this.#display?.clear();
    printError(`error: ${message}`);
  }

  /** The last word: a line for people, and the same as data for scripts. */
  #conclude(message: string, summary: object): void {
    this.say(message);
    if (this.#json) console.log(JSON.stringify(summary));
  }

  rendered(summary: RenderSummary): void {
    const { frames, skipped, width, height, samples, seconds, output, files } = summary;
    const what = `${counted(frames - skipped, "frame")} (${width}×${height}, ${counted(samples, "sample")})`;
    const kept = skipped > 0 ? `, kept ${skipped}` : "";
    const place = displayPath(files.length === 1 ? files[0] : output);
    this.#conclude(`Rendered ${what} in ${formatSeconds(seconds)}${kept}: ${place}`, summary);
  }

  /** Reports each failed row of the table `data` as it comes, and returns the exit code. */
  async followRows(data: string, outcomes: AsyncIterable<RowOutcome>): Promise<number> {
    const began = performance.now();
    const rows: RowOutcome[] = [];
    let failed = 0;
    let skipped = 0;
    for await (const row of outcomes) {
      rows.push(row);
      if ("error" in row) {
        failed++;
        this.#complain(`${data}, ${row.place}: ${row.error}`);
      } else if (row.skipped === row.frames) skipped++;
    }
    const rendered = rows.length - failed - skipped;
    const seconds = (performance.now() - began) / 1000;
    const rest = `${skipped > 0 ? `, kept ${skipped}` : ""}${failed > 0 ? `; ${failed} failed` : ""}`;
    const message = `Rendered ${counted(rendered, "row")} in ${formatSeconds(seconds)}${rest}`;
    this.#conclude(message, { rows, rendered, skipped, failed, seconds });
    return failed > 0 ? FAILED : DONE;
  }

  [Symbol.dispose](): void {
    this.#display?.clear();
  }
}
