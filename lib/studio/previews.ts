/** Keeps a process ready to draw, and replaces it when a file changes or a scene is stuck. */

import { ShutterlineError } from "../support/errors.ts";
import { type Answer, Host, HostReplaced } from "./host.ts";
import type { Facts, FrameOrder, HostOrder, SceneChoice, StudioEvent } from "./protocol.ts";
import { importsOf, Watcher } from "./watcher.ts";

/** How long work that nobody wants any more may go on, at the least. */
const GRACE_MS = 1500;
/** How long loading, or a draft, may take at all. */
const PATIENCE_MS = 120_000;
/** The next process starts once the new picture has had the cores to itself. */
const SPARE_DELAY_MS = 700;

export class Previews implements AsyncDisposable {
  readonly #watcher = new Watcher(() => this.#reload());
  #host: Host;
  #spare: Host | undefined;
  #spareTimer: ReturnType<typeof setTimeout> | undefined;
  #loadedAt = Date.now();
  #slowest = 0;
  #closed = false;

  constructor(readonly config: readonly string[], readonly announce: (event: StudioEvent) => void) {
    this.#host = this.#start();
    this.#replenish();
  }

  watch(file: string): void {
    this.#watcher.add([file], Date.now());
  }

  async facts(choice: SceneChoice, signal: AbortSignal): Promise<Facts> {
    const { file, document } = choice;
    const readAt = this.#loadedAt;
    this.watch(file);
    // Not after loading, which may never end.
    if (!document) importsOf(file, this.config).then((paths) => this.#watcher.add(paths, readAt), () => {});
    return (await this.#ask<Facts>({ facts: choice }, signal, true)).answer;
  }

  frame(order: FrameOrder, signal: AbortSignal): Promise<Answer<{ width: number; height: number }>> {
    return this.#ask({ frame: order }, signal, order.draft);
  }

  /** For orders that are soon done. */
  query(order: HostOrder, signal: AbortSignal): Promise<Answer<unknown>> {
    return this.#ask(order, signal, true);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#closed = true;
    this.#watcher[Symbol.dispose]();
    clearTimeout(this.#spareTimer);
    await Promise.all([this.#host.retire(), this.#spare?.retire()]);
  }

  async #ask<T>(order: HostOrder, signal: AbortSignal, brief: boolean): Promise<Answer<T>> {
    signal.throwIfAborted();
    if (this.#closed) throw new ShutterlineError("the studio is closing");
    if (!this.#host.isAlive) this.#replace();
    const host = this.#host;
    const began = Date.now();
    const timers: ReturnType<typeof setTimeout>[] = [];
    const giveUpIn = (ms: number): unknown => timers.push(setTimeout(() => host === this.#host && this.#replace(), ms));
    const onAbort = (): unknown => giveUpIn(Math.max(GRACE_MS, 3 * this.#slowest));
    if (brief) giveUpIn(PATIENCE_MS);
    signal.addEventListener("abort", onAbort);
    try {
      const answer = await host.ask<T>(order, signal);
      if (brief) this.#slowest = Math.max(this.#slowest, Date.now() - began);
      return answer;
    } catch (error) {
      if (!(error instanceof HostReplaced)) throw error;
      if (brief && Date.now() - began >= PATIENCE_MS) {
        throw new ShutterlineError(`the scene was stopped after ${PATIENCE_MS / 1000} s; it may be in an endless loop`);
      }
    } finally {
      signal.removeEventListener("abort", onAbort);
      timers.forEach(clearTimeout);
    }
    return await this.#ask(order, signal, brief);
  }

  #reload(): void {
    this.#slowest = 0;
    this.#replace();
    this.announce({ reload: true });
  }

  #replace(): void {
    const old = this.#host;
    this.#host = this.#spare?.isAlive ? this.#spare : this.#start();
    this.#spare = undefined;
    this.#loadedAt = Date.now();
    old.retire();
    this.#replenish();
  }

  #replenish(): void {
    clearTimeout(this.#spareTimer);
    this.#spareTimer = setTimeout(() => {
      this.#spare = this.#start();
      this.#spare.ask({ warmUp: true }).catch(() => {});
    }, SPARE_DELAY_MS);
  }

  #start(): Host {
    return new Host(this.config, ({ warning, filesRead }) => {
      if (warning) this.announce({ warning });
      if (filesRead) this.#watcher.add(filesRead, this.#loadedAt);
    });
  }
}
