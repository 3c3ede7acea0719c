/** A simulation: a net of points that keep their distances, in a gusty wind. Any frame can still be drawn first. */

import { circle, noise, type Point, polygon, rect, scene, simulate } from "shutterline";
import { times } from "./_geometry.ts";

const [COLUMNS, ROWS, CELL] = [25, 16, 26];
const [LEFT, TOP] = [300, 110];
const gust = noise("wind");
const corner = (column: number, row: number): number => column * ROWS + row;

/** Pairs of neighbours. */
const threads = times(COLUMNS * ROWS, (i) => [[i, i + ROWS], ...(i + 1) % ROWS ? [[i, i + 1]] : []]).flat()
  .filter(([, other]) => other < COLUMNS * ROWS);

const cloth = simulate({
  initial: times(COLUMNS * ROWS, (i) => {
    const at = [CELL * Math.floor(i / ROWS), CELL * (i % ROWS), 0];
    return { at, before: [...at] };
  }),
  rate: 120,
  step(points, dt, t) {
    // The first column is tied to the pole.
    for (const { at, before } of points.slice(ROWS)) {
      const ripple = Math.sin(at[0] / 55 + at[1] / 130 - 8 * t) + gust(at[0] / 200 - t, at[1] / 200);
      const force = [2600 + 900 * gust(t, 7), 420 + 900 * ripple, 5000 * ripple];
      at.forEach((value, axis) => {
        at[axis] += 0.98 * (value - before[axis]) + force[axis] * dt * dt;
        before[axis] = value;
      });
    }
    for (let round = 0; round < 8; round++) {
      for (const [i, j] of threads) {
        const [a, b] = [points[i].at, points[j].at];
        const excess = 0.5 - CELL / 2 / Math.hypot(b[0] - a[0], b[1] - a[1], b[2] - a[2]);
        for (let axis = 0; axis < 3; axis++) {
          const pull = excess * (b[axis] - a[axis]);
          if (i >= ROWS) a[axis] += pull;
          if (j >= ROWS) b[axis] -= pull;
        }
      }
    }
  },
});

/** The first second, in which it unfurls, is left out. */
const placeOf = (i: number, t: number): number[] => cloth(t + 1)[i].at;
const STRIPES = [[0.84, 0.15, 85], [0.7, 0.19, 35], [0.58, 0.2, 345]];

const cells = times((COLUMNS - 1) * (ROWS - 1), (i) => {
  const [column, row] = [Math.floor(i / (ROWS - 1)), i % (ROWS - 1)];
  const corners = [corner(column, row), corner(column + 1, row), corner(column + 1, row + 1), corner(column, row + 1)];
  const [lightness, chroma, hue] = STRIPES[Math.floor(row / 5)];
  const slope = (t: number): number => (placeOf(corners[1], t)[2] - placeOf(corners[0], t)[2]) / CELL;
  return polygon({
    points: (t) =>
      corners.map((each) => placeOf(each, t)).map(([x, y, z]): Point => [LEFT + x + 0.2 * z, TOP + y + 0.35 * z]),
    fill: (t) => `oklch(${(lightness - 0.03 + 0.16 * slope(t)).toFixed(2)} ${chroma} ${hue})`,
  });
});

export default scene({
  width: 1280,
  height: 720,
  duration: 4,
  background: "#16204a",
  children: [
    ...cells,
    rect({ x: LEFT - 4, y: 420, width: 14, height: 660, fill: "#cfd3e6" }),
    circle({ x: LEFT - 4, y: 84, radius: 17, fill: "#ffc145" }),
  ],
});
