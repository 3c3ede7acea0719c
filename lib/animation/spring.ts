import { between, fields } from "../support/check.ts";
import { within } from "../support/errors.ts";

/** The options of `spring`. */
export interface SpringOptions {
  /** From 0, which does not overshoot, to 0.99, which rings many times. It is 1 minus the damping ratio. Default 0.25. */
  bounce?: number;
}

/** How much of the swing is left at the end. */
const REMAINDER = 1e-3;
/** Solves (1 + x)·e^−x = REMAINDER: a spring that is damped critically, or nearly, settles later than its envelope. */
const DECAY = 9.233;

const names = new WeakMap<object, string>();

/**
 * An ease that follows a damped spring, in closed form. It starts at rest and has settled when its segment ends.
 *
 * ```ts
 * import { keyframes, spring } from "shutterline";
 *
 * keyframes([[0, 0], [1, 400, spring({ bounce: 0.4 })]]);
 * ```
 */
export function spring(options: SpringOptions = {}): (progress: number) => number {
  const { bounce = 0.25 } = within(
    "spring",
    () => fields<SpringOptions>({ bounce: between(0, 0.99) }, options, "spring", ""),
  );
  const damping = 1 - bounce;
  const ringing = Math.sqrt(1 - damping ** 2);
  const decay = ringing === 0 ? DECAY : Math.min(DECAY, -Math.log(REMAINDER * ringing));
  const frequency = decay * ringing / damping;
  const gap = (u: number): number =>
    Math.exp(-decay * u) *
    (Math.cos(frequency * u) + decay * (frequency === 0 ? u : Math.sin(frequency * u) / frequency));
  // The remainder is taken out gradually, so that the end is exact and nothing jumps.
  const left = gap(1);
  const ease = (u: number): number => 1 - gap(u) + left * u * u;
  names.set(ease, `spring(${bounce})`);
  return ease;
}

/** The text that stands for a spring in a document. */
export function springName(ease: unknown): string | undefined {
  return names.get(ease as object);
}
