/**
 * A short cut for placing a node that only slides and turns. It calls the user's functions directly, each from a loop of
 * its own, where V8 can inline them and box no numbers. Whatever goes wrong is left for `place` to report.
 */

import { cosDegrees, IDENTITY, type Point, sinDegrees } from "../../geometry/matrix.ts";
import type { Matrices } from "../../raster/list/list_builder.ts";
import type { GrowableFloats } from "../../support/growable.ts";
import type { Pose } from "../nodes/common.ts";
import { uncheckedOf } from "../property.ts";
import { type Track, varies } from "../track.ts";
import { settled } from "./placement.ts";

type Reading = number | ((time: number) => unknown);

export interface RigidMotion {
  readonly x: Reading;
  readonly y: Reading;
  readonly rotation: Reading;
  readonly scale: Point;
  readonly anchor: Point;
}

export function rigidMotionOf({ scale, anchor, transform, ...pose }: Pose): RigidMotion | undefined {
  if (varies(scale) || varies(anchor) || transform !== IDENTITY || ![pose.x, pose.y, pose.rotation].some(varies)) {
    return undefined;
  }
  const [x, y, rotation] = [pose.x, pose.y, pose.rotation].map((track: Track<number>) =>
    varies(track) ? uncheckedOf(track) : track
  );
  return x === undefined || y === undefined || rotation === undefined ? undefined : { x, y, rotation, scale, anchor };
}

const xs = new Float64Array(32);
const ys = new Float64Array(32);
const angles = new Float64Array(32);

const asNumber = (value: unknown): number => typeof value === "number" ? value : NaN;

/** For a whole pass of distinct instants. It gives the same numbers as `place`, or else nothing. */
export function placeRigidly(
  store: GrowableFloats,
  motion: RigidMotion,
  parent: Matrices,
  times: Float64Array,
): Matrices | undefined {
  const { x, y, rotation } = motion;
  try {
    for (let k = 0; k < 32; k++) xs[k] = typeof x === "number" ? x : asNumber(x(times[k]));
    for (let k = 0; k < 32; k++) ys[k] = typeof y === "number" ? y : asNumber(y(times[k]));
    for (let k = 0; k < 32; k++) angles[k] = typeof rotation === "number" ? rotation : asNumber(rotation(times[k]));
  } catch {
    return undefined;
  }
  const offset = store.claim(6 * 32);
  if (Number.isFinite(compose(store.data, offset, motion, parent))) return settled(store, offset, -1);
  store.length = offset;
}

/** Returns the sum of all that it wrote, which is not finite if anything is not. */
function compose(m: Float64Array, offset: number, { scale, anchor }: RigidMotion, parent: Matrices): number {
  const across = scale[0];
  const down = scale[1];
  const pivotX = anchor[0];
  const pivotY = anchor[1];
  const { step } = parent;
  let angle = 0;
  let sin = 0;
  let cos = 1;
  let total = 0;
  for (let k = 0, from = parent.offset, to = offset; k < 32; k++, from += step, to += 6) {
    if (angles[k] !== angle) {
      angle = angles[k];
      sin = sinDegrees(angle);
      cos = cosDegrees(angle);
    }
    const a = cos * across;
    const b = sin * across;
    const c = -sin * down;
    const d = cos * down;
    const e = xs[k] + (pivotX - a * pivotX - c * pivotY);
    const f = ys[k] + (pivotY - b * pivotX - d * pivotY);
    const pa = m[from];
    const pb = m[from + 1];
    const pc = m[from + 2];
    const pd = m[from + 3];
    total += (m[to] = pa * a + pc * b) + (m[to + 1] = pb * a + pd * b) + (m[to + 2] = pa * c + pc * d) +
      (m[to + 3] = pb * c + pd * d);
    total += (m[to + 4] = pa * e + pc * f + m[from + 4]) + (m[to + 5] = pb * e + pd * f + m[from + 5]);
  }
  return total;
}
