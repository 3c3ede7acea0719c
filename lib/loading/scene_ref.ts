import type { Params } from "../options/params.ts";

/** A scene file, built with some parameters. Threads keep what they have built, by `id`. */
export interface SceneRef {
  readonly id: number;
  readonly url: string;
  readonly params: Params;
  /** For an SVG file: the paths of fonts for its text. */
  readonly fonts?: readonly string[];
  /** Whether to record where its nodes are made. */
  readonly traced?: boolean;
  /** The JSON of a scene document, to be used in place of what the file holds. */
  readonly document?: string;
}

/** The scene object that the thread holds already. */
export const HELD_SCENE: SceneRef = { id: 0, url: "", params: {} };
