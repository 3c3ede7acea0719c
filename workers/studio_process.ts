/** The process in which the studio runs a scene. Only killing a process ends an endless loop, or forgets a module. */

import { ownScene } from "../lib/render/own_scene.ts";
import { render } from "../lib/render/render.ts";
import { Previewer } from "../lib/studio/previewer.ts";
import type { HostOrder, HostReply, HostRequest } from "../lib/studio/protocol.ts";
import { packRuns } from "../lib/studio/runs.ts";
import { describeFailure } from "../lib/support/failure.ts";
import { encodeMessage, readMessages } from "../lib/support/pipes.ts";
import { onInterruption } from "../lib/support/signals.ts";

/** How long a render has to remove its temporary file, once the server has gone. */
const GRACE_MS = 3000;

const output = Deno.stdout.writable.getWriter();
const running = new Map<number, AbortController>();

function reply(message: HostReply, pixels?: Uint8Array): Promise<unknown> {
  const parts = pixels ? [encodeMessage({ ...message, bytes: pixels.length }), pixels] : [encodeMessage(message)];
  return Promise.all(parts.map((part) => output.write(part))).catch(() => {});
}

const onWarning = (warning: string): unknown => reply({ warning });
const previewer = new Previewer(onWarning);

async function obey(id: number, order: HostOrder, signal: AbortSignal): Promise<unknown> {
  if ("frame" in order) {
    return await previewer.draw(
      order.frame,
      signal,
      ({ width, height, data }) => {
        const runs = order.frame.packed && packRuns(new Int32Array(data.buffer, data.byteOffset, width * height));
        return reply({ id, answer: { width, height } }, runs ? new Uint8Array(runs.buffer) : data.slice());
      },
    );
  }
  if ("node" in order) return reply({ id, answer: await previewer.node(order.node) });
  if ("sound" in order) return reply({ id, answer: null }, await previewer.sound(order.sound));
  if ("render" in order) {
    const { file, params, options } = order.render;
    const answer = await render(file, {
      ...options,
      params,
      signal,
      onWarning,
      onProgress: (progress) => reply({ id, progress }),
    });
    return reply({ id, answer });
  }
  if ("warmUp" in order) {
    using scene = ownScene(new URL("../lib/studio/warm_up_scene.ts", import.meta.url));
    await previewer.warmUp(scene.path);
    return reply({ id, answer: null });
  }
  const answer = await previewer.facts(order.facts);
  return reply({ id, answer, filesRead: await previewer.filesRead() });
}

// Ctrl-C reaches this process too, but it is for the server to say when to stop.
onInterruption(() => {});

for await (const request of readMessages<HostRequest>(Deno.stdin.readable)) {
  const { id } = request;
  if ("cancel" in request) running.get(id)?.abort();
  else {
    running.set(id, new AbortController());
    obey(id, request, running.get(id)!.signal)
      .catch(async (error) => {
        const filesRead = "render" in request ? [] : await previewer.filesRead().catch(() => []);
        return reply({ id, error: describeFailure(error), filesRead });
      })
      .finally(() => running.delete(id));
  }
}
for (const request of running.values()) request.abort();
const deadline = performance.now() + GRACE_MS;
while (running.size > 0 && performance.now() < deadline) await new Promise((resolve) => setTimeout(resolve, 10));
Deno.exit();
