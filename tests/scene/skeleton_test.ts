import { assertEquals, assertThrows } from "@std/assert";
import { bone, keyframes, polygon, scene, skin } from "shutterline";
import { assertWithin } from "../helpers.ts";

const distance = ([ax, ay], [bx, by]) => Math.hypot(ax - bx, ay - by);
const assertNear = (a, b) => assertWithin(distance(a, b), 0, 1e-9, `the distance from ${a} to ${b}`);
const swing = (degrees) => keyframes([[0, 0], [1, degrees]]);

Deno.test("a child starts at its parent's tip and turns relative to it", () => {
  const upper = bone({ x: 10, y: 20, length: 100, rotation: 90 });
  const lower = bone({ parent: upper, y: 5, length: 50, rotation: 90 });
  assertEquals(lower.pose(0), { x: 5, y: 120, rotation: 180, length: 50, tip: [-45, 120] });
});

Deno.test("a limb swung through 180° keeps its length, where plain interpolation collapses it", () => {
  const rest = [[0, -5], [100, -5], [100, 5], [0, 5]];
  const limb = skin(rest, [bone({ length: 100, rotation: swing(180) })]);
  for (const t of [0, 0.3, 0.5, 1]) assertWithin(distance(limb(t)[0], limb(t)[1]), 100, 1e-9);
  assertNear(limb(0.5)[1], [5, 100]);
  const plain = keyframes([[0, rest], [1, limb(1)]])(0.5);
  assertNear(plain[0], plain[1]);
});

Deno.test("points at a joint turn half as far and keep the limb's thickness; others follow one bone", () => {
  const upper = bone({ length: 100 });
  const lower = bone({ parent: upper, length: 100, rotation: swing(180) });
  const rest = [[20, 10], [100, 10], [200, 10], [92, 10], [108, 10]];
  const arm = skin(rest, [upper, lower]);
  arm(0).forEach((point, i) => assertNear(point, rest[i]));
  [[20, 10], [90, 0], [0, -10]].forEach((point, i) => assertNear(arm(1)[i], point));
  for (const i of [3, 4]) assertWithin(distance(arm(0.8)[i], [100, 0]), Math.hypot(8, 10), 1e-9);
});

Deno.test("offsets may be keyframed, and a bone may stretch", () => {
  const bulge = keyframes([[0, [[50, 10], [110, 0]]], [2, [[50, 30], [110, 0]]]]);
  const points = skin(bulge, [bone({ length: keyframes([[0, 100], [1, 200]]), rotation: swing(90) })]);
  assertNear(points(1)[0], [-20, 100]);
  assertNear(points(1)[1], [0, 210]);
  assertEquals(scene({ children: [polygon({ points })] }).frameCount, 61);
});

Deno.test("bones follow timelines, and their keys count towards the scene's length", () => {
  const root = bone({ length: 10, x: keyframes([[0, 0], [3, 0]]) });
  const hand = bone({ parent: root, length: 10 });
  const shape = polygon({ points: skin([[20, 0]], [hand]) });
  const built = scene({ children: [shape], timeline: root.to({ rotation: 90 }) });
  assertNear(built.at(shape, 1).points[0], [0, 20]);
  assertEquals([built.at(root, 1).rotation, built.frameCount], [90, 91]);
});

Deno.test("bad skeletons are named", () => {
  const hip = bone({ id: "hip", length: 1, rotation: (t) => knee.pose(t).rotation });
  const knee = bone({ parent: hip, length: 1 });
  assertThrows(() => skin([[0, 0]], [knee])(0), Error, 'a cycle: rotation of bone "hip" reads rotation of bone "hip"');
  assertThrows(() => bone({ parent: () => hip, length: 1 }), Error, "parent is a function");
  assertThrows(() => bone({ x: 1 }), Error, "length is missing");
  assertThrows(() => skin([[0, 0]], []), Error, "at least one bone");
});
