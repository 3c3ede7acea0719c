/** States of a simulation, which are whatever `structuredClone` copies: their size, and the way between two. */

export interface Survey {
  /** Roughly how much memory it takes. */
  readonly bytes: number;
  /** Whether no object is in it twice. */
  readonly isTree: boolean;
}

const OBJECT_BYTES = 48;
/** A member, and the box round its number. */
const MEMBER_BYTES = 24;

export function surveyOf(state: unknown): Survey {
  const seen = new Set<object>();
  let bytes = OBJECT_BYTES;
  let isTree = true;
  const meet = (value: unknown): void => {
    bytes += MEMBER_BYTES + (typeof value === "string" ? value.length : 0);
    if (typeof value !== "object" || value === null) return;
    isTree &&= !seen.has(value);
    seen.add(value);
  };
  meet(state);
  for (const value of seen) {
    bytes += OBJECT_BYTES;
    if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) bytes += value.byteLength;
    else if (value instanceof Map || value instanceof Set) value.forEach(meet);
    else Object.values(value).forEach(meet);
  }
  return { bytes, isTree };
}

/**
 * A new state `share` of the way from one to the next. Whatever is not a number, or has no counterpart, is the earlier
 * one's. `made` keeps shared and circular references as they are; a tree needs none.
 */
export function mixStates(from: unknown, to: unknown, share: number, made?: Map<object, unknown>): unknown {
  if (typeof from === "number") return typeof to === "number" ? mixNumbers(from, to, share) : from;
  if (typeof from !== "object" || from === null) return from;
  const known = made?.get(from);
  if (known) return known;
  const other = typeof to === "object" && to !== null && isCounterpart(from, to) ? to : from;
  if (Array.isArray(from)) {
    const list: unknown[] = [];
    made?.set(from, list);
    for (let i = 0; i < from.length; i++) list.push(mixStates(from[i], (other as unknown[])[i], share, made));
    return list;
  }
  if (from.constructor === Object) {
    const mixed: Record<string, unknown> = { ...from };
    made?.set(from, mixed);
    for (const key in mixed) {
      mixed[key] = mixStates(mixed[key], (other as Record<string, unknown>)[key], share, made);
    }
    return mixed;
  }
  if (from instanceof Map) {
    const map = new Map();
    made?.set(from, map);
    for (const [key, value] of from) map.set(key, mixStates(value, (other as typeof map).get(key), share, made));
    return map;
  }
  if (!(from instanceof Float64Array || from instanceof Float32Array)) return from;
  const floats = from.slice();
  const next = other as Float64Array;
  made?.set(from, floats);
  for (let i = 0; i < floats.length; i++) floats[i] = mixNumbers(from[i], next[i], share);
  return floats;
}

function mixNumbers(from: number, to: number, share: number): number {
  const step = to - from;
  return Number.isFinite(step) ? from + share * step : from;
}

/** In a list that has lost members, or among objects with other ids, the same place is no longer the same thing. */
function isCounterpart(from: { id?: unknown; length?: unknown }, to: { id?: unknown; length?: unknown }): boolean {
  if (from.constructor !== to.constructor) return false;
  if (Array.isArray(from) || ArrayBuffer.isView(from)) return to.length as number >= (from.length as number);
  return from.id === to.id;
}
