import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import * as s from "shutterline";
import { assertAlike, assertWithin, contentsOf, folderWith, pixelAt, runCli } from "../helpers.ts";
import { colorsOf, frameOf, small } from "./helpers.ts";

const RED = [255, 0, 0, 255];
const BLUE = [0, 0, 255, 255];
const red = small({ background: "red", duration: 1 });
const blue = small({ background: "blue", duration: 1 });
const halfway = (kind, options) =>
  frameOf(s.sequence([red, s.transition(kind, { duration: 0.4, ease: "linear", ...options }), blue]), 8, {
    shutter: 0,
  });

Deno.test("a cut never shows two scenes in one frame, whatever the shutter or the rate", async () => {
  const film = s.sequence([small({ background: "red", duration: 0.25 }), small({ background: "blue", duration: 0.2 })]);
  assertEquals(await colorsOf(film), [RED, RED, RED, BLUE, BLUE]);
  for (const options of [{ shutter: 360, shutterPhase: -180 }, { shutter: 360, fps: 24 }]) {
    const colors = (await colorsOf(film, undefined, options)).map(String);
    assertEquals([...new Set(colors)], [RED, BLUE].map(String));
  }
});

Deno.test("a part that is not showing is not evaluated", async () => {
  const asked = new Set();
  const part = (i) => small({ duration: 0.5, children: [s.circle({ radius: () => asked.add(i) && 3 })] });
  await frameOf(s.sequence(Array.from({ length: 200 }, (_, i) => part(i))), 502);
  assertEquals([...asked], [100]);
});

Deno.test("a part of another size is fitted and centred, under the sequence's own children", async () => {
  const wide = s.scene({ width: 16, height: 8, background: "blue", duration: 1 });
  const image = await frameOf(s.sequence([red, wide], { children: [s.rect({ width: 4, height: 4 })] }), 12);
  assertEquals([7, 8, 23, 24].map((y) => pixelAt(image, 16, y)[2]), [0, 255, 255, 0]);
  assertEquals(pixelAt(image, 0, 0), [255, 255, 255, 255]);
});

Deno.test("a fade overlaps the parts, and mixes them as opacity does", async () => {
  const film = s.sequence([red, s.transition("fade", { duration: 0.4, ease: "linear" }), blue]);
  const blues = (await colorsOf(film, undefined, { shutter: 0 })).map((color) => color[2]);
  assertEquals(blues.length, 16);
  [0, 64, 128, 191, 255].forEach((level, i) => assertWithin(blues[6 + i], level, 1));
});

Deno.test("a fade between scenes with no background keeps what both have solid", async () => {
  const clear = small({ background: "transparent", duration: 1, children: [s.rect({ width: 20, height: 20 })] });
  const image = await frameOf(s.sequence([clear, s.transition("fade"), clear]), 7);
  assertEquals([pixelAt(image, 4, 4), pixelAt(image, 20, 20)[3]], [[255, 255, 255, 255], 0]);
});

Deno.test("slides and wipes go the way that they are told, and an iris opens from the middle", async () => {
  const entering = { left: [28, 16], right: [4, 16], up: [16, 28], down: [16, 4] };
  for (const kind of ["slide", "wipe"]) {
    for (const [direction, [x, y]] of Object.entries(entering)) {
      const image = await halfway(kind, { direction });
      assertEquals([pixelAt(image, x, y), pixelAt(image, 32 - x, 32 - y)], [BLUE, RED], `${kind} ${direction}`);
    }
  }
  const iris = await halfway("iris");
  assertEquals([pixelAt(iris, 16, 6), pixelAt(iris, 16, 3)], [BLUE, RED]);
});

Deno.test("every transition starts as the first part, and is the same in both engines", async () => {
  for (const kind of ["fade", "slide", "wipe", "zoom", "iris"]) {
    const film = s.sequence([red, s.transition(kind), blue]);
    assertAlike(await frameOf(film, 5, { shutter: 0 }), await frameOf(red, 0));
    const [fast, reference] = ["fast", "reference"].map((engine) => frameOf(film, 7, { engine, samples: 32 }));
    assertAlike(await fast, await reference, 2);
  }
});

Deno.test("a transition of one's own is called once", async () => {
  let calls = 0;
  const image = await halfway((from, to, progress) => {
    calls++;
    return s.group({ children: [from, s.group({ children: [to], y: (t) => 32 * (1 - progress(t)) })] });
  });
  assertEquals([calls, pixelAt(image, 0, 15), pixelAt(image, 0, 16)], [1, RED, BLUE]);
});

Deno.test("a bad sequence is refused", () => {
  const fade = s.transition("fade", { duration: 0.6 });
  assertThrows(() => s.sequence([]), Error, "at least one scene");
  assertThrows(() => s.sequence([red, fade]), Error, "parts[1] is a transition");
  assertThrows(
    () => s.sequence([red, fade, blue, fade, red]),
    Error,
    "parts[2] lasts 1 s, but its transitions take 1.2 s",
  );
  assertThrows(() => s.sequence([red, s.transition(() => 3), blue]), Error, "expected a node");
  assertThrows(() => s.transition("fode"), Error, '"fade"');
});

Deno.test("info lists parts and markers, and --part renders one", async () => {
  using folder = folderWith({
    "film.ts": `import * as s from "shutterline";
      const part = (name, props) => s.scene({ width: 8, height: 8, fps: 10, duration: 0.5, name, ...props });
      const timeline = s.chain(s.wait(0.2), s.marker("beat"));
      export default s.sequence([part("one"), s.transition("fade", { duration: 0.1 }), part("two", { timeline })]);`,
  });
  const { parts, markers } = JSON.parse((await runCli(folder.path, "info", "film.ts", "--json")).stdout);
  assertEquals(parts.map(({ name, start, end }) => [name, start, end]), [["one", 0, 0.5], ["two", 0.4, 0.9]]);
  assertEquals(markers.map(({ name }) => name), ["beat"]);
  assertWithin(markers[0].time, 0.6, 1e-9);
  await runCli(folder.path, "render", "film.ts", "--part", "two", "-o", "out/%d.png");
  const names = Object.keys(contentsOf(folder.file("out"))).filter((name) => name.endsWith(".png"));
  assertEquals(names, [4, 5, 6, 7, 8].map((frame) => `${frame}.png`));
  const { code, stderr } = await runCli(folder.path, "render", "film.ts", "--part", "tow", "-o", "a.gif");
  assert(code !== 0);
  assertStringIncludes(stderr, '"two"');
});
