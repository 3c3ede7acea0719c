/**
 * Nothing outside a thread can stop its loop, not even `terminate()`. A time limit that the thread sets itself can, so a
 * worker that may have to be abandoned runs the user's code under one.
 */

/** `finally` blocks were skipped, so the thread's state is not to be trusted after this. */
export class TimeLimitError extends Error {}

type Runner = <T>(action: () => T) => T;

const unlimited: Runner = (action) => action();
const ACTION = Symbol.for("shutterline.action");

let runner = unlimited;

/** Runs the user's code, under this thread's limit if it has one. */
export function limited<T>(action: () => T): T {
  return runner(action);
}

let script: { runInThisContext(options: { timeout: number; displayErrors: boolean }): unknown } | undefined;

/** For each later call of `limited`. */
export async function setTimeLimit(milliseconds: number | undefined): Promise<void> {
  if (milliseconds === undefined) {
    runner = unlimited;
    return;
  }
  script ??= new (await import("node:vm")).Script(`globalThis[Symbol.for("${ACTION.description}")]()`);
  runner = <T>(action: () => T): T => {
    Reflect.set(globalThis, ACTION, action);
    try {
      return script!.runInThisContext({ timeout: milliseconds, displayErrors: false }) as T;
    } catch (error) {
      throw (error as { code?: string })?.code === "ERR_SCRIPT_EXECUTION_TIMEOUT" ? new TimeLimitError() : error;
    } finally {
      Reflect.deleteProperty(globalThis, ACTION);
    }
  };
}
