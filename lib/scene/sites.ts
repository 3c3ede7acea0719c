/** Where nodes were made. Taking a stack is slow, so it is done only while the studio asks. */

import { PACKAGE_ROOT } from "../support/package_root.ts";

export interface Site {
  readonly url: string;
  readonly line: number;
}

/** Of one recording. Later nodes go without. */
const MAX_SITES = 50_000;
const STACK_DEPTH = 24;

const stacks = new WeakMap<object, { stack?: string }>();
let room = 0;

/** Notes sites until the result is disposed of. */
export function recordSites(): Disposable {
  const depth = Error.stackTraceLimit;
  Error.stackTraceLimit = STACK_DEPTH;
  room = MAX_SITES;
  return {
    [Symbol.dispose]() {
      Error.stackTraceLimit = depth;
      room = 0;
    },
  };
}

/** `given` is a node's own record of its properties, which its stand-ins share. */
export function noteSite(given: object): void {
  if (room === 0) return;
  room--;
  const holder = {};
  Error.captureStackTrace(holder);
  stacks.set(given, holder);
}

/** The innermost call that is the user's own. */
export function siteOf(given: object): Site | undefined {
  const own = ["lib/", "workers/"].map((folder) => new URL(folder, PACKAGE_ROOT).href);
  for (const [, url, line] of stacks.get(given)?.stack?.matchAll(/(file:\/\/.*?):(\d+):\d+\)?$/gm) ?? []) {
    const isForeign = own.some((start) => url.startsWith(start)) || url.includes("/node_modules/");
    if (!isForeign) return { url, line: Number(line) };
  }
}
