import type { StudioEvent } from "./protocol.ts";

/** Server-sent events, to every open page. */
export class EventStream {
  readonly #listeners = new Set<ReadableStreamDefaultController<Uint8Array>>();

  /** `first` brings a page that has just opened up to date. */
  open(first: StudioEvent): ReadableStream<Uint8Array> {
    let listener: ReadableStreamDefaultController<Uint8Array>;
    return new ReadableStream({
      start: (controller) => {
        this.#listeners.add(listener = controller);
        controller.enqueue(encode(first));
      },
      cancel: () => void this.#listeners.delete(listener),
    });
  }

  announce(event: StudioEvent): void {
    for (const listener of this.#listeners) listener.enqueue(encode(event));
  }

  close(): void {
    for (const listener of this.#listeners) listener.close();
    this.#listeners.clear();
  }
}

function encode(event: StudioEvent): Uint8Array {
  return new TextEncoder().encode(`retry: 500\ndata: ${JSON.stringify(event)}\n\n`);
}
