/** Warnings: things worth telling the user that stop nothing. Each is said once, however often it happens. */

import { printError } from "./standard_error.ts";

export type WarningHandler = (message: string) => void;

export function printWarning(message: string): void {
  printError(`warning: ${message}`, "warn");
}

/** Passes each message on the first time only. */
export function withoutRepeats(handler: WarningHandler): WarningHandler {
  const said = new Set<string>();
  return (message) => {
    if (said.has(message)) return;
    said.add(message);
    handler(message);
  };
}

let current = withoutRepeats(printWarning);

export function warn(message: string): void {
  current(message);
}

/** Sends all this thread's warnings to `handler`. */
export function redirectWarnings(handler: WarningHandler): void {
  current = handler;
}

/** Sends the warnings that `action` gives before it returns to `handler`. */
export function withWarningsTo<T>(handler: WarningHandler, action: () => T): T {
  const previous = current;
  current = handler;
  try {
    return action();
  } finally {
    current = previous;
  }
}
