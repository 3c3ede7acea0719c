/** WAV and RF64 files of whole numbers or floats. Samples are read when they are asked for. */

import { ShutterlineError } from "../../support/errors.ts";
import type { Recording, Stereo } from "./recording.ts";

/** Bytes that can be read in any order. */
export interface ByteSource {
  readonly size: number;
  /** Fewer than `count` at the end. */
  read(offset: number, count: number): Uint8Array;
}

type SampleReader = (view: DataView, at: number) => number;

interface Format {
  readonly rate: number;
  /** Bytes from one sample of a channel to its next. */
  readonly stride: number;
  /** How much of each channel goes to the left and to the right. */
  readonly gains: readonly Gains[];
  readonly sampleAt: SampleReader;
}

type Gains = readonly [left: number, right: number];

const INTEGERS = 1;
const FLOATS = 3;
const EXTENSIBLE = 0xfffe;

/** By format and bytes a sample. Fewer bits than that are stored at the top, and so need no care. */
const READERS: Record<string, SampleReader | undefined> = {
  [`${INTEGERS} 1`]: (view, at) => (view.getUint8(at) - 128) / 128,
  [`${INTEGERS} 2`]: (view, at) => view.getInt16(at, true) / 2 ** 15,
  [`${INTEGERS} 3`]: (view, at) => (view.getInt16(at + 1, true) << 8 | view.getUint8(at)) / 2 ** 23,
  [`${INTEGERS} 4`]: (view, at) => view.getInt32(at, true) / 2 ** 31,
  [`${FLOATS} 4`]: (view, at) => finiteOrZero(view.getFloat32(at, true)),
  [`${FLOATS} 8`]: (view, at) => finiteOrZero(view.getFloat64(at, true)),
};

const HALF_POWER = Math.SQRT1_2;
const SPEAKER_GAINS: Record<string, Gains> = {
  L: [1, 0],
  R: [0, 1],
  l: [HALF_POWER, 0],
  r: [0, HALF_POWER],
  C: [HALF_POWER, HALF_POWER],
  c: [0.5, 0.5],
  "-": [0, 0],
};
/** For each bit of a channel mask. This is the downmix of ITU-R BS.775, which drops the subwoofer. */
const SPEAKERS = "LRC-lrLRclrclcrlcr";
/** Of a file that has no mask, by its number of channels. */
const USUAL_MASKS = [0, 0x4, 0x3, 0x7, 0x33, 0x37, 0x3f, 0x70f, 0x63f];
/** A program that writes to a pipe cannot go back to fill in a size, and leaves 0 or about the largest. */
const UNKNOWN_SIZE = 0x7fff0000;

/** Gives nothing for another kind of file, or a compressed WAV. */
export function readWav(bytes: ByteSource): Recording | undefined {
  if (!/^(RIFF|RF64|BW64).{4}WAVE$/s.test(textOf(bytes.read(0, 12)))) return undefined;
  let format: Format | undefined;
  let data: { start: number; size: number } | undefined;
  let longSize: number | undefined;
  for (let at = 12; at + 8 <= bytes.size && !(format && data);) {
    const head = bytes.read(at, 8);
    const name = textOf(head.subarray(0, 4));
    const start = at + 8;
    let size = viewOf(head).getUint32(4, true);
    if (name === "ds64") longSize = Number(fieldsAt(bytes, start, size, 16).getBigUint64(8, true));
    if (name === "fmt ") {
      format = formatOf(fieldsAt(bytes, start, size, 16));
      if (!format) return undefined;
    }
    if (name === "data") {
      const rest = bytes.size - start;
      if (longSize) size = longSize;
      else if (size === 0 || size >= UNKNOWN_SIZE && size > rest || size === 0xffffffff) size = rest;
      data = { start, size };
    }
    at = start + size + size % 2;
  }
  if (!format || !data) throw new ShutterlineError(`it is damaged: it has no ${format ? "data" : "fmt"} chunk`);
  const { rate, stride } = format;
  const length = Math.floor(data.size / stride);
  const present = Math.floor((bytes.size - data.start) / stride);
  if (present < length) {
    const [has, needs] = [present, length].map((count) => +(count / rate).toFixed(3));
    throw new ShutterlineError(`it is cut short: it holds ${has} s of ${needs} s`);
  }
  return {
    rate,
    length,
    read(first, into) {
      const wanted = into[0].length * stride;
      const stored = bytes.read(data.start + first * stride, wanted);
      if (stored.length < wanted) throw new ShutterlineError("a sound file was cut short while it was in use");
      convert(viewOf(stored), format, into);
    },
  };
}

function fieldsAt(bytes: ByteSource, start: number, size: number, least: number): DataView {
  const fields = bytes.read(start, Math.min(size, 40));
  if (fields.length < least) throw new ShutterlineError("it is cut short in its header");
  return viewOf(fields);
}

function formatOf(fields: DataView): Format | undefined {
  const extended = fields.getUint16(0, true) === EXTENSIBLE && fields.byteLength >= 26;
  const tag = fields.getUint16(extended ? 24 : 0, true);
  const channels = fields.getUint16(2, true);
  const rate = fields.getUint32(4, true);
  const stride = fields.getUint16(12, true);
  if (channels === 0 || rate === 0) throw new ShutterlineError("it is damaged: it has no channels, or no sample rate");
  const sampleAt = READERS[`${tag} ${stride / channels}`];
  return sampleAt && { rate, stride, sampleAt, gains: gainsOf(channels, extended ? fields.getUint32(20, true) : 0) };
}

function gainsOf(channels: number, mask: number): Gains[] {
  if (channels <= 2) return channels === 1 ? [[1, 1]] : [[1, 0], [0, 1]];
  const speakers = [...SPEAKERS].filter((_, bit) => (mask || USUAL_MASKS[channels] || 0x3) >> bit & 1);
  return Array.from({ length: channels }, (_, channel) => SPEAKER_GAINS[speakers[channel] ?? "c"]);
}

function convert(view: DataView, { stride, gains, sampleAt }: Format, [left, right]: Stereo): void {
  left.fill(0);
  right.fill(0);
  gains.forEach(([toLeft, toRight], channel) => {
    for (let i = 0, at = channel * stride / gains.length; i < left.length; i++, at += stride) {
      const sample = sampleAt(view, at);
      left[i] += toLeft * sample;
      right[i] += toRight * sample;
    }
  });
}

function finiteOrZero(value: number): number {
  return Number.isFinite(value) ? value : 0;
}

function viewOf({ buffer, byteOffset, length }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, length);
}

function textOf(bytes: Uint8Array): string {
  return String.fromCharCode(...bytes);
}
