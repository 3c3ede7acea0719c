/** Where the bytes of a recording are kept. A long one stays on disk, since every worker loads it. */

import { fileError, readWhole, writeAll } from "../../support/files.ts";
import type { ByteSource } from "./wav_reader.ts";

const MOST_IN_MEMORY = 16 << 20;

export async function bytesOfFile(path: string, size: number): Promise<ByteSource> {
  if (size <= MOST_IN_MEMORY) return inMemory(await readWhole(path));
  return {
    size,
    read(offset, count) {
      try {
        using file = Deno.openSync(path);
        return readAt(file, offset, count);
      } catch (error) {
        throw fileError("read", path, error);
      }
    },
  };
}

/** What does not fit in memory goes to a temporary file with no name, which nothing can leave behind. */
export async function bytesOfStream(stream: AsyncIterable<Uint8Array>): Promise<ByteSource> {
  const held: Uint8Array[] = [];
  let file: Deno.FsFile | undefined;
  let size = 0;
  try {
    for await (const chunk of stream) {
      held.push(chunk);
      size += chunk.length;
      if (size <= MOST_IN_MEMORY) continue;
      file ??= await namelessFile();
      for (const waiting of held.splice(0)) await writeAll(file, waiting);
    }
  } catch (error) {
    file?.close();
    throw fileError("write in", "the temporary folder", error);
  }
  if (!file) return inMemory(await new Blob(held as BlobPart[]).bytes());
  const source = { size, read: (offset: number, count: number) => readAt(file, offset, count) };
  closing.register(source, file);
  return source;
}

const closing = new FinalizationRegistry<Deno.FsFile>((file) => file.close());

async function namelessFile(): Promise<Deno.FsFile> {
  const path = await Deno.makeTempFile();
  try {
    return await Deno.open(path, { read: true, write: true });
  } finally {
    await Deno.remove(path);
  }
}

function inMemory(bytes: Uint8Array): ByteSource {
  return { size: bytes.length, read: (offset, count) => bytes.subarray(offset, offset + count) };
}

function readAt(file: Deno.FsFile, offset: number, count: number): Uint8Array {
  const bytes = new Uint8Array(count);
  file.seekSync(offset, Deno.SeekMode.Start);
  let filled = 0;
  while (filled < count) {
    const got = file.readSync(bytes.subarray(filled));
    if (got === null) break;
    filled += got;
  }
  return bytes.subarray(0, filled);
}
