/** Which sounds a film has in some stretch, and how the clock of each lies against the film's. */

import { MIX_RATE } from "../../codecs/sound/recording.ts";
import { show } from "../../support/errors.ts";
import { EmbedContent } from "../film/embed.ts";
import type { Playback } from "../film/playback.ts";
import { timedNodesOf } from "../film/timed_nodes.ts";
import type { Node } from "../node.ts";
import type { SceneData } from "../scene_data.ts";
import type { Track } from "../track.ts";
import { PlayEvent } from "./sound.ts";

/** A clock that reads `origin + speed × t` at the film's time t, and runs from the film's `start` to its `end`. */
export interface Span {
  readonly origin: number;
  readonly speed: number;
  readonly start: number;
  readonly end: number;
}

/** A `volume`, with all that it takes to read it. */
export interface Volume {
  readonly track: Track<number>;
  readonly scene: SceneData;
  readonly clock: Span;
}

/** One time round of a sound or a video. */
export interface Cue {
  readonly node: Node;
  /** For messages. */
  readonly place: string;
  /** Its own clock. */
  readonly own: Span;
  /** The clock that its timing and fades are on. */
  readonly holder: Span;
  /** When the scene that holds it ends, on that clock. */
  readonly limit: number;
  /** Its own, and those of the embeds round it. */
  readonly volumes: readonly Volume[];
}

type Holding = Pick<Cue, "place" | "holder" | "limit" | "volumes">;

/** The cues that may sound between two of the film's times. Their order does not depend on those. */
export function* cuesOf(film: SceneData, duration: number, from: number, to: number): Generator<Cue> {
  function* inScene(scene: SceneData, holding: Holding): Generator<Cue> {
    for (const node of timedNodesOf(scene)) yield* inNode(node, scene, holding);
    const { holder, limit } = holding;
    for (const { start, clip } of scene.events) {
      if (!(clip instanceof PlayEvent)) continue;
      const shifted = { ...holder, origin: holder.origin - start };
      yield* inNode(clip.node, scene, { ...holding, holder: shifted, limit: limit - start });
    }
  }

  function* inNode(node: Node, scene: SceneData, holding: Holding): Generator<Cue> {
    const { content, tracks: { volume } } = node;
    const isEmbed = content instanceof EmbedContent;
    if (volume === 0 || (isEmbed ? !content.scene.hasSound || content.time !== null : node.reach.sound === 0)) return;
    const { holder } = holding;
    const place = `${holding.place}${isEmbed ? placeOf(node, content) : node.label}`;
    for (const own of lapsOf((content as { playback: Playback }).playback, holder, from, to)) {
      const clock = { ...holder, start: own.start, end: own.end };
      const volumes = [...holding.volumes, { track: volume as Track<number>, scene, clock }];
      if (isEmbed) {
        const { fixed, seconds } = content.scene.length;
        const limit = fixed ? seconds : own.origin + own.speed * Math.min(own.end, duration);
        yield* inScene(content.scene, { place: `${place}: `, holder: own, limit, volumes });
      } else yield { ...holding, node, place, own, volumes };
    }
  }

  const holder = { origin: 0, speed: 1, start: -Infinity, end: Infinity };
  yield* inScene(film, { place: "", holder, limit: duration, volumes: [] });
}

function placeOf({ label }: Node, { part, scene: { name } }: EmbedContent): string {
  if (part !== undefined) return `part ${name === undefined ? part : show(name)}`;
  return name === undefined ? label : `${label}: scene ${show(name)}`;
}

function* lapsOf(playback: Playback, holder: Span, from: number, to: number): Generator<Span> {
  const start = Math.max(holder.start, (playback.start - holder.origin) / holder.speed);
  const end = Math.min(holder.end, (playback.end - holder.origin) / holder.speed);
  if (Math.max(start, from) >= Math.min(end, to)) return;
  const { period } = playback;
  const speed = holder.speed * playback.speed;
  const origin = playback.offset + (holder.origin - playback.start) * playback.speed;
  if (period === Infinity) return yield { origin, speed, start, end };
  // What comes round more often than a sample is taken cannot be heard.
  if (period / speed < 1 / MIX_RATE) return;
  const startOf = (lap: number): number => (lap * period - origin) / speed;
  for (
    let lap = Math.floor((origin + speed * Math.max(start, from)) / period);
    startOf(lap) < Math.min(end, to);
    lap++
  ) {
    const span = { start: Math.max(start, startOf(lap)), end: Math.min(end, startOf(lap + 1)) };
    if (span.start < span.end) yield { ...span, origin: origin - lap * period, speed };
  }
}
