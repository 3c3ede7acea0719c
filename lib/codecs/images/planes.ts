/** One channel of a picture, which JPEG and WebP may store at a lower resolution than the picture's. */

export interface Plane {
  /** Row by row, `stride` apart. */
  readonly samples: Uint8Array;
  readonly stride: number;
  /** The samples that show. */
  readonly width: number;
  readonly height: number;
}

export interface Enlargement {
  /** The picture's size. */
  readonly width: number;
  readonly height: number;
  /** Pixels to a sample. */
  readonly scaleX: number;
  readonly scaleY: number;
  /** Whether halves are rounded up and down in turn, as by libjpeg, or always up, as by libwebp. */
  readonly alternates: boolean;
}

/** Gives a plane's rows at the picture's size, each until the next call. Only a halved plane is interpolated. */
export function rowReader(plane: Plane, enlargement: Enlargement): (y: number) => Uint8Array {
  const { samples, stride, width, height } = plane;
  const { scaleX, scaleY } = enlargement;
  if (scaleX === 1 && scaleY === 1) return (y) => samples.subarray(y * stride);
  const isSmooth = [scaleX, scaleY].every((scale) => scale === 1 || scale === 2);
  const [nearColumns, farColumns] = neighboursOf(enlargement.width, width, scaleX, isSmooth);
  const [near, far] = neighboursOf(enlargement.height, height, scaleY, isSmooth);
  const odd = Number(enlargement.alternates);
  const mixed = new Uint16Array(width);
  const row = new Uint8Array(enlargement.width);
  return (y) => {
    for (let x = 0; x < width; x++) mixed[x] = 3 * samples[near[y] * stride + x] + samples[far[y] * stride + x];
    for (let x = 0; x < row.length; x++) row[x] = 3 * mixed[nearColumns[x]] + mixed[farColumns[x]] + 8 - (x & odd) >> 4;
    return row;
  };
}

/** For each of `length` pixels, the nearest of `count` samples, and the next nearest. */
function neighboursOf(length: number, count: number, scale: number, isSmooth: boolean): [Int32Array, Int32Array] {
  const nearest = Int32Array.from({ length }, (_, i) => i / scale);
  const beside = (sample: number, i: number): number => Math.max(0, Math.min(count - 1, sample + (i & 1 ? 1 : -1)));
  return [nearest, isSmooth && scale === 2 ? nearest.map(beside) : nearest];
}
