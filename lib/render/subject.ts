import type { Point } from "../geometry/matrix.ts";
import type { DisplayList } from "../raster/display_list.ts";
import { ListBuilder } from "../raster/list_builder.ts";
import { lensPoints } from "../sampling/lens.ts";
import { passOf } from "../sampling/pattern.ts";
import { evaluate } from "../scene/evaluate/stage.ts";
import { countNodes, factsOf, type SceneFacts } from "../scene/facts.ts";
import type { Stage } from "../scene/scene.ts";
import { SAMPLES_PER_PASS } from "../support/bits.ts";
import { hashOf } from "../support/hash.ts";
import { type WarningHandler, withWarningsTo } from "../support/warnings.ts";
import type { Shot } from "./plan.ts";
import { probe, withoutRandom } from "./purity.ts";

/** A scene on the thread that evaluates it. */
export class Subject {
  readonly facts: SceneFacts;
  readonly #stage: Stage;
  readonly #onWarning: WarningHandler;
  readonly #builders: ListBuilder[] = [];

  /** `clocksRead` names the clocks that were read while the scene was built. */
  constructor(stage: Stage, onWarning: WarningHandler, readonly clocksRead: readonly string[] = []) {
    this.#stage = stage;
    this.#onWarning = onWarning;
    this.facts = factsOf(stage);
  }

  countNodes(): number {
    return countNodes(this.#stage);
  }

  /** The lists of some passes of one frame. They are valid until the next call. */
  lists({ view, pattern }: Shot, time: number, passes: readonly number[], sampleLimit?: number): DisplayList[] {
    let disc: readonly Point[] | undefined;
    const listOf = (index: number, i: number): DisplayList => {
      const lens = (sample: number): Point => (disc ??= lensPoints(pattern))[index * SAMPLES_PER_PASS + sample];
      const pass = { ...passOf(pattern, time, index, sampleLimit), lens };
      return evaluate(this.#stage, view, pass, this.#builders[i] ??= new ListBuilder());
    };
    return withWarningsTo(this.#onWarning, () => withoutRandom(() => passes.map(listOf)));
  }

  hashes(shot: Shot, time: number, passes: readonly number[], sampleLimit?: number): string[] {
    return passes.map((pass) => hashOf(this.lists(shot, time, [pass], sampleLimit)[0]));
  }

  /** Checks that the scene is pure at some times, and returns a hash to compare with other workers'. */
  probe(shot: Shot, times: readonly number[]): string {
    return probe(times, (time) => this.hashes(shot, time, [0], 1)[0]);
  }
}
