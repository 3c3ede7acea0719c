/** The parts and markers of a film, on its own clock. */

import { TIME_DUST } from "../../support/numbers.ts";
import type { SceneData } from "../scene_data.ts";
import { Marker } from "../timeline/timeline_clip.ts";
import { EmbedContent } from "./embed.ts";
import { timedNodesOf } from "./timed_nodes.ts";

/** A part of a sequence, or an embedded scene that has a name. */
export interface OutlinePart {
  /** Its place, such as "2", or "2.1" for the first within that. */
  readonly number: string;
  readonly name: string | undefined;
  readonly start: number;
  readonly end: number;
}

export interface OutlineMarker {
  readonly name: string;
  readonly time: number;
}

export interface Outline {
  readonly parts: readonly OutlinePart[];
  readonly markers: readonly OutlineMarker[];
}

/** Scenes that each embed the last twice soon make millions. */
const MAX_VISITS = 20_000;

/** How a scene lies in the film: its time t is the film's `origin + t / speed`, from `start` to `end`. */
export interface Placing {
  readonly origin: number;
  readonly speed: number;
  readonly start: number;
  readonly end: number;
}

/** Of a loop, only the first time round is listed. A scene that is run by `time` has no place of its own. */
export function outlineOf(
  film: SceneData,
  duration: number,
  onScene?: (scene: SceneData, at: Placing) => void,
): Outline {
  const parts: OutlinePart[] = [];
  const markers: OutlineMarker[] = [];
  let visits = 0;
  const visit = (scene: SceneData, placing: Placing, numbering: { prefix: string; count: number }): void => {
    onScene?.(scene, placing);
    const filmTime = (time: number): number => placing.origin + time / placing.speed;
    for (const { start, clip } of scene.events) {
      const time = filmTime(start);
      const isSeen = time + TIME_DUST >= placing.start && time - TIME_DUST <= placing.end;
      if (clip instanceof Marker && isSeen) markers.push({ name: clip.label, time });
    }
    for (const { content } of timedNodesOf(scene)) {
      if (!(content instanceof EmbedContent) || content.time !== null || ++visits > MAX_VISITS) continue;
      const { scene: inner, playback, part } = content;
      const start = Math.max(placing.start, filmTime(playback.start));
      const end = Math.min(placing.end, filmTime(part === undefined ? playback.end : playback.stop));
      if (end - start <= TIME_DUST) continue;
      const isListed = part !== undefined || inner.name !== undefined;
      const number = isListed ? `${numbering.prefix}${++numbering.count}` : "";
      if (isListed) parts.push({ number, name: inner.name, start, end });
      const within = { origin: filmTime(playback.holderTime(0)), speed: placing.speed * playback.speed, start, end };
      visit(inner, within, isListed ? { prefix: `${number}.`, count: 0 } : numbering);
    }
  };
  visit(film, { origin: 0, speed: 1, start: 0, end: duration }, { prefix: "", count: 0 });
  return { parts, markers: markers.sort((a, b) => a.time - b.time) };
}
