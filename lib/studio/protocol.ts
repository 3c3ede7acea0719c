/** What the page, the server and the processes that draw say to each other. */

import type { JsonObject } from "../import/document/format.ts";
import type { Parameter, Params } from "../options/params.ts";
import type { Progress, RenderDefaults } from "../options/render_options.ts";
import type { Structure } from "../scene/film/structure.ts";
import type { NodeQuery, NodeReport } from "../scene/inspect.ts";

/** A scene as the page has it. `file` is relative to the studio's folder, or absolute once the server has checked it. */
export interface SceneChoice {
  readonly file: string;
  readonly params: Params;
  /** The editor's document, which may differ from the file. */
  readonly document?: JsonObject;
}

export interface Facts {
  readonly width: number;
  readonly height: number;
  readonly fps: number;
  readonly frames: number;
  /** Whether there are no frames beyond these. */
  readonly fixed: boolean;
  readonly defaults: RenderDefaults;
  readonly parameters: readonly Parameter[];
  /** A document has none. */
  readonly structure?: Structure;
  readonly hasSound: boolean;
}

export interface NodeOrder extends SceneChoice {
  readonly frame: number;
  readonly query: NodeQuery;
}

/** Samples of the mix, 48,000 a second. They come as floats, left and right in turn. */
export interface SoundOrder extends SceneChoice {
  readonly first: number;
  readonly count: number;
  /** In place of the samples: a byte for the loudest of every so many. */
  readonly peakOf?: number;
}

/** `place` is its file and line. */
export type FoundNode = Omit<NodeReport, "site"> & { readonly place: string | undefined };

export interface FrameOrder extends SceneChoice {
  readonly frame: number;
  readonly options: RenderDefaults;
  /** A draft is over too soon to be worth stopping. */
  readonly draft: boolean;
  /** Whether the pixels are to come as runs. */
  readonly packed?: boolean;
}

export interface RenderOrder extends SceneChoice {
  readonly options: RenderDefaults;
}

/** Paths are as they would be typed in the folder where the studio was started. */
export interface Setting {
  /** The absolute path of the studio's folder. */
  readonly id: string;
  readonly folder: string;
  readonly outputFolder: string;
  /** The scene that was named, if any. */
  readonly file: string | null;
}

export interface OpenedDocument {
  readonly document: JsonObject;
  /** A hash of the file's bytes, or null if there is no file yet. */
  readonly stamp: string | null;
}

export interface SaveOrder extends OpenedDocument {
  readonly file: string;
  /** The file that the document was opened from, which its fonts and images are relative to. */
  readonly from: string;
  /** Whether the user has agreed to replace a file that is not the one that they opened. */
  readonly overwrite?: boolean;
  /** Whether the user has agreed to the `losses`. */
  readonly accept?: boolean;
}

export type SaveOutcome =
  | { readonly saved: OpenedDocument }
  | { readonly conflict: "changed" | "exists" }
  | { readonly refusals: readonly string[] }
  | { readonly losses: readonly string[] };

export type RenderStatus =
  | { readonly state: "idle" | "cancelled" }
  | { readonly state: "running"; readonly progress?: Progress }
  | { readonly state: "done" | "failed"; readonly message: string };

export type StudioEvent = { readonly reload: true } | { readonly render: RenderStatus } | { readonly warning: string };

export type HostOrder =
  | { readonly facts: SceneChoice }
  | { readonly frame: FrameOrder }
  | { readonly node: NodeOrder }
  | { readonly sound: SoundOrder }
  | { readonly render: RenderOrder }
  | { readonly warmUp: true };

export type HostRequest = { readonly id: number } & (HostOrder | { readonly cancel: true });

/** The last reply to a request has `answer` or `error`. Pixels follow it, if `bytes` says so. */
export interface HostReply {
  readonly id?: number;
  readonly answer?: unknown;
  readonly error?: string;
  readonly bytes?: number;
  readonly progress?: Progress;
  readonly warning?: string;
  readonly filesRead?: readonly string[];
}
