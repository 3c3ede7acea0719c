import type { Point } from "shutterline";

export const TURN = 2 * Math.PI;

/** The point at this distance from the origin, `degrees` clockwise from the right. */
export function polar(radius: number, degrees: number): Point {
  return [radius * Math.cos(degrees * TURN / 360), radius * Math.sin(degrees * TURN / 360)];
}

export function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}
