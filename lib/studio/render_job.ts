/** The Render button's one job at a time. It outlives the page that started it. */

import type { RenderSummary } from "../render/render_files.ts";
import { messageOf, UsageError } from "../support/errors.ts";
import { displayPath } from "../support/files.ts";
import { Host } from "./host.ts";
import type { RenderOrder, RenderStatus, StudioEvent } from "./protocol.ts";

/** How long a cancelled render has to remove its temporary file. */
const GRACE_MS = 3000;

export class RenderJob {
  status: RenderStatus = { state: "idle" };
  #running: { stop: AbortController; host: Host } | undefined;

  constructor(readonly config: readonly string[], readonly announce: (event: StudioEvent) => void) {}

  start(order: RenderOrder): void {
    if (this.#running) throw new UsageError("a render is running; cancel it, or wait");
    const stop = new AbortController();
    const host = new Host(this.config, ({ progress, warning }) => {
      if (progress) this.#report({ state: "running", progress });
      if (warning) this.announce({ warning });
    });
    this.#running = { stop, host };
    this.#report({ state: "running" });
    host.ask<RenderSummary>({ render: order }, stop.signal).then(
      ({ answer: { files, output, seconds } }): RenderStatus => {
        const place = displayPath(files.length === 1 ? files[0] : output);
        return { state: "done", message: `Wrote ${place} in ${seconds.toFixed(1)} s` };
      },
      (error): RenderStatus =>
        stop.signal.aborted ? { state: "cancelled" } : { state: "failed", message: messageOf(error) },
    ).then((status) => {
      this.#running = undefined;
      this.#report(status);
      host.retire();
    });
  }

  async cancel(): Promise<void> {
    if (!this.#running) return;
    const { stop, host } = this.#running;
    const timer = setTimeout(() => host.retire(), GRACE_MS);
    stop.abort();
    await host.ended;
    clearTimeout(timer);
  }

  #report(status: RenderStatus): void {
    this.status = status;
    this.announce({ render: status });
  }
}
