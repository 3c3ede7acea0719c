import type { Kind } from "../../animation/kinds.ts";
import { type Point, RADIANS_PER_DEGREE } from "../../geometry/matrix.ts";
import type { Triple } from "../../geometry/mesh_geometry.ts";
import { addScaled, cross, dot, type Plane, unit } from "../../geometry/space.ts";
import type { Projection } from "../../raster/list/view_shader.ts";
import { between, type Checks, fields, finite, positive, reject } from "../../support/check.ts";
import { ShutterlineError } from "../../support/errors.ts";
import type { Animated, Property } from "../property.ts";
import { triple, tripleAt } from "./values.ts";

/** A camera. Lengths are in world units. */
export interface Camera {
  /** Where it is. Default `[0, 0, 5]`. */
  position?: Animated<Triple>;
  /** What it looks at. Default the origin. */
  target?: Animated<Triple>;
  /** Which way is up in the picture. Default `[0, 1, 0]`. */
  up?: Animated<Triple>;
  /** The vertical angle of view, in degrees. Default 45. */
  fov?: Animated<number>;
  /** Instead of `fov`: makes it orthographic, showing this much from top to bottom. */
  height?: Animated<number>;
  /** Anything nearer is cut away. Default 0.01. */
  near?: Animated<number>;
  /** Anything farther is cut away. Default: nothing is. */
  far?: Animated<number>;
  /** The distance that is sharp. Default the target's. */
  focus?: Animated<number>;
  /** The diameter of the lens. Default 0, which keeps everything sharp. */
  aperture?: Animated<number>;
}

export interface CameraValue {
  position: Triple;
  target: Triple;
  up: Triple;
  fov?: number;
  height?: number;
  near: number;
  far: number;
  focus: number;
  aperture: number;
}

const ENDLESS = 1e300;

const CHECKS: Checks<CameraValue> = {
  position: triple,
  target: triple,
  up: triple,
  fov: (value, name) => positive(value, name) < 180 ? value as number : reject(name, value, "an angle below 180"),
  height: positive,
  near: finite,
  far: (value, name) => value === Infinity ? ENDLESS : finite(value, name),
  focus: positive,
  aperture: between(0, Infinity),
};

function checkCamera(value: unknown, name: string): CameraValue {
  const given = fields(CHECKS, value, name);
  const {
    position = [0, 0, 5],
    target = [0, 0, 0],
    up = [0, 1, 0],
    fov,
    height,
    near = 0.01,
    far = ENDLESS,
    aperture = 0,
  } = given;
  const distance = Math.hypot(...addScaled<Triple>(target, -1, position));
  const { focus = distance } = given;
  if (distance === 0) {
    throw new ShutterlineError(`${name} is at its own target, [${target.join(", ")}], so it looks nowhere`);
  }
  if (fov !== undefined && height !== undefined) throw new ShutterlineError(`${name} has both fov and height; use one`);
  if (height === undefined && near <= 0) reject(`${name}.near`, near, "a distance above 0 in perspective");
  if (far <= near) reject(`${name}.far`, far, `a distance beyond near, which is ${near}`);
  if (Math.hypot(...up) === 0) reject(`${name}.up`, up, "a direction");
  return {
    position,
    target,
    up,
    ...height === undefined ? { fov: fov ?? 45 } : { height },
    near,
    far,
    focus,
    aperture,
  };
}

const cameraKind: Kind<CameraValue> = (cameras) => {
  const size = cameras[0].fov === undefined ? "height" : "fov";
  if (cameras.some((camera) => camera[size] === undefined)) return undefined;
  return {
    vectors: cameras.map((c) => [...c.position, ...c.target, ...c.up, c[size]!, c.near, c.far, c.focus, c.aperture]),
    decode: (v) => {
      const [position, target, up] = [0, 3, 6].map((at) => tripleAt(v, at));
      const [near, far, focus, aperture] = v.slice(10);
      return checkCamera(
        { position, target, up, [size]: v[9], near, far, focus, aperture: Math.max(0, aperture) },
        "camera",
      );
    },
  };
};

export const CAMERA: Property<CameraValue> = {
  check: checkCamera,
  fallback: checkCamera({}, "camera"),
  kind: cameraKind,
};

/** How the camera, looking through a point of its lens (in the unit disc), fills a rectangle of pixels. */
export function projectionOf(camera: CameraValue, width: number, height: number, [lensX, lensY]: Point): Projection {
  const { position, fov, near, far, focus, aperture } = camera;
  const perspective = fov !== undefined;
  const forward = unit(addScaled(camera.target, -1, position));
  // A camera that looks straight along its own up is turned as if it had tilted there.
  const sideways = [camera.up, [0, 0, forward[1]] as const, [0, 1, 0] as const].map((up) => cross(forward, unit(up)));
  const right = unit(sideways.find((side) => Math.hypot(...side) > 1e-9)!);
  const up = cross(right, forward);
  const along = (axis: Triple): Plane => [...axis, -dot(axis, position)];
  const depth = along(forward);
  const w: Plane = perspective ? depth : [0, 0, 0, 1];

  // A thin lens moves the eye, and shears the view so that the plane in focus stays where it was.
  const shiftX = lensX * aperture / 2;
  const shiftY = lensY * aperture / 2;
  const blur = addScaled<Plane>([0, 0, 0, -1], 1 / focus, depth);
  const pixel = (perspective ? 2 * Math.tan(fov * RADIANS_PER_DEGREE / 2) : camera.height!) / height;
  const onScreen = (axis: Triple, shift: number, scale: number, middle: number): Plane =>
    addScaled(addScaled<Plane>([0, 0, 0, 0], scale, addScaled(along(axis), shift, blur)), middle, w);
  const shifted = (from: Triple): Triple => addScaled(addScaled(from, shiftX, right), shiftY, up);
  return {
    x: onScreen(right, shiftX, 1 / pixel, width / 2),
    y: onScreen(up, shiftY, -1 / pixel, height / 2),
    eye: perspective ? [...shifted(position), 1] : [...shifted(addScaled<Triple>([0, 0, 0], -focus, forward)), 0],
    ...{ w, depth, perspective, near, far, pixel },
  };
}
