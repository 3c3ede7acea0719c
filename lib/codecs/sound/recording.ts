/** Sound as samples, and the one format in which it is mixed. */

/** Samples a second of every mix, which has two channels. */
export const MIX_RATE = 48_000;

/** Two channels of equal length. */
export type Stereo = readonly [left: Float32Array, right: Float32Array];

export interface Recording {
  /** Samples a second. */
  readonly rate: number;
  /** In samples. */
  readonly length: number;
  /** Fills `into` from sample `first` on. All of them must exist. */
  read(first: number, into: Stereo): void;
}

/** The nearest. The dust tips a tie the same way, however the time was arrived at. */
export function sampleAt(time: number, rate = MIX_RATE): number {
  return Math.round(time * rate + 1e-4);
}

export function silence(length: number): Stereo {
  return [new Float32Array(length), new Float32Array(length)];
}

export function stretchOf([left, right]: Stereo, first: number, end: number): Stereo {
  return [left.subarray(first, end), right.subarray(first, end)];
}

/** Like `read`, but it may reach past either end, where there is silence. */
export function readPadded(recording: Recording, first: number, count: number): Stereo {
  const samples = silence(count);
  const from = Math.max(0, first);
  const to = Math.min(recording.length, first + count);
  if (from < to) recording.read(from, stretchOf(samples, from - first, to - first));
  return samples;
}
