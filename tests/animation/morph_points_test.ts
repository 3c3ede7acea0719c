import { assert, assertEquals } from "@std/assert";
import { keyframes, line, polygon } from "shutterline";
import { polygonKind, polylineKind } from "../../lib/animation/morph/kinds.ts";
import { seededGenerator } from "../../lib/support/seeded.ts";
import { assertWithin } from "../helpers.ts";
import { hasPoint, lengthOf, morphOf, regular, signedArea } from "./morph_helpers.ts";

const SQUARE = [[200, 150], [400, 150], [400, 350], [200, 350]];
const houseOf = (peak) => [[200, 150], [300, peak], [400, 150], [400, 350], [200, 350]];

/** The same outline from every start, in both directions. */
function listingsOf(points) {
  const rotations = points.map((_, i) => [...points.slice(i), ...points.slice(0, i)]);
  return [...rotations, ...rotations.map((listing) => listing.toReversed())];
}

function assertSamePoints(actual, expected) {
  assert(actual.length === expected.length && expected.every((each) => hasPoint(actual, each)), JSON.stringify(actual));
}

function randomOutline(random, count) {
  const points = regular(count, 1, 7 * random()).map(([x, y]) => {
    const radius = 40 + 60 * random();
    return [x * radius, y * radius];
  });
  return random() < 0.5 ? points : points.reverse();
}

Deno.test("equal counts go vertex by vertex as given, even through a twist", () => {
  assertEquals(morphOf(polygonKind, SQUARE, SQUARE.toReversed())(0.5), [[200, 250], [400, 250], [400, 250], [
    200,
    250,
  ]]);
});

Deno.test("a square becomes a house by raising the middle of its top, however the house is listed", () => {
  for (const peak of [140, 40, -250]) {
    for (const house of listingsOf(houseOf(peak))) {
      assertSamePoints(morphOf(polygonKind, SQUARE, house)(0.25), houseOf(150 + (peak - 150) / 4));
      assertSamePoints(morphOf(polygonKind, house, SQUARE)(0.75), houseOf(150 + (peak - 150) / 4));
    }
  }
});

Deno.test("distance and size do not change the match", () => {
  const moved = (points, scale, by) => points.map(([x, y]) => [x * scale + by, y * scale - by]);
  for (const house of listingsOf(houseOf(40))) {
    const halfway = morphOf(polygonKind, SQUARE, moved(house, 9, 5000))(0.5);
    assertSamePoints(halfway, moved(houseOf((150 + 9 * 40) / 10), 5, 2500));
  }
});

Deno.test("a square of 6 vertices becomes the same square of 4, listed any way, without changing shape", () => {
  const six = [[200, 150], [230, 150], [400, 150], [400, 350], [200, 350], [200, 151]];
  for (const from of listingsOf(six)) {
    for (const to of listingsOf(SQUARE)) {
      const morph = morphOf(polygonKind, from, to);
      for (const share of [0, 0.3, 0.5, 1]) assertSamePoints(morph(share), six);
    }
  }
});

Deno.test("any outline with extra vertices on its edges becomes itself without moving", () => {
  const random = seededGenerator(1);
  for (let run = 0; run < 30; run++) {
    const plain = randomOutline(random, 3 + Math.floor(150 * random() ** 2));
    const dense = plain.flatMap(([x, y], i) => {
      const [fromX, fromY] = plain.at(i - 1);
      const t = 0.02 + 0.96 * random();
      return i === 0 || random() < 0.5 ? [[fromX + t * (x - fromX), fromY + t * (y - fromY)], [x, y]] : [[x, y]];
    });
    const listings = listingsOf(plain);
    const to = listings[Math.floor(random() * listings.length)];
    assertSamePoints(morphOf(polygonKind, dense, to)(0.5), dense);
  }
});

Deno.test("every key of a chain keeps its corners, length and area, and no two vertices coincide", () => {
  const random = seededGenerator(2);
  for (let run = 0; run < 40; run++) {
    const keys = Array.from({ length: 4 }, () => randomOutline(random, 3 + Math.floor(12 * random())));
    for (const closed of [true, false]) {
      const { vectors, decode } = (closed ? polygonKind : polylineKind)(keys);
      const walk = (points) => closed ? [...points, points[0]] : points;
      keys.forEach((key, i) => {
        const points = decode([...vectors[i]]);
        assert(key.every((corner) => hasPoint(points, corner)));
        assertWithin(lengthOf(walk(points)), lengthOf(walk(key)), 1e-6, "the length");
        assertWithin(Math.abs(signedArea(points)), Math.abs(signedArea(key)), 1e-5, "the area");
        assert(walk(points).slice(1).every((point, j) => !hasPoint([points[j]], point, 1e-9)));
      });
    }
  }
});

Deno.test("outlines never turn inside out, and their area leaves each key gradually", () => {
  const random = seededGenerator(3);
  for (let run = 0; run < 60; run++) {
    const from = randomOutline(random, 4 + run % 9);
    const to = randomOutline(random, 13 + run % 7);
    const morph = morphOf(polygonKind, from, to);
    const area = (share) => signedArea(morph(share)) * Math.sign(signedArea(from));
    const [first, last] = [from, to].map((points) => Math.abs(signedArea(points)));
    assertWithin(area(1e-4) / first, 1, 1e-3);
    assertWithin(area(1 - 1e-4) / last, 1, 1e-3);
    assert(area(0.5) > 0.8 * Math.min(first, last));
  }
});

Deno.test("neighbouring keys with equal counts keep their pairing among keys that differ", () => {
  const turned = [...SQUARE.slice(1), SQUARE[0]];
  const halfway = morphOf(polygonKind, houseOf(40).reverse(), SQUARE, turned, regular(7, 90))(0.5, 1);
  assertWithin(Math.abs(signedArea(halfway)), 200 * 200 / 2, 1e-6);
  assert([[300, 150], [400, 250], [300, 350], [200, 250]].every((corner) => hasPoint(halfway, corner)));
});

Deno.test("a line keeps its ends, and runs the way that travels least", () => {
  const points = keyframes([[0, [[0, 0], [100, 0]]], [1, [[100, 20], [50, 60], [0, 20]]]]);
  const halfway = line({ points }).tracks.points(0.5);
  assertSamePoints(halfway, [[0, 10], [50, 30], [100, 10]]);
  assertEquals([halfway[0], halfway[2]], [[0, 10], [100, 10]]);
});

Deno.test("no points, one point and repeated points grow into a shape", () => {
  const half = [[250, 200], [350, 200], [350, 300], [250, 300]];
  for (const nothing of [[], [[300, 250]], [[300, 250], [300, 250], [300, 250]]]) {
    const halfway = morphOf(polygonKind, nothing, SQUARE)(0.5);
    assert(half.every((corner) => hasPoint(halfway, corner)));
    assertWithin(Math.abs(signedArea(halfway)), 100 * 100, 1e-6);
    assertWithin(lengthOf(morphOf(polylineKind, SQUARE, nothing)(0.5)), 300, 1e-6);
  }
  assertEquals(morphOf(polygonKind, [], [[1, 2]])(0), []);
});

Deno.test("keyframes called on their own morph points as a polygon does", () => {
  const points = keyframes([[0, SQUARE], [1, houseOf(50)], [2, []]]);
  assertSamePoints(points(0.5), houseOf(100));
  assertEquals(points(1.5), polygon({ points }).tracks.points(1.5));
  assertEquals([points(1), points(2)], [houseOf(50), []]);
});
