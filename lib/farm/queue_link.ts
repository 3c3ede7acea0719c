/**
 * A command's end of its queue process. BullMQ runs apart, so that only those who use a farm download it, and so that a
 * busy render cannot keep it from renewing a job's lock.
 */

import { ShutterlineError, UsageError } from "../support/errors.ts";
import { argumentFor, IS_COMPILED, IS_REMOTE } from "../support/package_root.ts";
import { encodeMessage, readMessages, tailOf } from "../support/pipes.ts";
import type { WarningHandler } from "../support/warnings.ts";
import type { Answer, FurtherTask, Order, QueueEvent } from "./protocol.ts";

export interface Farm {
  readonly url: string;
  readonly queue: string;
}

/** The address without its user, password or query. A bad one is not repeated, since it may hold a password. */
export function publicAddress(url: string): string {
  const parsed = URL.parse(url);
  if (
    parsed && /^rediss?:$/.test(parsed.protocol) && parsed.host && /^(\/\d*)?$/.test(parsed.pathname) && !parsed.hash
  ) {
    return `${parsed.protocol}//${parsed.host}${parsed.pathname}`;
  }
  throw new UsageError("--redis is not like redis://[user:password@]host[:port][/db]; percent-encode the password");
}

export class QueueLink implements AsyncDisposable {
  readonly #child: Deno.ChildProcess;
  readonly #input: WritableStreamDefaultWriter<Uint8Array>;
  readonly #log: Promise<string>;
  readonly #url: string;

  constructor(order: Order) {
    const nearby = (path: string): string => argumentFor(new URL(path, import.meta.url));
    const lock = IS_COMPILED || IS_REMOTE ? ["--no-lock"] : ["--frozen", `--lock=${nearby("./queue/deno.lock")}`];
    const flags =
      "--quiet --no-prompt --no-config --node-modules-dir=none --allow-net --allow-env --allow-read --allow-sys";
    this.#child = new Deno.Command(Deno.execPath(), {
      args: ["run", ...flags.split(" "), ...lock, nearby("../../workers/queue_process.ts")],
      env: { MSGPACKR_NATIVE_ACCELERATION_DISABLED: "true", NO_COLOR: "1" },
      ...{ stdin: "piped", stdout: "piped", stderr: "piped" },
    }).spawn();
    this.#input = this.#child.stdin.getWriter();
    this.#log = tailOf(this.#child.stderr);
    this.#url = order.url;
    // On a pipe, the password stays out of the list of processes.
    this.send(order);
  }

  send(message: Order | FurtherTask | Answer): void {
    this.#input.write(encodeMessage(message)).catch(() => {});
  }

  /** Never ends, except by throwing. */
  async *event(
    warn: WarningHandler,
    signal?: AbortSignal,
  ): AsyncGenerator<Exclude<QueueEvent, { warning: string } | { fatal: string }>> {
    const messages = readMessages<QueueEvent>(this.#child.stdout);
    const place = `Redis at ${publicAddress(this.#url)}`;
    while (true) {
      const { done, value } = await untilAborted(messages.next(), signal);
      if (done) {
        throw new ShutterlineError(`the link to ${place} ended: ${this.#withoutPassword(await this.#log).trim()}`);
      }
      if ("fatal" in value) throw new ShutterlineError(`cannot use ${place}: ${this.#withoutPassword(value.fatal)}`);
      if ("warning" in value) warn(value.warning);
      else yield value;
    }
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.#input.close().catch(() => {});
    await this.#child.status;
  }

  #withoutPassword(text: string): string {
    const { password, searchParams } = new URL(this.#url);
    const decoded = new URLSearchParams(`p=${password}`).get("p");
    const secrets = [this.#url, password, decoded, searchParams.get("password")].filter(Boolean) as string[];
    return secrets.reduce((rest, secret) => rest.replaceAll(secret, "***"), text);
  }
}

function untilAborted<T>(promise: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  signal?.throwIfAborted();
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal!.reason);
    signal?.addEventListener("abort", abort);
    promise.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
  });
}
