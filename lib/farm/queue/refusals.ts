/** A job that a worker cannot do goes back in the queue, with no attempt spent, until every worker has refused it. */

import { DelayedError, type Job, type Queue, type Redis, UnrecoverableError } from "./packages.ts";

/** Workers that are started together do not connect together. */
const GRACE_MS = 3000;
/** After a job that it has refused before, a worker rests, and so does not spin while the others are busy. */
const REST_MS = 200;

/** Kept in a job's data, under the worker's name. `since` is by that worker's own clock. */
interface Refusal {
  readonly reason: string;
  readonly since: number;
  readonly times: number;
}

export interface Refuser {
  readonly name: string;
  readonly queue: Queue;
  readonly connection: Redis;
}

function refusalsOf(job: Job): Record<string, Refusal> {
  return job.data.refusals ?? {};
}

/** Whether a worker has begun the job before, and so may have finished some of its frames. */
export function wasBegun(job: Job): boolean {
  return job.attemptsStarted - Object.values(refusalsOf(job)).reduce((sum, { times }) => sum + times, 0) > 1;
}

/** Throws what tells BullMQ that the job has been put back, or has failed for good. */
export async function refuse(job: Job, token: string | undefined, reason: string, worker: Refuser): Promise<never> {
  const { since = Date.now(), times = 0 } = refusalsOf(job)[worker.name] ?? {};
  const refusals = { ...refusalsOf(job), [worker.name]: { reason, since, times: times + 1 } };
  if (Date.now() - since >= GRACE_MS && !await mayAnotherDo(refusals, worker)) {
    const reasons = new Set(Object.values(refusals).map(({ reason }) => reason));
    if (job.failedReason) reasons.add(`an earlier attempt failed: ${job.failedReason}`);
    throw new UnrecoverableError(["no worker can do it", ...reasons].join("\n    "));
  }
  await job.updateData({ ...job.data, refusals });
  if (times === 0) await job.updateProgress({ refusal: reason });
  // This puts it at the back. At the front, it would keep this worker from jobs that it can do.
  await job.moveToDelayed(Date.now(), token);
  if (times > 0) await new Promise((resolve) => setTimeout(resolve, REST_MS));
  throw new DelayedError();
}

async function mayAnotherDo(refusals: Record<string, Refusal>, { queue, connection }: Refuser): Promise<boolean> {
  const clients = await queue.getWorkers().catch(() => []);
  const workers = clients.filter(({ db }) => Number(db) === (connection.options.db ?? 0));
  // Some hosted servers do not list their clients. There, another job in hand is the only sign of another worker.
  if (workers.length === 0) return await queue.getActiveCount() > 1;
  return workers.some(({ rawname }) => !Object.hasOwn(refusals, rawname.split(":w:").at(-1)!));
}
