import { MIX_RATE, type Stereo } from "../../codecs/sound/recording.ts";
import { fields, positive, reject } from "../../support/check.ts";
import { show, ShutterlineError, within } from "../../support/errors.ts";
import { scramble, withRandom } from "../../support/seeded.ts";
import { NO_SCENE, withinScene } from "../timeline/overrides.ts";
import type { Sweep } from "./resample.ts";
import { type Sound, SoundSource } from "./source.ts";

/** From the sound's own time to −1..1, or to a left and a right. */
export type Wave = (time: number) => number | readonly number[];

/** The options of `synthesize`. */
export interface SynthesizeOptions {
  /** In seconds. */
  duration: number;
}

/** A function can be asked at any instant, and so needs no filter. */
class Synthesized extends SoundSource {
  constructor(readonly wave: Wave, duration: number) {
    const read = (first: number, into: Stereo): void => sample(wave, { origin: 0, step: 1, first }, into);
    super({ rate: MIX_RATE, length: Math.max(1, Math.round(duration * MIX_RATE)), read }, duration);
  }

  override render(sweep: Sweep, into: Stereo): void {
    sample(this.wave, sweep, into);
  }
}

function sample(wave: Wave, { origin, step, first }: Omit<Sweep, "loops">, [left, right]: Stereo): void {
  let position = 0;
  let draws = 0;
  // Noise is what `Math.random()` is called for. It stays pure if it depends on the instant alone.
  const random = (): number => scramble(scramble(Math.round(position) + 1) + Math.imul(++draws, 0x9e3779b9)) / 2 ** 32;
  const fill = (): void => {
    for (let i = 0; i < left.length; i++) {
      position = Math.max(0, origin + (first + i) * step);
      draws = 0;
      const value = wave(position / MIX_RATE);
      const isPair = Array.isArray(value) && value.length === 2;
      const toLeft = isPair ? value[0] : value;
      const toRight = isPair ? value[1] : value;
      if (!Number.isFinite(toLeft) || !Number.isFinite(toRight)) {
        throw new ShutterlineError(`it gave ${show(value)}; expected a number from −1 to 1, or a pair of them`);
      }
      left[i] = toLeft;
      right[i] = toRight;
    }
  };
  try {
    withinScene(NO_SCENE, () => withRandom(random, fill));
  } catch (error) {
    const place = `synthesize: its wave at t = ${+(position / MIX_RATE).toFixed(6)} s`;
    if (error instanceof ShutterlineError) throw new ShutterlineError(`${place}: ${error.message}`);
    throw new ShutterlineError(`${place} threw ${String(error)}`, { cause: error });
  }
}

/**
 * A sound from a pure function of time. In it, `Math.random()` gives noise that is the same in every render.
 *
 * ```ts
 * import { synthesize } from "shutterline";
 *
 * const ping = synthesize((t) => 0.5 * Math.sin(2 * Math.PI * 880 * t) * Math.exp(-8 * t), { duration: 1 });
 * ```
 */
export function synthesize(wave: Wave, options: SynthesizeOptions): Sound {
  return within("synthesize", () => {
    if (typeof wave !== "function") reject("its wave", wave, "a function of time");
    const { duration } = fields<SynthesizeOptions>({ duration: positive }, options ?? {}, "options", "");
    if (duration === undefined) throw new ShutterlineError("duration is missing");
    return new Synthesized(wave, duration);
  });
}
