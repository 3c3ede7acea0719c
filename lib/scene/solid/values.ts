/** What the 3D properties share. */

import { endOf, lastingUntil } from "../../animation/keyframes.ts";
import type { Triple } from "../../geometry/mesh_geometry.ts";
import { type Check, tuple } from "../../support/check.ts";

export const triple: Check<Triple> = tuple<Triple>(3, "[x, y, z]");

/** An object or list with functions of time among its members, `depth` levels down, as one function of time. */
export function gathered(value: unknown, depth = 1): unknown {
  if (depth === 0 || typeof value !== "object" || value === null) return value;
  const members = Object.entries(value).map(([key, member]) => [key, gathered(member, depth - 1)] as const);
  if (!members.some(([, member]) => typeof member === "function")) return value;
  return lastingUntil(Math.max(...members.map(([, member]) => endOf(member))), (time: number) => {
    const now = members.map(([key, member]) => [key, typeof member === "function" ? member(time) : member]);
    return Array.isArray(value) ? now.map(([, member]) => member) : Object.fromEntries(now);
  });
}

export function tripleAt(numbers: ArrayLike<number>, at: number): Triple {
  return [numbers[at], numbers[at + 1], numbers[at + 2]];
}
