import { renderFrame, renderFrames, scene } from "shutterline";
import { pixelAt } from "../helpers.ts";

export const SMALL = { width: 32, height: 32, fps: 10 };
export const RATE = 48_000;

export const small = (props) => scene({ ...SMALL, ...props });
export const frameOf = (film, frame, options = {}) => renderFrame(film, { workers: 1, frames: frame, ...options });

/** The colour of one pixel in every frame. */
export async function colorsOf(film, [x, y] = [16, 16], options = {}) {
  const colors = [];
  for await (const image of renderFrames(film, { workers: 1, ...options })) colors.push(pixelAt(image, x, y));
  return colors;
}

/** A WAV file of `channels`, each a list of numbers in −1..1. */
export function wavOf(channels, { rate = RATE, bits = 16, float = false } = {}) {
  const size = bits / 8;
  const length = channels[0].length * channels.length * size;
  const bytes = new Uint8Array(44 + length);
  const view = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode("RIFF....WAVEfmt ....................data"));
  const words = { 4: 36 + length, 16: 16, 24: rate, 28: rate * channels.length * size, 40: length };
  const halves = { 20: float ? 3 : 1, 22: channels.length, 32: channels.length * size, 34: bits };
  for (const [at, value] of Object.entries(words)) view.setUint32(+at, value, true);
  for (const [at, value] of Object.entries(halves)) view.setUint16(+at, value, true);
  let at = 44;
  for (let i = 0; i < channels[0].length; i++) {
    for (const channel of channels) {
      if (float) view[`setFloat${bits}`](at, channel[i], true);
      else {
        const whole = Math.round(channel[i] * 2 ** (bits - 1)) + (bits === 8 ? 128 : 0);
        for (let byte = 0; byte < size; byte++) bytes[at + byte] = whole >> 8 * byte;
      }
      at += size;
    }
  }
  return bytes;
}

/** The left and right of a WAV that a render wrote. */
export function samplesOf(path) {
  const bytes = Deno.readFileSync(path);
  const view = new DataView(bytes.buffer);
  const size = view.getUint16(34, true) / 8;
  const sample = (at) => view.getInt32(at + size - 4, true) >> 32 - 8 * size;
  return [0, 1].map((channel) =>
    Array.from(
      { length: (bytes.length - 44) / (2 * size) },
      (_, i) => sample(44 + (2 * i + channel) * size) / 2 ** (8 * size - 1),
    )
  );
}

export const sampled = (seconds, wave, rate = RATE) =>
  Array.from({ length: Math.round(seconds * rate) }, (_, i) => wave(i / rate));
export const sine = (pitch, size = 1) => (t) => size * Math.sin(2 * Math.PI * pitch * t);
