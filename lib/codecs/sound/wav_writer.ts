/** A mix as a 16-bit WAV file, which everything plays. */

import { UsageError } from "../../support/errors.ts";
import { clamp } from "../../support/numbers.ts";
import { MIX_RATE } from "./recording.ts";

const HEADER_BYTES = 44;
const STRIDE = 4;
const MAX_SAMPLES = Math.floor((2 ** 32 - HEADER_BYTES) / STRIDE);

export function wavHeader(samples: number): Uint8Array {
  if (samples > MAX_SAMPLES) {
    const hours = (MAX_SAMPLES / MIX_RATE / 3600).toFixed(1);
    throw new UsageError(`a .wav holds at most ${hours} hours; choose some frames`);
  }
  const header = new TextEncoder().encode("RIFF....WAVEfmt ....................data....");
  const view = new DataView(header.buffer);
  view.setUint32(4, HEADER_BYTES - 8 + STRIDE * samples, true);
  view.setUint32(16, 16, true);
  view.setUint16(20, 1, true);
  view.setUint16(22, 2, true);
  view.setUint32(24, MIX_RATE, true);
  view.setUint32(28, STRIDE * MIX_RATE, true);
  view.setUint16(32, STRIDE, true);
  view.setUint16(34, 16, true);
  view.setUint32(40, STRIDE * samples, true);
  return header;
}

/** No dither is added, so that a 16-bit source comes out as it went in. */
export function wavSamples(interleaved: Float32Array): Uint8Array {
  const words = new Int16Array(interleaved.length);
  for (let i = 0; i < words.length; i++) words[i] = clamp(Math.round(interleaved[i] * 2 ** 15), -32768, 32767);
  return new Uint8Array(words.buffer);
}
