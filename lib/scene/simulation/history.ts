/** The states of a simulation at its steps, worked out on demand from the nearest one that has been kept. */

import { type Survey, surveyOf } from "./states.ts";

export interface Snapshot extends Survey {
  readonly step: number;
  /** Never changed. */
  readonly state: unknown;
}

/** Takes the state at `step` to that at the next. It may change the one that it is given. */
export type Advance = (state: unknown, step: number) => unknown;

const CHECKPOINT_BYTES = 64e6;
const RECENT_BYTES = 16e6;
/** However large they are. */
const LEAST_KEPT = 8;
const MOST_RECENT = 1024;
/** On the way back, so many steps before the wanted one are kept too, since time that runs backwards asks for them next. */
const STEPS_BEHIND = 6;

export class History {
  /** In order of their steps, which are multiples of the interval. */
  readonly #checkpoints: Snapshot[];
  #checkpointBytes = 0;
  readonly #recent = new Map<number, Snapshot>();
  /** The one state that steps change. */
  #live: { step: number; state: unknown } | undefined;

  /** A checkpoint is kept every `interval` steps. */
  constructor(initial: unknown, readonly advance: Advance, readonly interval: number) {
    this.#checkpoints = [snapshotOf(0, initial)];
  }

  at(wanted: number): Snapshot {
    const known = this.#recent.get(wanted);
    if (known) return known;
    const goesBack = this.#live !== undefined && this.#live.step > wanted;
    let { step, state } = this.#startFor(wanted);
    // A step that throws leaves the state half changed.
    this.#live = undefined;
    while (step < wanted) {
      if (goesBack && wanted - step <= STEPS_BEHIND) this.#remember(snapshotOf(step, state));
      state = this.advance(state, step++);
      if (step % this.interval === 0) this.#keepCheckpoint(step, state);
    }
    this.#live = { step, state };
    return this.#remember(snapshotOf(step, state));
  }

  #startFor(wanted: number): { step: number; state: unknown } {
    let best = this.#checkpoints.findLast(({ step }) => step <= wanted)!;
    for (const snapshot of this.#recent.values()) {
      if (snapshot.step > best.step && snapshot.step <= wanted) best = snapshot;
    }
    const live = this.#live;
    if (live && live.step >= best.step && live.step <= wanted) return live;
    return { step: best.step, state: structuredClone(best.state) };
  }

  #remember(snapshot: Snapshot): Snapshot {
    this.#recent.set(snapshot.step, snapshot);
    const room = Math.max(LEAST_KEPT, Math.min(MOST_RECENT, RECENT_BYTES / snapshot.bytes));
    for (const oldest of this.#recent.keys()) {
      if (this.#recent.size <= room) break;
      this.#recent.delete(oldest);
    }
    return snapshot;
  }

  #keepCheckpoint(step: number, state: unknown): void {
    const checkpoints = this.#checkpoints;
    const before = checkpoints.findLastIndex((checkpoint) => checkpoint.step <= step);
    if (checkpoints[before].step === step) return;
    const snapshot = snapshotOf(step, state);
    checkpoints.splice(before + 1, 0, snapshot);
    this.#checkpointBytes += snapshot.bytes;
    if (this.#checkpointBytes <= CHECKPOINT_BYTES) return;
    while (this.#checkpointBytes > 0.9 * CHECKPOINT_BYTES && checkpoints.length > LEAST_KEPT) this.#thinAround(step);
  }

  /** Drops the checkpoint that leaves the smallest gap for its distance from `here`, so that they stay dense nearby. */
  #thinAround(here: number): void {
    const checkpoints = this.#checkpoints;
    let dropped = 1;
    let least = Infinity;
    for (let i = 1; i < checkpoints.length - 1; i++) {
      const loss = (checkpoints[i + 1].step - checkpoints[i - 1].step) / Math.abs(checkpoints[i].step - here);
      if (loss < least) [dropped, least] = [i, loss];
    }
    this.#checkpointBytes -= checkpoints.splice(dropped, 1)[0].bytes;
  }
}

function snapshotOf(step: number, state: unknown): Snapshot {
  const copy = structuredClone(state);
  return { step, state: copy, ...surveyOf(copy) };
}
