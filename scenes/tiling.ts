/**
 * Tumbling blocks. Every tile is a polygon of its own, and neighbours share their moving corners. All are drawn together
 * in each sample, so no background shows between them: it is white here, and would be hard to miss.
 */

import { keyframes, type Point, polygon, scene, type SceneNode } from "shutterline";
import { polar, times, TURN } from "./_geometry.ts";

const SIDE = 52;
const ACROSS = SIDE * Math.sqrt(3);
const LOOP = 3;

/** A ring that spreads from the middle, from −1 to 1. */
const ripple = ([x, y]: Point, t: number): number => Math.sin(Math.hypot(x - 640, y - 360) / 105 - TURN * t / LOOP);

function swayed([x, y]: Point, t: number): Point {
  const push = 1 + 16 * ripple([x, y], t) / (Math.hypot(x - 640, y - 360) + 90);
  return [640 + push * (x - 640), 360 + push * (y - 360)];
}

const FACES = [["#ffe8c2", "#ffd9a0", "#ffc15e"], ["#2a9d9f", "#8f74b8", "#f2643c"], ["#14395b", "#47286b", "#8f2447"]]
  .map((shades) => keyframes(shades.map((shade, i) => [i - 1, shade])));

function block(x: number, y: number): SceneNode[] {
  const corner = (k: number): Point => [x + polar(SIDE, 60 * k - 150)[0], y + polar(SIDE, 60 * k - 150)[1]];
  const peak = (t: number): Point => swayed([x, y - 20 * ripple([x, y], t)], t);
  return FACES.map((shade, face) =>
    polygon({
      points: (t) => [peak(t), ...times(3, (k) => swayed(corner(2 * face + k), t))],
      fill: (t) => shade(ripple([x, y], t)),
    })
  );
}

const rows = times(13, (j) => times(18, (i) => block(640 + ACROSS * (i - 9 + j % 2 / 2), 360 + 1.5 * SIDE * (j - 6))));

export default scene({ width: 1280, height: 720, duration: LOOP, background: "white", children: rows.flat(2) });
