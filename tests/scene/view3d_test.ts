import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { circle, group, keyframes, mesh, polygon, rect, renderFrame, scene, view3d } from "shutterline";
import { assertAlike, assertWithin, coveredArea, draw, ENGINES, forAll, pixelAt, uniform } from "../helpers.ts";
import * as fc from "../packages/fast_check.ts";

const face = (positions, props) => mesh({ geometry: { positions, faces: [positions.map((_, i) => i)] }, ...props });
const square = (half, z = 0) => [[-half, -half, z], [half, -half, z], [half, half, z], [-half, half, z]];
const FLAT = { position: [0, 0, 50], height: 32 };
const WIDE = { position: [0, 0, 4], fov: 90 };
const LIGHTS = [{ type: "ambient", intensity: 0.2 }, { type: "directional", direction: [-1, -2, -2] }];

const CUBE = {
  positions: Array.from({ length: 8 }, (_, i) => [i & 1 ? 1 : -1, i & 2 ? 1 : -1, i & 4 ? 1 : -1]),
  faces: [[4, 5, 7, 6], [1, 0, 2, 3], [5, 1, 3, 7], [0, 4, 6, 2], [6, 7, 3, 2], [0, 1, 5, 4]],
};

function ball(rings) {
  const positions = Array.from({ length: (rings + 1) * rings }, (_, i) => {
    const down = Math.PI * Math.floor(i / rings) / rings;
    const round = 2 * Math.PI * (i % rings) / rings;
    return [Math.sin(down) * Math.sin(round), Math.cos(down), Math.sin(down) * Math.cos(round)].map((v) =>
      Math.round(v * 1e9) / 1e9
    );
  });
  const faces = Array.from({ length: rings * rings }, (_, i) => [i, i - i % rings + (i + 1) % rings]).map((
    [a, b],
  ) => [a, a + rings, b + rings, b]);
  return { positions, faces };
}

