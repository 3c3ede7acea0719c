import { lastingAsLongAs } from "../animation/keyframes.ts";
import { RADIANS_PER_DEGREE } from "../geometry/matrix.ts";
import { measurePath } from "../geometry/measure.ts";
import { parsePathData } from "../geometry/path_data.ts";
import { string } from "../support/check.ts";
import { ShutterlineError, within } from "../support/errors.ts";
import { type Animated, numeric, trackOf } from "./property.ts";
import { read, varies } from "./track.ts";

/** A position and heading, to spread into a node's properties. */
export interface Travel {
  /** Where it is. */
  readonly x: Animated<number>;
  /** Where it is. */
  readonly y: Animated<number>;
  /** Turns the node's x axis along the path. */
  readonly rotation: Animated<number>;
}

/**
 * Motion along SVG path data. `progress` is the share of the path's length, so steady progress is steady speed. Beyond 0..1
 * it goes round a closed path, and stops at the ends of an open one.
 *
 * ```ts
 * import { along, keyframes, rect } from "shutterline";
 *
 * rect({ width: 40, height: 16, ...along("M100 400 C300 0 600 0 800 400", keyframes([[0, 0], [2, 1]])) });
 * ```
 */
export function along(d: string, progress: Animated<number>): Travel {
  return within("along", () => {
    const { path, error } = parsePathData(string(d, "d"));
    const measure = measurePath(path);
    if (error !== undefined) throw new ShutterlineError(`d is malformed; ${error}`);
    if (measure.contours.length === 0) throw new ShutterlineError("d has nothing to go along");
    const track = trackOf(numeric(), progress, "progress");
    const isRing = path.length === 1 && path[0].closed;

    const part = (pick: (pose: NonNullable<ReturnType<typeof measure.poseAt>>) => number): Animated<number> => {
      const valueAt = (time: number): number => {
        const share = read(track, time);
        return pick(measure.poseAt(measure.length * (isRing ? share - Math.floor(share) : share))!);
      };
      return varies(track) ? lastingAsLongAs(progress, valueAt) : valueAt(0);
    };
    return {
      x: part(({ x }) => x),
      y: part(({ y }) => y),
      rotation: part(({ tangentX, tangentY }) => Math.atan2(tangentY, tangentX) / RADIANS_PER_DEGREE),
    };
  });
}
