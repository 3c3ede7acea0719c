/** Takes one job at a time, and passes it to the command that renders. */

import type { Answer } from "../protocol.ts";
import type { Notify } from "./connect.ts";
import { type Job, Queue, type Redis, UnrecoverableError, WaitingError, Worker } from "./packages.ts";
import { refuse, wasBegun } from "./refusals.ts";

/** This process is otherwise idle, so it renews its lock on time, and a short one brings back a lost job sooner. */
const STALLING = { lockDuration: 8000, lockRenewTime: 2000, stalledInterval: 2000, maxStalledCount: 3 };

/** Works until the answers end. */
export async function work(
  connection: Redis,
  name: string,
  answers: AsyncIterable<Answer>,
  notify: Notify,
): Promise<Worker> {
  let inHand: { job: Job; finish: (answer: Answer) => void } | undefined;
  let stopped = false;
  const self = { name: crypto.randomUUID(), queue: new Queue(name, { connection }), connection };
  self.queue.on("error", () => {});
  const worker = new Worker(name, async (job, token) => {
    const answer = await new Promise<Answer>((finish) => {
      if (stopped) return finish({ handBack: true });
      inHand = { job, finish };
      notify({ task: job.data, retry: wasBegun(job) });
    });
    inHand = undefined;
    if ("result" in answer) return answer.result;
    if ("error" in answer) throw new (answer.final ? UnrecoverableError : Error)(answer.error);
    if ("refusal" in answer) return await refuse(job, token, answer.refusal, self);
    await worker.pause(true);
    await job.moveToWait(token);
    throw new WaitingError();
  }, { connection, name: self.name, ...STALLING });
  worker.on("error", () => {});
  await worker.waitUntilReady();
  notify({ ready: true });

  for await (const answer of answers) {
    if ("fraction" in answer) inHand?.job.updateProgress(answer.fraction).catch(() => {});
    else inHand?.finish(answer);
  }
  stopped = true;
  inHand?.finish({ error: "the worker died" });
  return worker;
}
