/** Renders a batch on the farm. Each row is one job, and is made whole by one worker. */

import type { Batch } from "../batch/plan_batch.ts";
import type { RowRender } from "../batch/rows.ts";
import type { RowOutcome } from "../batch/run_batch.ts";
import { Claim, isClaimed, Superseded } from "../output/claim.ts";
import { OutputFolder } from "../output/folder.ts";
import { Output } from "../output/output.ts";
import { Session } from "../render/session.ts";
import { describeFailure } from "../support/failure.ts";
import { displayPath } from "../support/files.ts";
import type { WorkerPool } from "../threads/worker_pool.ts";
import { type Destination, Dispatcher, type Part, pathForWorkers, type Request } from "./dispatch.ts";
import { identityOf } from "./task.ts";

type Row = Part & { readonly place: string };

export async function* submitBatch(
  destination: Destination,
  { scene, rows, options: shared }: Batch,
  pool: WorkerPool,
): AsyncGenerator<RowOutcome> {
  if (rows.length === 0) return;
  const outputs = rows.flatMap((row) => "output" in row ? [row.output] : []);
  // What no worker could reach is refused before anything is claimed.
  for (const path of [scene, ...outputs]) pathForWorkers(path, destination.root);
  /** Those of the rows that are queued, by stage. */
  const claims = new Map<string, Claim>();

  async function requestFor(row: RowRender): Promise<Request> {
    const options = { ...shared, params: { ...shared.params, ...row.params } };
    using session = new Session(scene, options, pool);
    const plan = await session.plan();
    const { firstFrame: first, frameCount: count } = plan;
    const output = new Output(row.output);
    const likeness = await identityOf(session, plan, [first, first + (count >> 1), first + count - 1]);
    const claim = await Claim.make(output, plan);
    claims.set(claim.stage, claim);
    return { scene, output: row.output, listName: row.listName, stage: claim.stage, options, likeness };
  }

  async function* partsOf(): AsyncGenerator<Row> {
    for (const row of rows) {
      const part = "error" in row ? row : await requestFor(row).then((request) => ({ request }), (error) => {
        shared.signal?.throwIfAborted();
        return { error: describeFailure(error) };
      });
      yield { ...part, place: row.place, weight: 1 };
    }
  }

  await using dispatcher = new Dispatcher(destination, rows.length, shared);
  await dispatcher.connect();
  const parts = partsOf();
  try {
    for await (const outcome of dispatcher.run(parts)) {
      const { part, part: { place } } = outcome;
      let ending = "error" in outcome ? { error: outcome.error } : outcome.result;
      if ("request" in part) {
        const { stage, output } = part.request;
        if ("error" in ending && !await isClaimed(stage)) {
          ending = { error: new Superseded(displayPath(output)).message };
        }
        await claims.get(stage)![Symbol.asyncDispose]();
        claims.delete(stage);
      }
      yield { place, ...ending };
    }
  } finally {
    // A row that is being prepared may yet make its claim.
    await parts.return(undefined);
    for (const claim of [...claims.values()].reverse()) await claim[Symbol.asyncDispose]();
  }
  for (const path of new Set(outputs.map((output) => new Output(output).folder))) {
    await new OutputFolder(path).tidy(true);
  }
}
