/** The soundtrack. Like the picture, it is a pure function of time. */

import { synthesize } from "shutterline";
import { TURN } from "../_geometry.ts";
import { BAR, BARS, BEAT } from "./_look.ts";

/** Semitones from A, a chord to a bar. The last rings on. */
const CHORDS = [[0, 3, 7], [-4, 0, 3], [3, 7, 10], [-2, 2, 5]];
const ARPEGGIO = [0, 1, 2, 3, 2, 1, 4, 2];
const CUTS = Object.values(BARS).slice(1, -1);
const ENDING = BARS.end * BAR;

const pitch = (semitones: number): number => 220 * 2 ** (semitones / 12);
const chordAt = (t: number): number[] => CHORDS[Math.floor(Math.min(t, ENDING) / BAR) % CHORDS.length];
/** Rises within 4 ms, dies away, and is silent at `length`, so that no note clicks. */
const envelope = (age: number, decay: number, length: number): number =>
  Math.min(1, age / 0.004, (length - age) / 0.02) * Math.exp(-decay * age);

function pluck(t: number): number {
  if (t < 0 || t >= ENDING + BAR / 2) return 0;
  const age = t % (BEAT / 2);
  const step = ARPEGGIO[Math.floor(t / (BEAT / 2)) % ARPEGGIO.length];
  const phase = TURN * age * pitch(chordAt(t)[step % 3] + 12 * (1 + Math.floor(step / 3)));
  return envelope(age, 12, BEAT / 2) * Math.sin(phase + 1.4 * Math.exp(-18 * age) * Math.sin(2 * phase));
}

function pad(t: number, detune: number): number {
  const [age, length] = t < ENDING ? [t % BAR, BAR] : [t - ENDING, 2 * BAR];
  const swell = Math.min(1, age / 0.3, (length - age) / (length / 4));
  return swell * chordAt(t).reduce((sum, note) => sum + Math.sin(TURN * age * pitch(note) * detune), 0);
}

function rhythm(t: number): number {
  if (t < BARS.law * BAR || t >= ENDING + BEAT) return 0;
  const age = t % BEAT;
  const offbeat = (t + BEAT / 2) % BEAT;
  const kick = envelope(age, 10, BEAT) * Math.sin(TURN * (48 * age + 3.5 * (1 - Math.exp(-35 * age))));
  const phase = TURN * offbeat * pitch(chordAt(t)[0] - 24);
  const bass = offbeat < BEAT / 2 ? envelope(offbeat, 5, BEAT / 2) * Math.tanh(2 * Math.sin(phase)) : 0;
  const hat = t < BARS.code * BAR ? 0 : Math.exp(-70 * offbeat) * (Math.random() - Math.random());
  return 0.6 * kick + 0.2 * bass + 0.08 * hat;
}

/** Noise swells under each transition. */
function rush(t: number): number {
  const toCut = BAR - t % BAR;
  return toCut < BEAT && CUTS.includes(Math.floor(t / BAR) + 1) ? (1 - toCut / BEAT) ** 3 * (Math.random() - 0.5) : 0;
}

export const music = synthesize((t) => {
  const middle = rhythm(t) + 0.17 * pluck(t) + 0.1 * rush(t);
  const side = (echo: number, detune: number): number =>
    0.9 * Math.tanh(middle + 0.07 * pluck(t - echo * BEAT) + 0.045 * pad(t, detune));
  return [side(0.75, 0.998), side(1.5, 1.002)];
}, { duration: BARS.over * BAR });
