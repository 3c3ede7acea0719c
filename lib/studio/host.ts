/** The server's end of a process that runs scenes. */

import { ShutterlineError } from "../support/errors.ts";
import { concatBytes } from "../support/image.ts";
import { argumentFor } from "../support/package_root.ts";
import { encodeMessage } from "../support/pipes.ts";
import type { HostOrder, HostReply, HostRequest } from "./protocol.ts";

export interface Answer<T> {
  readonly answer: T;
  readonly pixels?: Uint8Array<ArrayBuffer>;
}

/** The process was ended on purpose, so the request may be made again of another. */
export class HostReplaced extends Error {}

const NEWLINE = 10;

export class Host {
  readonly ended: Promise<void>;
  readonly #child: Deno.ChildProcess;
  readonly #input: WritableStreamDefaultWriter<Uint8Array>;
  readonly #waiting = new Map<number, PromiseWithResolvers<Answer<unknown>>>();
  #latestId = 0;
  #end: Error | undefined;

  /** `listen` hears every reply, with its warnings, progress and files. */
  constructor(config: readonly string[], readonly listen: (reply: HostReply) => void) {
    const script = argumentFor(new URL("../../workers/studio_process.ts", import.meta.url));
    const args = ["run", "--quiet", "--allow-all", "--no-lock", ...config, script];
    this.#child = new Deno.Command(Deno.execPath(), { args, env: { NO_COLOR: "1" }, stdin: "piped", stdout: "piped" })
      .spawn();
    this.#input = this.#child.stdin.getWriter();
    this.ended = this.#read().catch(() => {}).then(async () => {
      this.#kill(new ShutterlineError("the process that draws has died; its last words are in the terminal"));
      await Promise.allSettled([this.#child.status, this.#input.abort()]);
    });
  }

  get isAlive(): boolean {
    return this.#end === undefined;
  }

  /** An abort asks the process to stop early. The promise settles when it has, which a stuck one never does. */
  ask<T>(order: HostOrder, signal?: AbortSignal): Promise<Answer<T>> {
    if (this.#end) return Promise.reject(this.#end);
    const id = ++this.#latestId;
    const outcome = Promise.withResolvers<Answer<unknown>>();
    const cancel = (): void => this.#send({ id, cancel: true });
    this.#waiting.set(id, outcome);
    this.#send({ id, ...order });
    signal?.addEventListener("abort", cancel);
    return outcome.promise.finally(() => {
      this.#waiting.delete(id);
      signal?.removeEventListener("abort", cancel);
    }) as Promise<Answer<T>>;
  }

  retire(): Promise<void> {
    this.#kill(new HostReplaced());
    return this.ended;
  }

  #kill(reason: Error): void {
    if (this.#end) return;
    this.#end = reason;
    for (const { reject } of this.#waiting.values()) reject(reason);
    try {
      this.#child.kill("SIGKILL");
    } catch {
      // It has ended already.
    }
  }

  #send(request: HostRequest): void {
    this.#input.write(encodeMessage(request)).catch(() => {});
  }

  async #read(): Promise<void> {
    const reader = this.#child.stdout.getReader({ mode: "byob" });
    let rest = new Uint8Array();
    while (true) {
      while (!rest.includes(NEWLINE)) {
        const { done, value } = await reader.read(new Uint8Array(4096));
        if (done) return;
        rest = concatBytes([rest, value]);
      }
      const end = rest.indexOf(NEWLINE) + 1;
      const reply: HostReply = JSON.parse(new TextDecoder().decode(rest.subarray(0, end)));
      let pixels = new Uint8Array(reply.bytes ?? 0);
      const early = rest.subarray(end, end + pixels.length);
      const missing = pixels.length - early.length;
      pixels.set(early);
      rest = rest.slice(end + early.length);
      if (missing > 0) {
        const { done, value } = await reader.read(pixels.subarray(early.length), { min: missing });
        if (done) return;
        pixels = new Uint8Array(value.buffer);
      }
      this.#receive(reply, pixels);
    }
  }

  #receive(reply: HostReply, pixels: Uint8Array<ArrayBuffer>): void {
    const outcome = this.#waiting.get(reply.id ?? 0);
    this.listen(reply);
    if (reply.error !== undefined) outcome?.reject(new ShutterlineError(reply.error));
    else if ("answer" in reply) outcome?.resolve({ answer: reply.answer, pixels });
  }
}
