import type { Point } from "../geometry/matrix.ts";
import { probe, withoutRandom } from "../loading/purity.ts";
import { digestOfList } from "../raster/list/digests.ts";
import type { DisplayList } from "../raster/list/display_list.ts";
import { Exposure } from "../raster/list/exposure.ts";
import { ListBuilder } from "../raster/list/list_builder.ts";
import { longestStep } from "../raster/motion/steps.ts";
import { hashTiles } from "../raster/survey/tile_hashes.ts";
import { lensPoints } from "../sampling/lens.ts";
import { passOf } from "../sampling/pattern.ts";
import { evaluate, type LensPass, type View } from "../scene/evaluate/evaluate.ts";
import { countNodes, factsOf, type SceneFacts } from "../scene/facts.ts";
import type { BuiltScene } from "../scene/scene.ts";
import { SAMPLES_PER_PASS } from "../support/bits.ts";
import { hashOf } from "../support/hash.ts";
import { type WarningHandler, withWarningsTo } from "../support/warnings.ts";
import type { FrameSettings } from "./plan.ts";
import { batchesOf } from "./schedule.ts";
import { hashesOf } from "./tile_survey.ts";

const centreOfLens = (): Point => [0, 0];

/** A scene on the thread that evaluates it. */
export class FrameEvaluator {
  readonly facts: SceneFacts;
  readonly #built: BuiltScene;
  readonly #onWarning: WarningHandler;
  readonly #builders: ListBuilder[] = [];
  readonly #scratch = new ListBuilder();
  #latest: { key: string; exposure: Exposure } | undefined;

  /** `clocksRead` names the clocks that were read while the scene was built. */
  constructor(built: BuiltScene, onWarning: WarningHandler, readonly clocksRead: readonly string[] = []) {
    this.#built = built;
    this.#onWarning = onWarning;
    this.facts = factsOf(built);
  }

  countNodes(): number {
    return countNodes(this.#built);
  }

  /** One batch of passes of a frame. It is valid until the next call. */
  exposure(settings: FrameSettings, time: number, passes: readonly number[]): Exposure {
    // A frame is often hashed and then drawn.
    const key = `${settings.key} ${time} ${passes}`;
    if (this.#latest?.key === key) return this.#latest.exposure;
    this.#latest = undefined;
    const lists = passes.map((pass, i) => this.#listOf(settings, time, pass, this.#builders[i] ??= new ListBuilder()));
    return (this.#latest = { key, exposure: new Exposure(lists) }).exposure;
  }

  /** The tile hashes of each batch. */
  hashes(settings: FrameSettings, time: number): Int32Array[] {
    return batchesOf(settings.pattern).map((passes) => hashesOf(this.exposure(settings, time, passes), settings, time));
  }

  /** The tile hashes of one sample of some of the scene. Where these differ between frames, so do the full ones. */
  quickHash({ view, pattern }: FrameSettings, time: number): Int32Array {
    const pass = { ...passOf(pattern, time, 0, 1), lens: centreOfLens, sparse: true };
    return hashTiles(new Exposure([this.#evaluate(view, pass, this.#scratch)]), view, false);
  }

  /** In pixels, between the samples of the first pass. Depth of field is not motion, so the lens is left out. */
  longestStep({ view, pattern }: FrameSettings, time: number): number {
    const list = this.#evaluate(view, { ...passOf(pattern, time, 0), lens: centreOfLens }, this.#scratch);
    return longestStep(list, { left: 0, top: 0, right: view.width, bottom: view.height });
  }

  /** Checks that the scene is pure at some times, and returns a hash to compare with other workers'. */
  probe(settings: FrameSettings, times: readonly number[]): string {
    return probe(times, (time) => hashOf(digestOfList(this.#listOf(settings, time, 0, this.#scratch, 1))));
  }

  #listOf(
    { view, pattern }: FrameSettings,
    time: number,
    index: number,
    builder: ListBuilder,
    sampleLimit?: number,
  ): DisplayList {
    let disc: readonly Point[] | undefined;
    const lens = (sample: number): Point => (disc ??= lensPoints(pattern))[index * SAMPLES_PER_PASS + sample];
    return this.#evaluate(view, { ...passOf(pattern, time, index, sampleLimit), lens }, builder);
  }

  #evaluate(view: View, pass: LensPass, builder: ListBuilder): DisplayList {
    return withWarningsTo(this.#onWarning, () => withoutRandom(() => evaluate(this.#built, view, pass, builder)));
  }
}
