/** Renders the rows of a batch on one pool. */

import type { Progress } from "../options/render_options.ts";
import { OutputFolder } from "../output/folder.ts";
import { Output } from "../output/output.ts";
import { renderFiles, type RenderSummary } from "../render/render_files.ts";
import { Session } from "../render/session.ts";
import { describeFailure } from "../support/failure.ts";
import { inOrder } from "../support/in_order.ts";
import type { WorkerPool } from "../threads/worker_pool.ts";
import type { Batch } from "./plan_batch.ts";
import type { RowFailure, RowRender } from "./rows.ts";

export type RowOutcome = RowFailure | RenderSummary & { readonly place: string };

/** One row starts while the last is being finished, so that no core waits. */
const ROWS_AT_ONCE = 2;

/** Yields how each row went, in order. Progress counts rows. `alone` is false if other machines have other rows. */
export async function* runBatch(batch: Batch, pool: WorkerPool, alone: boolean): AsyncGenerator<RowOutcome> {
  const { scene, rows, options: { onProgress, ...options } } = batch;
  const total = rows.length;
  const folders = new Map<string, OutputFolder>();
  const running = new Map<RowRender, Promise<unknown>>();
  const began = performance.now();
  let done = 0;
  let work = 0;

  async function renderRow(row: RowRender | RowFailure): Promise<RowOutcome> {
    let share = 0;
    const advance = ({ fraction }: Pick<Progress, "fraction">): void => {
      work += fraction - share;
      share = fraction;
      onProgress?.({ done, total, fraction: Math.min(1, work / total), seconds: (performance.now() - began) / 1000 });
    };
    try {
      if ("error" in row) return row;
      const output = new Output(row.output, row);
      const params = { ...options.params, ...row.params };
      if (!folders.has(output.folder)) folders.set(output.folder, new OutputFolder(output.folder));
      using session = new Session(scene, { ...options, params, onProgress: advance }, pool);
      const request = renderFiles(session, { output, folder: folders.get(output.folder), recorded: true });
      running.set(row, request);
      return { place: row.place, ...await request.finally(() => running.delete(row)) };
    } catch (error) {
      options.signal?.throwIfAborted();
      return { place: row.place, error: describeFailure(error) };
    } finally {
      done++;
      if (!options.signal?.aborted) advance({ fraction: 1 });
    }
  }

  try {
    yield* inOrder(rows, ROWS_AT_ONCE, renderRow);
  } finally {
    // An interrupted row must have time to remove its temporary file.
    await Promise.allSettled(running.values());
  }
  for (const folder of folders.values()) await folder.tidy(alone);
}
