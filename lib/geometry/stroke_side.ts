/**
 * One side of a stroke. The two sides and the caps make a polygon whose winding number counts how many steps of the
 * rib, joins and caps cover a point. None of them counts negatively, so the nonzero rule gives their union.
 */

import { arcSteps, turnBetween } from "./ribs.ts";
import type { Pose } from "./segment.ts";

export interface Joinery {
  readonly join: "miter" | "round" | "bevel";
  readonly miterLimit: number;
}

/** The ribs of one span. */
type Ribs = readonly Pose[];

/** The sine of a turn that is only float dust. */
const STRAIGHT_ON = 1e-9;

export class StrokeSide {
  /** x, y pairs, in the direction of the path. */
  readonly coords: number[] = [];

  /** `offset` is half the width: positive for the side to the right of the path, negative for that to its left. */
  constructor(readonly offset: number, readonly joinery: Joinery, readonly tolerance: number) {}

  /** The rib's end on this side, moved `lift` to the right and `ahead` along the path. */
  addEnd({ x, y, tangentX, tangentY }: Pose, lift = 0, ahead = 0): void {
    const across = this.offset + lift;
    this.#add(x - across * tangentY + ahead * tangentX, y + across * tangentX + ahead * tangentY);
  }

  /** What lies between the ends of the first and the last rib. */
  addSpan(ribs: Ribs): void {
    const last = ribs.length - 1;
    for (let from = 0; from < last;) {
      let to = from;
      while (to < last && this.#folds(ribs[to], ribs[to + 1])) to++;
      if (to > from) this.#addFold(ribs, from, to);
      else to++;
      if (to < last) this.addEnd(ribs[to], this.#lift(ribs, to));
      from = to;
    }
  }

  /** From the last rib of one span to the first of the next, the ends of both included. */
  addJoin(before: Ribs, after: Ribs): void {
    const a = before[before.length - 1];
    const b = after[0];
    const halfWidth = Math.abs(this.offset);
    const sin = sineBetween(a, b);
    const cos = a.tangentX * b.tangentX + a.tangentY * b.tangentY;
    if (cos > 0 && Math.abs(sin) <= STRAIGHT_ON) return this.addEnd(b);

    // How far past the ribs the two edges meet.
    const reach = halfWidth * Math.abs(sin) / (1 + cos);
    const roomBefore = this.#room(before[before.length - 2], a);
    const roomAfter = this.#room(b, after[1]);
    const isInner = (sin < 0) === (this.offset < 0);
    if (isInner) {
      // Cutting the corner drops an area that both steps cover, provided each is long enough for both its corners.
      if (cos > -1 + STRAIGHT_ON && 2 * reach <= Math.min(roomBefore, roomAfter)) return this.addEnd(a, 0, -reach);
      this.addEnd(a);
      this.#add(a.x, a.y);
    } else if (this.#comesToPoint(cos)) {
      if (!this.#runsOn(before, roomBefore, reach)) this.addEnd(a);
      this.addEnd(a, 0, reach);
      if (this.#runsOn(after, roomAfter, reach)) return;
    } else {
      this.addEnd(a);
      if (this.joinery.join === "round") this.addArc(a, Math.atan2(sin < 0 ? sin : Math.abs(sin), cos));
    }
    this.addEnd(b);
  }

  /** The vertices strictly inside an arc that starts at the rib's end, far enough out to keep the sector's area. */
  addArc({ x, y, tangentX, tangentY }: Pose, turn: number): void {
    const steps = Math.max(2, arcSteps(Math.abs(this.offset), turn, this.tolerance));
    const step = turn / steps;
    const area = turn / Math.sin(step);
    const radius = this.offset * area / (1 + Math.sqrt(1 + (steps - 2) * area));
    for (let i = 1; i < steps; i++) {
      const cos = radius * Math.cos(i * step);
      const sin = radius * Math.sin(i * step);
      this.#add(x - cos * tangentY - sin * tangentX, y + cos * tangentX - sin * tangentY);
    }
  }

  #add(x: number, y: number): void {
    const { coords } = this;
    const count = coords.length;
    if (count === 0 || x !== coords[count - 2] || y !== coords[count - 1]) coords.push(x, y);
  }

  /** A miter has the fewest vertices, so it also stands in for the other joins where they look the same. */
  #comesToPoint(cos: number): boolean {
    if (cos <= -1 + STRAIGHT_ON) return false;
    const ratio = Math.sqrt(2 / (1 + cos));
    const { join, miterLimit } = this.joinery;
    const leeway = Math.min(this.tolerance / Math.abs(this.offset), 1) / 4;
    return (join === "miter" && ratio <= miterLimit) || ratio - 1 <= leeway;
  }

  /** Whether a span's edge may run on to the point of a miter with no vertex at its own end. */
  #runsOn(ribs: Ribs, room: number, reach: number): boolean {
    return (ribs.length === 2 && sineBetween(ribs[0], ribs[1]) === 0) || (room > 0 && reach <= this.tolerance);
  }

  /** How far the rib's end moves forward in one step. It is negative where the path bends tighter than the offset. */
  #advance(a: Pose, b: Pose): number {
    return distanceBetween(a, b) - this.offset * turnBetween(a, b);
  }

