import { ShutterlineError } from "./errors.ts";
import { userLineOf } from "./stack.ts";

/** An error as text that can cross threads, with the line of the user's own code that it came from. */
export function describeFailure(error: unknown): string {
  const message = error instanceof ShutterlineError ? error.message : String(error);
  const line = userLineOf(error);
  return line === undefined || message.includes(line) ? message : `${message}\n    at ${line}`;
}