for (const engine of ENGINES) {
  for (const hiddenSurface of ["zbuffer", "painter"]) {
    const test = (name, body) => Deno.test(`${engine}, ${hiddenSurface}: ${name}`, body);
    const show = (camera, children, props, options) =>
      draw({ children: [view3d({ camera, children, hiddenSurface, ...props })] }, {
        engine,
        samples: 16,
        averaging: "srgb",
        ...options,
      });
    const flatShape = (node) => draw({ children: [node] }, { samples: 16, averaging: "srgb" });

    test("both cameras project as their closed forms say, with y up and rotations in order", async () => {
      const corner = [[0, 0, 0], [2, 0, 0], [0, 1, 0]];
      assertAlike(
        await show(FLAT, [face(corner, { scale: 5.1 })]),
        await flatShape(polygon({ points: [[16, 16], [26.2, 16], [16, 10.9]] })),
      );
      assertAlike(
        await show(WIDE, [face(square(1, 2))]),
        await flatShape(rect({ x: 16, y: 16, width: 16, height: 16 })),
      );
      // About x takes +y to +z, then about y takes +z to +x and +x to −z, then about z takes +x to +y.
      const turned = face([[0, 0, 0], [0, 9.1, 0], [0, 0, 4.3]], {
        rotation: [90, 90, 90],
        position: [1, 0, 0],
        cull: "none",
      });
      assertAlike(await show(FLAT, [turned]), await flatShape(polygon({ points: [[17, 16], [17, 6.9], [21.3, 16]] })));
    });

    test("back faces are culled, also when the mesh or the view is mirrored", async () => {
      const areaOf = async (props, view) => coveredArea(await show(FLAT, [face(square(4), props)], view));
      assertEquals([await areaOf({ rotation: [0, 180, 0] }), await areaOf({ rotation: [0, 180, 0], cull: "none" })], [
        0,
        64,
      ]);
      assertEquals([await areaOf({ scale: [-1, 1, 1] }), await areaOf({}, { scale: [-1, 1], x: 32 })], [64, 64]);
    });

    test("lighting follows Lambert's law in linear light", async () => {
      const lights = [{ type: "ambient", intensity: 0.1 }, { type: "directional", color: "red", intensity: 0.8 }];
      const tilted = face(square(9), { rotation: [0, 60, 0] });
      // Light of 0.1 + 0.8 × cos 60° = 0.5 is level 188, and 0.1 is level 89.
      assertEquals(pixelAt(await show(FLAT, [tilted], { lights }), 16, 16), [188, 89, 89, 255]);
    });

    test("colour is interpolated in perspective, on a floor that runs behind the camera", async () => {
      const positions = [[-99, -1, 10], [99, -1, 10], [99, -1, -10], [-99, -1, -10]];
      const colors = [0, 0, 1, 1].map((v) => [v, v, v]);
      const floor = mesh({ geometry: { positions, colors, faces: [[0, 1, 2, 3]] } });
      const frame = await show({ position: [0, 0, 0], target: [0, 0, -1], fov: 90 }, [floor], {}, { samples: 1 });
      for (let y = 18; y < 32; y++) {
        assertWithin(pixelAt(frame, 5, y)[0], 255 * (10 + 16 / (y + 0.5 - 16)) / 20, 1, `row ${y}`);
      }
      assertEquals(pixelAt(frame, 5, 16)[0], 0);
    });

    test("the near and far planes cut a face", async () => {
      const ramp = face([[-16, -16, -16], [16, -16, 16], [16, 16, 16], [-16, 16, -16]]);
      assertAlike(
        await show({ ...FLAT, near: 46, far: 58 }, [ramp]),
        await flatShape(rect({ x: 14, y: 16, width: 12, height: 32 })),
      );
    });

    test("a line of intersection is antialiased where it falls", async () => {
      const ramp = face([[-16, -16, -16.25], [16, -16, 15.75], [16, 16, 15.75], [-16, 16, -16.25]]);
      const frame = await show(FLAT, [ramp, face(square(16), { color: "black" })]);
      assertEquals([15, 16, 17].map((x) => pixelAt(frame, x, 9)[0]), [0, 191, 255]);
    });

    test("translucent faces that cross are laid over each other in the right order on each side", async () => {
      const planes = [["red", 45], ["blue", -45]].map(([color, turn]) =>
        face(square(20), { color, opacity: 0.6, rotation: [0, turn, 0] })
      );
      const frame = await show(FLAT, planes);
      assertEquals([pixelAt(frame, 8, 9), pixelAt(frame, 24, 9)], [[153, 0, 61, 255], [61, 0, 153, 255]]);
    });

    test("a closed mesh has no cracks, and looks the same with culling on or off", async () => {
      for (const [geometry, rotation] of [[ball(12), (t) => [30, 900 * t, 0]], [CUBE, [0, 0, 0]], [CUBE, [0, 45, 0]]]) {
        const lit = (cull) =>
          show(WIDE, [mesh({ geometry, rotation, scale: 2, cull, shading: "gouraud" })], { lights: LIGHTS });
        assertAlike(await lit("none"), await lit("back"));
        for (const samples of [1, 16]) {
          const glass = await show(WIDE, [mesh({ geometry, rotation, scale: 2, opacity: 0.4 })], {}, { samples });
          for (let i = 0; i < 100; i++) assertEquals(pixelAt(glass, 11 + i % 10, 11 + Math.floor(i / 10))[0], 102);
        }
      }
    });

    test("a camera inside a mesh sees each wall once", async () => {
      const inside = (cull) =>
        show({ position: [0.2, 0.1, 0.3], fov: 150 }, [mesh({ geometry: CUBE, cull, opacity: 0.4 })]);
      assertEquals([new Set((await inside("none")).data), coveredArea(await inside("back"))], [new Set([102, 255]), 0]);
      assertWithin(coveredArea(await inside("none")), 0.4 * 1024, 1e-9);
    });

    test("lines and points are depth-tested, and a line on a face shows", async () => {
      const positions = [[-12, 0, -1], [12, 0, -1], [0, -8, 0], [0, 8, 0], [-2, 2, -1], [-10, 10, -1]];
      const marks = mesh({
        geometry: { positions: positions.map(([x, y, z]) => [x, y, 9 * z]), lines: [[0, 1], [2, 3]], points: [4, 5] },
        lineWidth: 2,
        pointSize: 2,
      });
      assertEquals(coveredArea(await show(FLAT, [marks, face(square(4), { color: "black" })])), 2 * 16 + 2 * 16 + 4);
    });
  }

  Deno.test(`${engine}: a point out of focus spreads to the thin-lens diameter, and one in focus does not`, async () => {
    const spread = async (z) => {
      const dot = mesh({ geometry: { positions: [[0, 0, z]], points: [0] }, pointSize: 2 });
      const view = view3d({ camera: { ...WIDE, focus: 4, aperture: 3 }, children: [dot] });
      const { data } = await draw({ children: [view] }, { engine, samples: 1024, averaging: "srgb" });
      let moment = 0;
      let total = 0;
      for (let i = 0; i < 1024; i++) {
        total += data[4 * i];
        moment += data[4 * i] * ((i % 32 - 15.5) ** 2 + ((i >> 5) - 15.5) ** 2);
      }
      return moment / total;
    };
    // The disc is aperture × |1/distance − 1/focus| × 16 px = 12 px wide. Its moment is r²/2, the dot's 2/3, the pixel's 1/6.
    assertWithin(await spread(2), 6 ** 2 / 2 + 2 / 3 + 1 / 6, 0.7);
    assertEquals(await spread(0), 0.5);
  });

  Deno.test(`${engine}: a view has its own rectangle, and is composited like any node`, async () => {
    const view = view3d({
      x: 8,
      y: 8,
      width: 16,
      height: 12,
      opacity: 0.4,
      camera: FLAT,
      children: [face(square(99), { color: "red" })],
    });
    const under = rect({ width: 99, height: 99, fill: "blue" });
    const over = circle({ x: 12, y: 12, radius: 3 });
    const clip = circle({ x: 14, y: 14, radius: 9 });
    const twin = rect({ x: 16, y: 14, width: 16, height: 12, opacity: 0.4, fill: "red" });
    const [actual, expected] = [view, twin].map((node) => ({
      children: [under, group({ clip, children: [node] }), over],
    }));
    assertAlike(await draw(actual, { engine }), await draw(expected), 1);
  });
}

