/** Tells a whole video file from one that was cut short. It reads a few headers, and none of the pictures. */

export interface VideoLength {
  readonly frameCount: number;
  readonly fps: number;
}

/** A box of MP4 and QuickTime, or an element of WebM. `start` and `end` bound its content. */
interface Part {
  readonly id: string;
  readonly start: number;
  readonly end: number;
}

type HeaderReader = (bytes: DataView, at: number) => Part;

const WEBM = { segment: "18538067", info: "1549a966", duration: "4489", cluster: "1f43b675" };
/** The longest header of either kind. */
const HEADER_BYTES = 16;

/** Its boxes fill the file exactly, and its index has every frame. */
export async function isWholeMp4(path: string, { frameCount }: VideoLength): Promise<boolean> {
  using file = await Deno.open(path);
  const boxes = await partsOf(file, { start: 0, end: (await file.stat()).size }, boxAt);
  let box = boxes.find(({ id }) => id === "moov");
  // The pictures are the first track.
  for (const name of ["trak", "mdia", "minf", "stbl", "stsz"]) {
    box &&= (await partsOf(file, box, boxAt)).find(({ id }) => id === name);
  }
  if (box === undefined || !boxes.some(({ id }) => id === "mdat")) return false;
  return (await bytesAt(file, box.start)).getUint32(8) >= frameCount;
}

/** Its elements fill the file exactly, and it lasts until its last frame. ffmpeg fills in both sizes at the very end. */
export async function isWholeWebm(path: string, { frameCount, fps }: VideoLength): Promise<boolean> {
  using file = await Deno.open(path);
  const inside = async (whole?: Omit<Part, "id">): Promise<Part[]> =>
    whole ? await partsOf(file, whole, elementAt) : [];
  const top = await inside({ start: 0, end: (await file.stat()).size });
  const parts = await inside(top.find(({ id }) => id === WEBM.segment));
  const duration = (await inside(parts.find(({ id }) => id === WEBM.info))).find(({ id }) => id === WEBM.duration);
  if (duration === undefined || !parts.some(({ id }) => id === WEBM.cluster)) return false;
  const bytes = await bytesAt(file, duration.start);
  const milliseconds = duration.end - duration.start === 4 ? bytes.getFloat32(0) : bytes.getFloat64(0);
  // Both the last frame's start and its length are rounded to a millisecond.
  return milliseconds + 2 >= 1000 * (frameCount - 0.5) / fps;
}

/** The parts that fill a stretch of the file, or none if they do not fill it exactly. */
async function partsOf(file: Deno.FsFile, { start, end }: Omit<Part, "id">, read: HeaderReader): Promise<Part[]> {
  const parts: Part[] = [];
  for (let at = start; at < end; at = parts.at(-1)!.end) {
    const part = read(await bytesAt(file, at), at);
    if (part.end < part.start || part.end > end) return [];
    parts.push(part);
  }
  return parts;
}

/** Past the end of the file, they are zeros. */
async function bytesAt(file: Deno.FsFile, at: number): Promise<DataView> {
  const bytes = new Uint8Array(HEADER_BYTES);
  await file.seek(at, Deno.SeekMode.Start);
  await file.read(bytes);
  return new DataView(bytes.buffer);
}

/** A size of 1 says that the real one follows. One of 0 was never filled in. */
function boxAt(bytes: DataView, at: number): Part {
  const id = String.fromCharCode(...new Uint8Array(bytes.buffer, 4, 4));
  const size = bytes.getUint32(0);
  return size === 1
    ? { id, start: at + 16, end: at + Number(bytes.getBigUint64(8)) }
    : { id, start: at + 8, end: at + size };
}

/** The id and the size each give their own length, by leading zeros. A size that was never filled in is huge. */
function elementAt(bytes: DataView, at: number): Part {
  const lengthAt = (offset: number): number => Math.clz32(bytes.getUint8(offset)) - 23;
  const idLength = lengthAt(0);
  const sizeLength = lengthAt(idLength);
  if (idLength > 4 || sizeLength > 8) return { id: "", start: at, end: Infinity };
  let size = bytes.getUint8(idLength) & 0xff >> sizeLength;
  for (let i = 1; i < sizeLength; i++) size = 256 * size + bytes.getUint8(idLength + i);
  const start = at + idLength + sizeLength;
  return { id: new Uint8Array(bytes.buffer, 0, idLength).toHex(), start, end: start + size };
}
