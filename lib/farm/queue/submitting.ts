/** Queues tasks and follows them. What has not started when the command ends is withdrawn. */

import { messageOf } from "../../support/errors.ts";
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

export interface Submission {
  add(task: unknown): void;
  withdraw(): Promise<unknown>;
}

export function submit(connection: Redis, name: string, notify: Notify): Submission {
  const prefix = crypto.randomUUID();
  /** The index of each job that has not ended. */
  const open = new Map<string, number>();
  let added = 0;
  let stored = 0;
  let storing = Promise.resolve();
  let withdrawn = false;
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
  events.on("progress", ({ jobId, data }) => {
    if (!open.has(jobId)) return;
    if (typeof data !== "object") notify({ index: open.get(jobId)!, fraction: Number(data) });
    else notify({ warning: (data as { refusal: string }).refusal });
  });
  events.on(
    "stalled",
    ({ jobId }) => open.has(jobId) && notify({ warning: "a worker was lost; its job is queued again" }),
  );
  notify({ ready: true });

  // Events can be missed, and a Redis that restarts may forget everything.
  async function callRoll(): Promise<void> {
    for (const [id, index] of open) {
      if (index >= stored) break;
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

  return {
    // It does not wait for Redis, so that the end of the command is heard even while Redis is away.
    add(task) {
      const jobId = `${prefix}-${added}`;
      open.set(jobId, added++);
      storing = storing.then(async () => {
        if (!withdrawn) await queue.add("render", task, { ...JOB_OPTIONS, jobId });
        stored++;
      }).catch((error) => notify({ fatal: messageOf(error) }));
    },
    async withdraw() {
      withdrawn = true;
      await storing;
      await Promise.allSettled([...open.keys()].map((id) => queue.remove(id)));
    },
  };
}
