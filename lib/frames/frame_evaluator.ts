import type { Point } from "../geometry/matrix.ts";
import { probe, withoutRandom } from "../loading/purity.ts";
import { digestOfList } from "../raster/list/digests.ts";
import type { DisplayList } from "../raster/list/display_list.ts";
import { Exposure } from "../raster/list/exposure.ts";
import { ListBuilder } from "../raster/list/list_builder.ts";
import { longestStep } from "../raster/motion/steps.ts";
import { hashTiles } from "../raster/survey/tile_hashes.ts";
import { lensPoints } from "../sampling/lens.ts";
import { passOf, type Pattern } from "../sampling/pattern.ts";
import { evaluate, type LensPass, type View } from "../scene/evaluate/evaluate.ts";
import { Readings } from "../scene/evaluate/readings.ts";
import { countNodes, factsOf, type SceneFacts } from "../scene/facts.ts";
import type { Structure } from "../scene/film/structure.ts";
import type { NodeQuery, NodeReport } from "../scene/inspect.ts";
import type { BuiltScene } from "../scene/scene.ts";
import { recordSites } from "../scene/sites.ts";
import type { MixRequest } from "../scene/sound/mix.ts";
import { SAMPLES_PER_PASS } from "../support/bits.ts";
import { hashOf } from "../support/hash.ts";
import { limited } from "../support/time_limit.ts";
import { type WarningHandler, withWarningsTo } from "../support/warnings.ts";
import type { FrameSettings } from "./plan.ts";
import { batchesOf } from "./schedule.ts";
import { hashesOf } from "./tile_survey.ts";

const centreOfLens = (): Point => [0, 0];

function lensOf(pattern: Pattern, pass: number): (sample: number) => Point {
  let disc: readonly Point[] | undefined;
  return (sample) => (disc ??= lensPoints(pattern))[pass * SAMPLES_PER_PASS + sample];
}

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
    return this.#run(() => countNodes(this.#built));
  }

  async mix(request: MixRequest): Promise<Float32Array> {
    const { mix } = await import("../scene/sound/mix.ts");
    return await mix(this.#built, request, (action) => this.#run(action));
  }

  async structure(): Promise<Structure> {
    return (await import("../scene/film/structure.ts")).structureOf(this.#built);
  }

  async findNode({ view, pattern }: FrameSettings, time: number, query: NodeQuery): Promise<NodeReport | null> {
    const [{ inspect }, { Visits }] = await Promise.all([
      import("../scene/inspect.ts"),
      import("../scene/evaluate/visits.ts"),
    ]);
    const visits = new Visits();
    // A function may make its nodes only now.
    using _ = recordSites();
    const list = this.#evaluate(view, { ...passOf(pattern, time, 0, 1), lens: centreOfLens, visits }, this.#scratch);
    return this.#run(() => inspect(list, visits.all, query));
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
    return probe(times, (time, nodes) => this.#inspect(settings, time, nodes));
  }

  /** A digest of each property at some times, by its place and name. */
  digests(settings: FrameSettings, times: readonly number[]): Map<string, string> {
    const all = times.map((time) => this.#inspect(settings, time, Infinity).readings.digests());
    const names = new Set(all.flatMap((digests) => [...digests.keys()]));
    return new Map([...names].map((name) => [name, all.map((digests) => digests.get(name)).join()]));
  }

  #inspect({ view, pattern }: FrameSettings, time: number, nodes: number): { hash: string; readings: Readings } {
    const readings = new Readings(nodes);
    const pass = { ...passOf(pattern, time, 0, 1), lens: lensOf(pattern, 0), readings };
    return { hash: hashOf(digestOfList(this.#evaluate(view, pass, this.#scratch))), readings };
  }

  #listOf({ view, pattern }: FrameSettings, time: number, index: number, builder: ListBuilder): DisplayList {
    return this.#evaluate(view, { ...passOf(pattern, time, index), lens: lensOf(pattern, index) }, builder);
  }

  #evaluate(view: View, pass: LensPass, builder: ListBuilder): DisplayList {
    return this.#run(() => evaluate(this.#built, view, pass, builder));
  }

  /** Everything that calls the scene's functions goes through here. */
  #run<T>(action: () => T): T {
    return withWarningsTo(this.#onWarning, () => withoutRandom(() => limited(action)));
  }
}
