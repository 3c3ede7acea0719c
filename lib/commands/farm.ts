import type { Farm } from "../farm/queue_link.ts";
import { asUsage } from "../options/render_options.ts";
import { reject } from "../support/check.ts";
import { UsageError } from "../support/errors.ts";
import { WorkerPool } from "../threads/worker_pool.ts";
import { DATA_FLAG } from "./batch.ts";
import { type Command, type Flag, wholeFlag } from "./command.ts";
import { MESSAGE_FLAGS, optionsFrom, RENDER_FLAGS } from "./render_flags.ts";
import { Reporter } from "./reporter.ts";

const CHUNK_FRAMES = 10;

const QUEUE_FLAGS: Record<string, Flag> = {
  redis: { value: "URL", help: "redis://[user:password@]host[:port][/db], or rediss:// ($SHUTTERLINE_REDIS)" },
  queue: { value: "NAME", help: "to keep farms on one Redis apart (shutterline)" },
};

const { Parallelism: { workers, shard }, ...PICTURE_FLAGS } = RENDER_FLAGS;

export const farmSubmitCommand: Command = {
  usage: "farm submit <scene> --redis URL [flags]",
  summary: "Have farm workers render a scene, or a batch, onto shared storage.",
  maxOperands: 1,
  flags: {
    Farm: {
      ...QUEUE_FLAGS,
      "root": { value: "DIR", help: "this machine's path to the workers' root, if theirs is different" },
      "chunk-size": { value: "N", help: `the most frames in a job (${CHUNK_FRAMES})` },
      "data": DATA_FLAG,
      "workers": { ...workers, help: "threads on this machine, for checking and assembling (all cores)" },
    },
    ...PICTURE_FLAGS,
    Messages: MESSAGE_FLAGS,
  },
  examples: [
    "farm submit intro.ts --redis redis://queue.local -o intro.mp4",
    'farm submit card.ts --redis redis://queue.local --data cards.csv -o "out/{name}.mp4"',
  ],

  async run({ operands: [scene], flags, lists, signal }) {
    if (scene === undefined) throw new UsageError(`<scene> is missing; usage: shutterline ${this.usage}`);
    const destination = { ...await farmOf(flags), root: flags.get("root") };
    const data = flags.get("data");
    const chunkFrames = wholeFlag(flags.get("chunk-size") ?? String(CHUNK_FRAMES), "--chunk-size", 1);
    using reporter = new Reporter(flags, data === undefined ? "frame" : "row");
    const options = { ...optionsFrom({ flags, lists }), ...reporter.listeners, signal };
    if (data === undefined) {
      const { submitScene } = await import("../farm/submit_scene.ts");
      const say = (message: string): void => reporter.say(message);
      return reporter.rendered(await submitScene(destination, scene, options, { chunkFrames, say }));
    }
    const { submitBatch } = await import("../farm/submit_batch.ts");
    using pool = new WorkerPool();
    const batch = await (await import("../batch/plan_batch.ts")).planBatch(scene, data, options, pool);
    return await reporter.followRows(data, submitBatch(destination, batch, pool));
  },
};

export const farmWorkCommand: Command = {
  usage: "farm work --redis URL --root DIR [flags]",
  summary: "Render a farm's jobs, until stopped.",
  maxOperands: 0,
  flags: {
    Farm: { ...QUEUE_FLAGS, root: { value: "DIR", help: "scenes are run, and files written, only under this folder" } },
    Parallelism: { workers, shard },
    Messages: { quiet: MESSAGE_FLAGS.quiet },
  },
  examples: ["farm work --redis redis://queue.local --root /mnt/films"],

  async run({ flags, lists, signal }) {
    const farm = await farmOf(flags);
    const root = flags.get("root");
    if (root === undefined) throw new UsageError(`--root is missing; usage: shutterline ${this.usage}`);
    using reporter = new Reporter(flags);
    const say = (message: string): void => reporter.say(message);
    const { onWarning } = reporter.listeners;
    await (await import("../farm/work.ts")).work(farm, {
      ...optionsFrom({ flags, lists }),
      root,
      signal,
      say,
      onWarning,
    });
  },
};

async function farmOf(flags: ReadonlyMap<string, string>): Promise<Farm> {
  const url = flags.get("redis") ?? Deno.env.get("SHUTTERLINE_REDIS");
  const queue = flags.get("queue") ?? "shutterline";
  if (!url) throw new UsageError("--redis is missing; give it, or set SHUTTERLINE_REDIS");
  (await import("../farm/queue_link.ts")).publicAddress(url);
  return {
    url,
    queue: /^[\w.-]+$/.test(queue) ? queue : asUsage(() => reject("--queue", queue, "letters and digits")),
  };
}
