/** A render worker: takes one job at a time from the pool, and replies. */

import { Jobs } from "../lib/frames/jobs.ts";
import { UsageError } from "../lib/support/errors.ts";
import { describeFailure } from "../lib/support/failure.ts";
import { setTimeLimit, TimeLimitError } from "../lib/support/time_limit.ts";
import { redirectWarnings, withoutRepeats } from "../lib/support/warnings.ts";
import { logToStandardError } from "../lib/threads/logging.ts";
import { type JobRequest, type Reply, runJob } from "../lib/threads/messages.ts";

const scope = self as unknown as {
  onmessage: ((event: MessageEvent<JobRequest>) => void) | null;
  postMessage(reply: Reply, transfer?: Transferable[]): void;
  close(): void;
};

const post = scope.postMessage.bind(scope);
const close = scope.close.bind(scope);

const onWarning = withoutRepeats((warning) => post({ warning }));
redirectWarnings(onWarning);

logToStandardError();

// The user's frame may lie far below the check that fails.
Object.assign(Error, { stackTraceLimit: 40 });

// These end a worker without a word to the pool, which would then wait for ever.
const dieAloud = (call: string) => (): never => {
  const error = new Error();
  error.name = `a worker died: the scene called ${call}`;
  post({ failure: describeFailure(error), died: true });
  close();
  throw error;
};
scope.close = dieAloud("close()");
Object.defineProperty(Deno, "exit", { value: dieAloud("exit()") });

const jobs = new Jobs(onWarning);

scope.onmessage = async ({ data }) => {
  try {
    await setTimeLimit(data.timeLimit);
    const output = await runJob(jobs, data);
    post({ output }, output instanceof Uint8Array ? [output.buffer as ArrayBuffer] : []);
  } catch (error) {
    if (error instanceof TimeLimitError) post({ overdue: true });
    else post({ failure: describeFailure(error), usage: error instanceof UsageError });
  }
};
