import { extname } from "@std/path";
import { UsageError } from "../support/errors.ts";
import { displayPath } from "../support/files.ts";

export type SceneKind = "script" | "svg" | "data";

const KINDS = new Map<string, SceneKind>([
  ...[".ts", ".js", ".mts", ".mjs", ".tsx", ".jsx"].map((extension) => [extension, "script"] as const),
  [".svg", "svg"],
  [".svgz", "svg"],
  [".json", "data"],
  [".obs", "data"],
]);

/** By the extension of a path or URL. */
export function kindOf(path: string): SceneKind | undefined {
  return KINDS.get(extname(path).toLowerCase());
}

export function isSceneFile(path: string): boolean {
  return kindOf(path) !== undefined;
}

export function requireSceneKind(path: string): SceneKind {
  const kind = kindOf(path);
  if (kind === undefined) {
    throw new UsageError(`${displayPath(path)} is not a scene file; expected .ts, .js, .json, .svg or .obs`);
  }
  return kind;
}