  /** How far the whole of this side of the rib moves forward in one step. */
  #room(a: Pose, b: Pose): number {
    return distanceBetween(a, b) - Math.max(0, this.offset * sineBetween(a, b));
  }

  /**
   * Chords all fall on the inside of a bend. So the vertex at `index` moves outwards until it wins back its share of
   * the area cut off on either side. The span's ends stay put, and their neighbours make up for them.
   */
  #lift(ribs: Ribs, index: number): number {
    let area = 0;
    let base = 0;
    for (let from = index - 1; from <= index; from++) {
      const a = ribs[from];
      const b = ribs[from + 1];
      const chord = this.#advance(a, b);
      const touchesEnd = from < index ? from === 0 : from + 2 === ribs.length;
      area += (touchesEnd ? 1 : 0.5) * chord * Math.abs(chord) * turnBetween(a, b) / 12;
      base += Math.abs(chord) / 2;
    }
    return base > 0 ? -area / base : 0;
  }

  /** Whether two ribs cross on this side, so that beyond the crossing the rib sweeps backwards. */
  #folds(a: Pose, b: Pose): boolean {
    const limit = this.offset * sineBetween(a, b);
    return limit > STRAIGHT_ON * Math.abs(this.offset) && travelAlong(a, a, b) < limit && travelAlong(b, a, b) < limit;
  }

  /**
   * What the rib sweeps backwards would count negatively and cut holes. So the side follows the crossings, which bound
   * the forward sweep, and makes one extra loop round the backward sweep in the opposite sense.
   */
  #addFold(ribs: Ribs, from: number, to: number): void {
    this.#addCrossings(ribs, from, to);
    for (let i = to; i >= from; i--) this.addEnd(ribs[i], i === 0 || i === ribs.length - 1 ? 0 : this.#lift(ribs, i));
    this.#addCrossings(ribs, from, to);
  }

  #addCrossings(ribs: Ribs, from: number, to: number): void {
    for (let i = from; i < to; i++) {
      const a = ribs[i];
      const b = ribs[i + 1];
      const across = Math.max(0, travelAlong(b, a, b)) / sineBetween(a, b);
      this.#add(a.x - across * a.tangentY, a.y + across * a.tangentX);
    }
  }
}

function sineBetween(a: Pose, b: Pose): number {
  return a.tangentX * b.tangentY - a.tangentY * b.tangentX;
}

function distanceBetween(a: Pose, b: Pose): number {
  const dx = b.x - a.x;
  const dy = b.y - a.y;
  return Math.sqrt(dx * dx + dy * dy);
}

/** How far it is from `a` to `b` in the direction of `heading`. */
function travelAlong(heading: Pose, a: Pose, b: Pose): number {
  return (b.x - a.x) * heading.tangentX + (b.y - a.y) * heading.tangentY;
}
