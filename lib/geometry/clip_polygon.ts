export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** Sutherland–Hodgman: the part of a polygon (x, y pairs) inside `box`. Winding numbers inside the box are kept. */
export function clipPolygon(coords: readonly number[], box: Box): readonly number[] {
  const columns = clipToHalfPlane(clipToHalfPlane(coords, 0, box.left, 1), 0, box.right, -1);
  return clipToHalfPlane(clipToHalfPlane(columns, 1, box.top, 1), 1, box.bottom, -1);
}

/** Keeps what lies on the `side` (+1 or −1) of the line where coordinate `axis` equals `limit`. */
function clipToHalfPlane(coords: readonly number[], axis: number, limit: number, side: number): readonly number[] {
  const inside = (at: number): boolean => (coords[at + axis] - limit) * side >= 0;
  let at = 0;
  while (at < coords.length && inside(at)) at += 2;
  if (at === coords.length) return coords;

  const out: number[] = [];
  for (let from = coords.length - 2, to = 0; to < coords.length; from = to, to += 2) {
    if (inside(from) !== inside(to)) {
      const across = inside(from) ? crossing(coords, from, to, axis, limit) : crossing(coords, to, from, axis, limit);
      out.push(axis === 0 ? limit : across, axis === 0 ? across : limit);
    }
    if (inside(to)) out.push(coords[to], coords[to + 1]);
  }
  return out;
}

/**
 * The other coordinate of the point where an edge meets the line. The answer does not depend on the edge's direction,
 * so neighbours stay watertight, and it is measured from the nearer end, so that a huge vertex bends nothing.
 */
function crossing(coords: readonly number[], inner: number, outer: number, axis: number, limit: number): number {
  const innerIsNearer = Math.abs(coords[inner + axis] - limit) <= Math.abs(coords[outer + axis] - limit);
  const near = innerIsNearer ? inner : outer;
  const far = innerIsNearer ? outer : inner;
  const other = 1 - axis;
  const share = (limit - coords[near + axis]) / (coords[far + axis] - coords[near + axis]);
  return coords[near + other] + share * (coords[far + other] - coords[near + other]);
}
