// Named here and not in deno.json, because `deno task` downloads all of that, even for a plain render.
export {
  DelayedError,
  type Job,
  Queue,
  QueueEvents,
  UnrecoverableError,
  WaitingError,
  Worker,
} from "npm:bullmq@6.7.12";
export { Redis } from "npm:ioredis@6.2.0";
