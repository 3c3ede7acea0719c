import { UsageError } from "../support/errors.ts";
import { WorkerPool } from "../threads/worker_pool.ts";
import type { Command, Flag } from "./command.ts";
import { MESSAGE_FLAGS, optionsFrom, RENDER_FLAGS } from "./render_flags.ts";
import { Reporter } from "./reporter.ts";

const USAGE = "batch <scene> --data FILE -o TEMPLATE [flags]";

export const DATA_FLAG: Flag = {
  value: "FILE",
  help: "a .csv, .tsv, .json or .jsonl table; -o then takes {column} and {row}",
};

export const batchCommand: Command = {
  usage: USAGE,
  summary: "Render one output for each row of a table, whose columns set the scene's params.",
  maxOperands: 1,
  flags: { Table: { data: DATA_FLAG }, ...RENDER_FLAGS, Messages: MESSAGE_FLAGS },
  examples: [
    'batch card.ts --data cards.csv -o "out/{name}.mp4"',
    'batch card.ts --data cards.jsonl --time 1 -o "posters/{row}.png" --resume',
  ],

  async run({ operands: [scene], flags, lists, signal }) {
    const data = flags.get("data");
    const options = optionsFrom({ flags, lists });
    if (scene === undefined || data === undefined) {
      throw new UsageError(`${scene === undefined ? "<scene>" : "--data"} is missing; usage: shutterline ${USAGE}`);
    }
    const [{ planBatch }, { runBatch }] = await Promise.all([
      import("../batch/plan_batch.ts"),
      import("../batch/run_batch.ts"),
    ]);
    using reporter = new Reporter(flags, "row");
    using pool = new WorkerPool();
    const batch = await planBatch(scene, data, { ...options, ...reporter.listeners, signal }, pool);
    return await reporter.followRows(data, runBatch(batch, pool, options.chunk === undefined));
  },
};
