import type { Color } from "../../color/color.ts";
import { parseColor } from "../../color/css.ts";
import type { GradientPaint } from "../../color/gradient.ts";
import { IDENTITY, type Matrix, type Point } from "../../geometry/matrix.ts";
import { boolean, type Checks, fields, finite, listOf, oneOf, reject } from "../../support/check.ts";
import { ShutterlineError, within } from "../../support/errors.ts";
import { clamp } from "../../support/numbers.ts";
import { point } from "../property.ts";
import { COMMON } from "./common.ts";

/** A paint for `fill` or `stroke`. It is laid out in the shape's own space, and so moves with it. */
export interface Gradient {
  /** The name of the function that made it. */
  readonly type: "linearGradient" | "radialGradient" | "conicGradient";
}

/** What every gradient takes. */
export interface GradientProps {
  /** Offsets in 0..1 with their CSS colours. Two stops at one offset make a hard edge. */
  stops: readonly (readonly [offset: number, color: string])[];
  /** What happens beyond the ends. Default `"pad"`. */
  spread?: "pad" | "repeat" | "reflect";
  /** A matrix from the gradient's coordinates to the shape's. */
  transform?: Matrix;
  /** Whether colours are mixed premultiplied, as in CSS, or straight, as in SVG. Default true. */
  premultiplied?: boolean;
}

/** The properties of `linearGradient`. */
export interface LinearGradientProps extends GradientProps {
  /** Where offset 0 is. */
  from: Point;
  /** Where offset 1 is. */
  to: Point;
}

/** The properties of `radialGradient`. */
export interface RadialGradientProps extends GradientProps {
  /** The centre of the circle at offset 1. Default the shape's origin. */
  center?: Point;
  /** The radius of that circle. */
  radius: number;
  /** The centre of the circle at offset 0. Default `center`. */
  focus?: Point;
  /** The radius of that circle. Default 0. */
  focusRadius?: number;
}

/** The properties of `conicGradient`. */
export interface ConicGradientProps extends Omit<GradientProps, "spread"> {
  /** Default the shape's origin. */
  center?: Point;
  /** Where offset 0 is, in degrees clockwise from straight up. Default 0. */
  angle?: number;
}

export class GradientValue implements Gradient {
  constructor(
    readonly paint: GradientPaint,
    /** The properties as they were given, for saving. */
    readonly given: Readonly<GradientProps>,
  ) {}

  get type(): Gradient["type"] {
    return `${this.paint.kind}Gradient`;
  }
}

type Shared = Omit<GradientProps, "stops"> & { stops: [number, Color][] };

function stop(value: unknown, name: string): [number, Color] {
  if (!Array.isArray(value) || value.length !== 2) reject(name, value, "[offset, color]");
  return [clamp(finite(value[0], `${name}'s offset`), 0, 1), parseColor(value[1], name)];
}

const SHARED: Checks<Shared> = {
  stops: listOf(stop),
  spread: oneOf("pad", "repeat", "reflect"),
  transform: COMMON.transform.check,
  premultiplied: boolean,
};

function required<T>(value: T | undefined, name: string): T {
  if (value === undefined) throw new ShutterlineError(`${name} is missing`);
  return value;
}

function paintOf(kind: GradientPaint["kind"], geometry: number[], given: Partial<Shared>): GradientPaint {
  const { spread = "pad", transform = IDENTITY, premultiplied = true } = given;
  const stops = required(given.stops, "stops").sort((a, b) => a[0] - b[0]);
  if (stops.length === 0) reject("stops", stops, "at least one [offset, color]");
  const offsets = stops.map(([offset]) => offset);
  const colors = stops.map(([, color]) => color);
  return { kind, geometry, transform, offsets, colors, spread, premultiplied };
}

/**
 * Colours that change along a line.
 *
 * ```ts
 * import { linearGradient, rect } from "shutterline";
 *
 * const fill = linearGradient({ from: [-200, 0], to: [200, 0], stops: [[0, "navy"], [1, "hotpink"]] });
 * rect({ width: 400, height: 80, fill });
 * ```
 */
export function linearGradient(props: LinearGradientProps): Gradient {
  return within("linearGradient", () => {
    const given = fields<Shared & Pick<LinearGradientProps, "from" | "to">>(
      { ...SHARED, from: point, to: point },
      props,
      "gradient",
      "",
    );
    const geometry = [...required(given.from, "from"), ...required(given.to, "to")];
    return new GradientValue(paintOf("linear", geometry, given), { ...props });
  });
}

/** Colours that change outwards, from a focus to a circle. */
export function radialGradient(props: RadialGradientProps): Gradient {
  return within("radialGradient", () => {
    const given = fields<Shared & Omit<RadialGradientProps, "stops">>(
      { ...SHARED, center: point, radius: finite, focus: point, focusRadius: finite },
      props,
      "gradient",
      "",
    );
    const { center = [0, 0], focus = center, focusRadius = 0 } = given;
    const geometry = [...focus, Math.max(0, focusRadius), ...center, required(given.radius, "radius")];
    return new GradientValue(paintOf("radial", geometry, given), { ...props });
  });
}

/**
 * Colours that change clockwise round a point.
 *
 * ```ts
 * import { circle, conicGradient } from "shutterline";
 *
 * circle({ radius: 200, fill: conicGradient({ stops: [[0, "tomato"], [0.5, "gold"], [1, "tomato"]] }) });
 * ```
 */
export function conicGradient(props: ConicGradientProps): Gradient {
  return within("conicGradient", () => {
    const { spread: _, ...shared } = SHARED;
    const given = fields({ ...shared, center: point, angle: finite }, props, "gradient", "") as
      & Partial<Shared>
      & Pick<ConicGradientProps, "center" | "angle">;
    const { center = [0, 0], angle = 0 } = given;
    return new GradientValue(paintOf("conic", [...center, angle], given), { ...props });
  });
}
