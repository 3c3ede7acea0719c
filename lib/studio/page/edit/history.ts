/** Undo and redo, over values that are never changed in place. */

export interface History<T> {
  readonly past: readonly T[];
  readonly present: T;
  readonly future: readonly T[];
  /** The gesture that made the present. More of the same amends it, so that a whole drag is one step. */
  readonly gesture?: unknown;
}

export function begun<T>(present: T): History<T> {
  return { past: [], present, future: [] };
}

export function recorded<T>(history: History<T>, present: T, gesture?: unknown): History<T> {
  const amends = gesture !== undefined && gesture === history.gesture;
  return { past: amends ? history.past : [...history.past, history.present], present, future: [], gesture };
}

export function undone<T>(history: History<T>): History<T> {
  const { past, present, future } = history;
  return past.length === 0 ? history : { past: past.slice(0, -1), present: past.at(-1)!, future: [present, ...future] };
}

export function redone<T>(history: History<T>): History<T> {
  const { past, present, future } = history;
  return future.length === 0 ? history : { past: [...past, present], present: future[0], future: future.slice(1) };
}