Deno.test("three triangles that overlap in a cycle are right both ways, in any order", async () => {
  const blade = [[-13, -7, -2], [13, -5.5, 2], [-13, -1, -2]];
  const blades = ["red", "lime", "blue"].map((color, i) => face(blade, { color, rotation: [0, 0, 120 * i + 7] }));
  const show = (order, hiddenSurface) =>
    draw({ children: [view3d({ camera: FLAT, hiddenSurface, children: order.map((i) => blades[i]) })] });
  const expected = await show([0, 1, 2], "zbuffer");
  const sums = [0, 1, 2].map((c) => expected.data.reduce((sum, v, i) => sum + (i % 4 === c ? v : 0), 0));
  assertWithin(Math.min(...sums) / Math.max(...sums), 1, 0.03, "the symmetry");
  for (const order of [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]]) {
    for (const way of ["zbuffer", "painter"]) assertAlike(await show(order, way), expected);
  }
});

const spot = (reach) => fc.tuple(uniform(-reach, reach), uniform(-reach, reach), uniform(-reach, reach));
const meshes = fc.array(
  fc.record({
    geometry: fc.oneof(
      fc.constantFrom(CUBE, ball(6)),
      fc.array(spot(4), { minLength: 3, maxLength: 3 }).map((positions) => ({
        positions,
        faces: [[0, 1, 2]],
        lines: [[0, 1]],
      })),
    ),
    position: spot(2),
    rotation: spot(180).map(([x, y, z]) => (t) => [x, y + 500 * t, z]),
    color: fc.constantFrom("gold", "teal", "rgb(255 0 90 / 0.5)"),
    shading: fc.constantFrom("flat", "gouraud"),
    cull: fc.constantFrom("back", "none"),
  }).map(mesh),
  { minLength: 1, maxLength: 5 },
);

Deno.test("both ways of hiding and both engines agree on random moving scenes", () =>
  forAll(
    25,
    meshes,
    fc.constantFrom(WIDE, { ...WIDE, aperture: 0.3 }, { position: [1, 2, 9], height: 7, aperture: 0.5 }),
    async (children, camera) => {
      const show = (hiddenSurface, engine) => {
        const view = view3d({
          camera,
          children,
          hiddenSurface,
          lights: LIGHTS,
          rotation: (t) => 9 + 99 * t,
          blend: "screen",
        });
        return draw({ width: 48, height: 40, background: "#234", children: [view] }, { samples: 6, engine });
      };
      const expected = await show("zbuffer", "reference");
      assertAlike(await show("painter", "reference"), expected, 1);
      assertAlike(await show("zbuffer", "fast"), expected, 2);
    },
  ));

