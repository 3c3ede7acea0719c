/** The process that talks to Redis for a farm command. It has its own lock file, and never loads a scene. */

import type { Answer, News, Order } from "../lib/farm/protocol.ts";
import { connect } from "../lib/farm/queue/connect.ts";
import { submit } from "../lib/farm/queue/submitting.ts";
import { work } from "../lib/farm/queue/working.ts";
import { messageOf } from "../lib/support/errors.ts";
import { encodeMessage, readMessages } from "../lib/support/pipes.ts";

const FAREWELL_MS = 2000;

const output = Deno.stdout.writable.getWriter();
const tell = (news: News): Promise<void> => output.write(encodeMessage(news)).catch(() => {});

// Ctrl-C reaches this process too, but it is for the command to say when to stop.
Deno.addSignalListener("SIGINT", () => {});
if (Deno.build.os !== "windows") Deno.addSignalListener("SIGTERM", () => {});

try {
  const messages = readMessages<unknown>(Deno.stdin.readable);
  const { url, queue, tasks } = (await messages.next()).value as Order, connection = await connect(url, tell);
  let farewell: () => Promise<unknown>;
  if (tasks) {
    farewell = await submit(connection, queue, tasks, tell);
    await messages.next();
  } else {
    const worker = await work(connection, queue, messages as AsyncIterable<Answer>, tell);
    farewell = () => worker.close();
  }
  await Promise.race([farewell(), new Promise((resolve) => setTimeout(resolve, FAREWELL_MS))]);
} catch (error) {
  await tell({ fatal: messageOf(error) });
}
Deno.exit();
