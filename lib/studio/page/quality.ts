/** From the studio's controls to render options, and to the command that has the same effect. */

import type { Params } from "../../options/params.ts";
import type { RenderDefaults } from "../../options/render_options.ts";

export interface Quality {
  readonly antialias: boolean;
  readonly offsets: number;
  readonly blur: boolean;
  readonly instants: number;
  /** Whether each offset has one instant, as with `samples`, rather than every instant. */
  readonly paired: boolean;
  readonly shutter: number;
  readonly filter: NonNullable<RenderDefaults["filter"]>;
}

const USUAL_SAMPLES = 64;
const DRAFT_SAMPLES = 8;

export function qualityOf(defaults: RenderDefaults, changes: Partial<Quality>): Quality {
  const { samples = USUAL_SAMPLES, spatial, temporal, shutter = 180, filter = "box" } = defaults;
  const paired = spatial === undefined && temporal === undefined;
  const count = typeof samples === "number" ? samples : USUAL_SAMPLES;
  const [offsets, instants] = paired ? [count, count] : [spatial ?? 1, temporal ?? 1];
  return {
    ...{ antialias: offsets > 1, blur: instants > 1 && shutter > 0, paired, filter, shutter: shutter || 180 },
    ...{ offsets: offsets > 1 ? offsets : 16, instants: instants > 1 ? instants : 16 },
    ...changes,
  };
}

export type Preset = "draft" | "good" | "best";

const BEST_SAMPLES = 256;

/** Good is what the scene itself asks for. The shutter and the filter are kept. */
export function withPreset(defaults: RenderDefaults, changes: Partial<Quality>, preset: Preset): Partial<Quality> {
  const kept = Object.fromEntries(
    Object.entries(changes).filter(([name]) => ["blur", "shutter", "filter"].includes(name)),
  );
  if (preset === "good") return kept;
  const { offsets, instants, paired } = qualityOf(defaults, {});
  const count = preset === "draft" ? DRAFT_SAMPLES : Math.max(BEST_SAMPLES, paired ? offsets : offsets * instants);
  return { ...kept, antialias: true, paired: true, offsets: count, instants: count };
}

export function presetOf(defaults: RenderDefaults, changes: Partial<Quality>): Preset | undefined {
  const samplingWith = (changes: Partial<Quality>): string => JSON.stringify(samplingOf(qualityOf(defaults, changes)));
  return (["good", "draft", "best"] as const)
    .find((preset) => samplingWith(withPreset(defaults, changes, preset)) === samplingWith(changes));
}

function samplingOf({ antialias, offsets, blur, instants, paired }: Quality): RenderDefaults {
  if (antialias && blur) return paired ? { samples: offsets } : { spatial: offsets, temporal: instants };
  return { spatial: antialias ? offsets : 1, temporal: blur ? instants : 1 };
}

/** Only what differs from the scene's own defaults. */
export function fullOptions(defaults: RenderDefaults, changes: Partial<Quality>): RenderDefaults {
  const own = qualityOf(defaults, {});
  const wanted = qualityOf(defaults, changes);
  const options: RenderDefaults = {};
  if (JSON.stringify(samplingOf(own)) !== JSON.stringify(samplingOf(wanted))) {
    Object.assign(options, samplingOf(wanted));
    if (defaults.antialias === "area") options.antialias = "accumulate";
    if (defaults.pattern === "grid") options.pattern = "stratified";
  }
  if (wanted.blur && wanted.shutter !== (defaults.shutter ?? 180)) options.shutter = wanted.shutter;
  if (wanted.filter !== own.filter) options.filter = wanted.filter;
  return options;
}

export function draftOptions(defaults: RenderDefaults, changes: Partial<Quality>, scale: number): RenderDefaults {
  const wanted = qualityOf(defaults, changes);
  const { shutter, filter } = wanted;
  const few = samplingOf({ ...wanted, paired: true, offsets: DRAFT_SAMPLES, instants: DRAFT_SAMPLES });
  return { ...few, shutter, filter, scale, antialias: "accumulate", pattern: "stratified", engine: "fast" };
}

/** For a POSIX shell. */
export function commandFor(scene: string, params: Params, options: RenderDefaults): string {
  const { output, frames, ...rest } = options;
  const asPath = (path: string): string => path.replace(/^-/, "./-");
  const textOf = (value: unknown): string => typeof value === "string" ? value : JSON.stringify(value);
  const words = [
    ...["shutterline", "render", asPath(scene), "-o", asPath(String(output))],
    ...Array.isArray(frames) ? ["--frames", frames.join("-")] : [],
    ...Object.entries(rest).flatMap(([name, value]) => [`--${name}`, textOf(value)]),
    ...Object.entries(params).flatMap(([name, value]) => ["--param", `${name}=${textOf(value)}`]),
  ];
  return words.map((word) => /^[\w%+,./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`).join(" ");
}
