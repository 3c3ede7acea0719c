/** A failure whose message is written for the user: it names the place, the value and the way out. */
export class ShutterlineError extends Error {
  override name = "ShutterlineError";
}

/** The request was wrong (a flag or an option), as opposed to the scene or the render. */
export class UsageError extends ShutterlineError {
  override name = "UsageError";
}

/** Runs `action`, and puts `place` in front of any complaint that it makes. A costly place may be a function. */
export function within<T>(place: string | (() => string), action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof ShutterlineError) {
      error.message = `${typeof place === "string" ? place : place()}: ${error.message}`;
    }
    throw error;
  }
}

/** A short, single-line rendering of any value, for messages. */
export function show(value: unknown): string {
  if (typeof value === "string") {
    const text = withoutPassword(value);
    return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
  }
  if (typeof value === "function") return "a function";
  if (value instanceof Promise) return "a promise";
  if (Array.isArray(value)) {
    const flat = value.length <= 6 && value.every((item) => typeof item !== "object");
    return flat ? `[${value.map(show).join(", ")}]` : `a list of ${value.length}`;
  }
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

/** A URL that is given in the wrong place still ends up in a message. */
export function withoutPassword(text: string): string {
  return text.replace(/(:\/\/[^:/@]*:).*@/s, "$1***@");
}

/** The message of anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** `within`, for an action that waits. */
export async function withinAsync<T>(place: string, action: () => Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (error) {
    if (error instanceof ShutterlineError) error.message = `${place}: ${error.message}`;
    throw error;
  }
}
