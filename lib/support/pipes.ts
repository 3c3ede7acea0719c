/** Talking with another process: messages as lines of JSON, and its last words. */

export async function* readMessages<T>(stream: ReadableStream<Uint8Array<ArrayBuffer>>): AsyncGenerator<T> {
  for await (const line of readLines(stream)) yield JSON.parse(line);
}

/** A last line with no end is left out. */
export async function* readLines(stream: ReadableStream<Uint8Array<ArrayBuffer>>): AsyncGenerator<string> {
  let rest = "";
  for await (const text of stream.pipeThrough(new TextDecoderStream())) {
    const [first, ...others] = text.split("\n");
    const lines = [rest + first, ...others];
    rest = lines.pop()!;
    yield* lines;
  }
}

export function encodeMessage(message: unknown): Uint8Array {
  return new TextEncoder().encode(`${JSON.stringify(message)}\n`);
}

/** The end of what a process says on a stream, for when it fails. */
export async function tailOf(stream: ReadableStream<Uint8Array<ArrayBuffer>>): Promise<string> {
  let tail = "";
  for await (const text of stream.pipeThrough(new TextDecoderStream())) tail = (tail + text).slice(-4000);
  return tail;
}
