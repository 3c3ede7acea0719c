/** Works out a batch, and refuses before any drawing what would fail in every row. */

import { extname } from "@std/path";
import { readTable } from "../codecs/tables/read.ts";
import { applyParams, defaultsOf } from "../options/params.ts";
import { asUsage, type RenderOptions } from "../options/render_options.ts";
import { checkMovieOptions } from "../output/movie.ts";
import { Output } from "../output/output.ts";
import { chunkRange } from "../render/plan_render.ts";
import { refuseUnfit } from "../render/render_files.ts";
import { SceneHost } from "../render/scene_host.ts";
import { UsageError, within } from "../support/errors.ts";
import { displayPath, pathOf } from "../support/files.ts";
import { printWarning } from "../support/warnings.ts";
import type { WorkerPool } from "../threads/worker_pool.ts";
import { NameTemplate } from "./name_template.ts";
import { type RowFailure, type RowRender, rowsOf } from "./rows.ts";

export interface Batch {
  /** The absolute path of the scene file. */
  readonly scene: string;
  /** What all the rows share. */
  readonly options: RenderOptions;
  readonly rows: readonly (RowRender | RowFailure)[];
}

/** In `given`, `output` is a template, `chunk` picks rows, and `params` fill in for empty cells. */
export async function planBatch(scene: string, data: string, given: RenderOptions, pool?: WorkerPool): Promise<Batch> {
  const { output, chunk, ...options } = given;
  const warn = options.onWarning ?? printWarning;
  if (output === undefined) {
    throw new UsageError('a batch needs an output that names columns, such as -o "out/{name}.mp4"');
  }
  const template = new NameTemplate(String(output));
  if (!extname(template.text).includes("{") && !template.text.endsWith("}")) {
    const example = new Output(template.text);
    refuseUnfit(example, options);
    if (example.kind === "movie") await checkMovieOptions(example, options);
  }

  const host = new SceneHost(pathOf(scene), {}, warn, pool);
  const stop = (): void => host.close(options.signal?.reason);
  options.signal?.addEventListener("abort", stop);
  const parameters = await host.parameters().finally(stop);
  asUsage(() => applyParams(defaultsOf(parameters), options.params ?? {}));

  const table = await readTable(pathOf(data), [
    ...new Set([...parameters.map(({ name }) => name), ...template.fields]),
  ]);
  const rows = within(displayPath(pathOf(data)), () => rowsOf(table, parameters, template, warn));
  return {
    scene: host.path!,
    options,
    rows: chunk ? rows.slice(...chunkRange(rows.length, chunk as [number, number])) : rows,
  };
}
