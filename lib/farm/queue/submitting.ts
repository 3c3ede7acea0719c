/** Queues tasks and follows them. What has not started when the command ends is withdrawn. */

import type { Notify } from "./connect.ts";
import { Queue, QueueEvents, type Redis } from "./packages.ts";

const KEPT = { age: 3600 };
const JOB_OPTIONS = {
  attempts: 3,
  backoff: { type: "fixed", delay: 1000 },
  removeOnComplete: KEPT,
  removeOnFail: KEPT,
};
const ROLL_CALL_MS = 3000;

export async function submit(
  connection: Redis,
  name: string,
  tasks: readonly unknown[],
  notify: Notify,
): Promise<() => Promise<unknown>> {
  const prefix = crypto.randomUUID();
  const open = new Map(tasks.map((_, index) => [`${prefix}-${index}`, index]));
  const settle = (id: string, outcome: { result: unknown } | { error: string }): void => {
    if (open.has(id)) notify({ index: open.get(id)!, ...outcome });
    open.delete(id);
  };
  // Listening from the start of the stream leaves no gap in which a quick job could finish unheard.
  const queue = new Queue(name, { connection });
  const events = new QueueEvents(name, { connection, lastEventId: "0" });
  for (const emitter of [queue, events]) (emitter as Queue).on("error", () => {});
  events.on("completed", ({ jobId, returnvalue }) => settle(jobId, { result: returnvalue }));
  events.on("failed", ({ jobId, failedReason }) => settle(jobId, { error: failedReason }));
  events.on(
    "progress",
    ({ jobId, data }) => open.has(jobId) && notify({ index: open.get(jobId)!, fraction: Number(data) }),
  );
  events.on(
    "stalled",
    ({ jobId }) => open.has(jobId) && notify({ warning: "a worker was lost; its job is queued again" }),
  );
  await queue.addBulk(
    [...open].map(([jobId, i]) => ({ name: "render", data: tasks[i], opts: { ...JOB_OPTIONS, jobId } })),
  );
  notify({ ready: true });

  // Events can be missed, and a Redis that restarts may forget everything.
  async function callRoll(): Promise<void> {
    for (const id of open.keys()) {
      const job = await queue.getJob(id);
      if (job === undefined) settle(id, { error: "Redis no longer has the job" });
      else if (await job.isCompleted()) settle(id, { result: (await queue.getJob(id))?.returnvalue });
      else if (await job.isFailed()) settle(id, { error: (await queue.getJob(id))?.failedReason ?? "it failed" });
      else break;
    }
    if (open.size > 0 && await queue.getWorkersCount() === 0) {
      notify({ warning: "no worker is connected; start one with shutterline farm work" });
    }
  }
  setInterval(() => callRoll().catch(() => {}), ROLL_CALL_MS);
  return () => Promise.allSettled([...open.keys()].map((id) => queue.remove(id)));
}
