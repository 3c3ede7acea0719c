/** Kinds of value that can be interpolated. A kind turns values into vectors, and curves work on those alone. */

import { ShutterlineError } from "../support/errors.ts";

export interface Embedding<T> {
  /** One vector for each value, all of one length. */
  readonly vectors: readonly (readonly number[])[];
  /** The value of any mix of them. */
  decode(vector: number[]): T;
}

/** Returns nothing for values that have no way between them; they are held until the next key instead. */
export type Kind<T> = (values: readonly T[]) => Embedding<T> | undefined;

export const numberKind: Kind<number> = (values) => ({
  vectors: values.map((value) => [value]),
  decode: (vector) => vector[0],
});

/** Pairs, triples and other lists of numbers. */
export function listKind<T extends readonly number[]>(values: readonly T[]): Embedding<T> {
  const other = values.find((list) => list.length !== values[0].length);
  if (other) throw new ShutterlineError(`cannot go from ${values[0].length} numbers to ${other.length}`);
  return { vectors: values, decode: (vector) => vector as readonly number[] as T };
}