Deno.test("a view is the same for any workers, also under a shadow", async () => {
  const children = [mesh({ geometry: ball(9), rotation: (t) => [0, 700 * t, 20], shading: "gouraud" })];
  for (const shadow of [null, { x: 4, blur: 2, color: "red" }]) {
    const tall = scene({
      width: 90,
      height: 130,
      children: [view3d({ camera: { aperture: 0.4, focus: 3 }, lights: LIGHTS, children, shadow })],
    });
    assertAlike(await renderFrame(tall, { workers: 5 }), await renderFrame(tall, { workers: 1 }));
  }
});

Deno.test("camera, lights and vertices may be keyframed whole or member by member, or put on a timeline", async () => {
  const ends = (from, to) => keyframes([[0, from], [2, to]]);
  const lights = (intensity) => [{ type: "ambient", intensity }];
  const solid = (half) => ({ positions: square(half), faces: [[0, 1, 2, 3]] });
  const options = { time: 1, shutter: 0 };
  const viewOf = (camera, lights, geometry) => view3d({ camera, lights, children: [mesh({ geometry })] });
  const expected = await draw(
    { children: [viewOf({ position: [1, 0, 6], focus: 1 }, lights(0.5), solid(1.5))] },
    options,
  );
  const whole = viewOf(
    ends({ position: [0, 0, 5] }, { position: [2, 0, 7] }),
    ends(lights(0), lights(1)),
    ends(solid(1), solid(2)),
  );
  const members = viewOf({ position: ends([0, 0, 5], [2, 0, 7]) }, lights(ends(0, 1)), {
    ...solid(1),
    positions: ends(square(1), square(2)),
  });
  for (const view of [whole, members]) {
    assertAlike(await draw({ children: [view] }, options), expected, 1);
    assertEquals(scene({ children: [view] }).frameCount, 61);
  }
  const still = viewOf({ position: [1, 0, 6] }, lights(0.5), solid(1));
  assertAlike(await draw({ children: [still], timeline: still.children[0].to({ scale: 1.5 }) }, options), expected, 1);
});

Deno.test("concave faces are filled, degenerate ones skipped, and a camera may look straight down", async () => {
  const positions = [[0, 0, 0], [8, 0, 0], [8, 2, 0], [2, 2, 0], [2, 8, 0], [0, 8, 0]];
  const geometry = { positions, faces: [[1, 2, 3, 4, 5, 0], [0, 0, 1], [0, 1], []] };
  const view = view3d({
    camera: { position: [0, 9, 0], height: 32 },
    children: [mesh({ geometry, rotation: [-90, 0, 0] })],
  });
  const frame = await draw({ children: [view] }, { averaging: "srgb" });
  assert(coveredArea(frame) === 28 && pixelAt(frame, 23, 15)[0] === 255);
});

Deno.test("bad cameras, meshes and places are named", async () => {
  const cases = [
    [() => view3d({ camera: { position: [1, 2, 3], target: [1, 2, 3] } }), "camera is at its own target"],
    [() => view3d({ camera: { near: 0 } }), "camera.near is 0; expected a distance above 0 in perspective"],
    [() => view3d({ camera: { fov: 40, height: 2 } }), "both fov and height"],
    [() => view3d({ lights: [{ type: "directonal" }] }), 'did you mean "directional"?'],
    [() => view3d({ children: [circle({ radius: 1 })] }), "children[0] is a circle; expected a mesh"],
    [
      () => mesh({ geometry: { positions: square(1), faces: [[0, 1, 4]] } }),
      "geometry.faces[0][2] is 4; expected a whole number from 0 to 3",
    ],
    [() => mesh({ geometry: { positions: [[0, NaN, 0]] } }), "geometry.positions[0][1] is NaN"],
    [() => mesh({ geometry: { positions: square(1), colors: [[1, 1, 1]] } }), "one for each of the 4 positions"],
  ];
  for (const [build, message] of cases) assertThrows(build, Error, message);
  await assertRejects(() => draw({ children: [face(square(1))] }), Error, "only inside a view3d");
  const lost = view3d({ children: [face(square(1), { id: "lid", position: () => [0, 0] })] });
  await assertRejects(
    () => draw({ children: [lost] }),
    Error,
    'children[0].children[0] (mesh "lid"): position is [0, 0]',
  );
});
