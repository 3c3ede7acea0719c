import { extname } from "@std/path";

export type SceneKind = "script" | "svg" | "data";

const KINDS = new Map<string, SceneKind>([
  ...[".ts", ".js", ".mts", ".mjs", ".tsx", ".jsx"].map((extension) => [extension, "script"] as const),
  [".svg", "svg"],
  [".json", "data"],
  [".obs", "data"],
]);

/** The usual extensions, for messages. */
export const SCENE_FILE_KINDS = ".ts, .js, .json, .svg or .obs";

/** By the extension of a path or URL. */
export function kindOf(path: string): SceneKind | undefined {
  return KINDS.get(extname(path).toLowerCase());
}

export function isSceneFile(path: string): boolean {
  return kindOf(path) !== undefined;
}
