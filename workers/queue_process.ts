/** The process that talks to Redis for a farm command. It has its own lock file, and never loads a scene. */

import type { Answer, FurtherTask, Order, QueueEvent } from "../lib/farm/protocol.ts";
import { connect } from "../lib/farm/queue/connect.ts";
import { submit } from "../lib/farm/queue/submitting.ts";
import { work } from "../lib/farm/queue/working.ts";
import { messageOf } from "../lib/support/errors.ts";
import { encodeMessage, readMessages } from "../lib/support/pipes.ts";
import { onInterruption } from "../lib/support/signals.ts";

const SHUT_DOWN_MS = 2000;

const output = Deno.stdout.writable.getWriter();
const notify = (event: QueueEvent): Promise<void> => output.write(encodeMessage(event)).catch(() => {});

// Ctrl-C reaches this process too, but it is for the command to say when to stop.
onInterruption(() => {});

try {
  const messages = readMessages<unknown>(Deno.stdin.readable);
  const { url, queue, tasks } = (await messages.next()).value as Order;
  const connection = await connect(url, notify);
  let shutDown: () => Promise<unknown>;
  if (tasks) {
    const submission = submit(connection, queue, notify);
    for (const task of tasks) submission.add(task);
    for await (const { task } of messages as AsyncIterable<FurtherTask>) submission.add(task);
    shutDown = submission.withdraw;
  } else {
    const worker = await work(connection, queue, messages as AsyncIterable<Answer>, notify);
    shutDown = () => worker.close();
  }
  await Promise.race([shutDown(), new Promise((resolve) => setTimeout(resolve, SHUT_DOWN_MS))]);
} catch (error) {
  await notify({ fatal: messageOf(error) });
}
Deno.exit();
