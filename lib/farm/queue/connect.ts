import type { QueueEvent } from "../protocol.ts";
import { Redis } from "./packages.ts";

export type Notify = (event: QueueEvent) => void;

const CONNECT_MS = 4000;
const RECONNECT_MS = 1000;

/** Gives up at once if Redis is not there. Once connected, it reconnects for as long as it takes. */
export async function connect(url: string, notify: Notify): Promise<Redis> {
  let connected = false;
  const retryStrategy = (): number | null => connected ? RECONNECT_MS : null;
  const redis = new Redis(url, { maxRetriesPerRequest: null, retryStrategy });
  await new Promise((resolve, reject) => {
    redis.on("error", reject).once("ready", resolve).once("end", () => reject(new Error("it closed the connection")));
    setTimeout(() => reject(new Error(`no answer in ${CONNECT_MS / 1000} s`)), CONNECT_MS);
  });
  connected = true;
  redis.on("reconnecting", () => notify({ warning: "the connection to Redis was lost; trying again" }));
  return redis;
}
