/** The area of a polygon (x, y pairs): positive when it runs clockwise on screen. */
export function signedArea(coords: readonly number[]): number {
  let twice = 0;
  // A fan from the first vertex, so that distance from the origin costs no precision.
  for (let at = 2; at + 2 < coords.length; at += 2) {
    twice += (coords[at] - coords[0]) * (coords[at + 3] - coords[1]) -
      (coords[at + 1] - coords[1]) * (coords[at + 2] - coords[0]);
  }
  return twice / 2;
}
