import { assert, assertEquals, assertRejects } from "@std/assert";
import { toFileUrl } from "@std/path";
import { circle, group, renderFrame, renderFrames, scene } from "shutterline";
import { assertAlike, draw, folderWith, largestDifference, sceneFile } from "../helpers.ts";

const busy = (random) =>
  sceneFile(
    "width: 90, height: 140, duration: 1, render: { samples: 100 }, children",
    `const children = Array.from({ length: 25 }, (_, i) => {
      const x = 90 * ${random}, y = 140 * ${random};
      return s.star({ x, y, radius: (t) => 9 + i + 40 * t, rotation: (t) => 99 * i * t,
        fill: "hsl(" + 40 * i + " 80% 60%)", opacity: i % 2 ? 1 : (t) => 0.2 + t });
    });`,
  );

Deno.test("bytes are the same for any workers, sharding, source and range", async () => {
  using folder = folderWith({ "busy.ts": busy("(i * 0.618 % 1)") });
  const url = toFileUrl(folder.file("busy.ts"));
  const object = (await import(url.href)).default;
  const alone = await renderFrame(object, { frames: 4, workers: 1 });
  assert(largestDifference(alone, await renderFrame(object, { frames: 5, workers: 1 })) > 0);
  for (const source of [object, url]) {
    for (const [workers, shard] of [[1, "auto"], [2, "samples"], [2, "frames"], [7, "samples"], [7, "frames"]]) {
      const frames = await Array.fromAsync(renderFrames(source, { frames: [1, 5], workers, shard }));
      assertEquals(frames.length, 5);
      assertAlike(frames[3], alone);
    }
  }
});

Deno.test("a scene file may call Math.random() while it is built", async () => {
  const text = busy("Math.random()");
  const asFunction = text.replace("const children", "export default async () => { await 0; const children")
    .replace(/export default (s\.scene.*)/, "return $1 };");
  using folder = folderWith({ "top.ts": text, "function.ts": asFunction });
  const one = await renderFrame(folder.file("top.ts"), { workers: 1 });
  assertAlike(await renderFrame(folder.file("top.ts"), { workers: 7 }), one);
  assertAlike(await renderFrame(folder.file("function.ts"), { workers: 2 }), one);
});

Deno.test("a frame too large for one set of channels is the same however it is cut", async () => {
  const tall = scene({
    width: 1200,
    height: 2001,
    children: [circle({ x: 600, y: (t) => 900 + 9e3 * t, radius: 200 })],
  });
  assertAlike(await renderFrame(tall, { workers: 3 }), await renderFrame(tall, { workers: 1 }));
});

Deno.test("an impure property function is refused, with its cause", async () => {
  let calls = 0;
  const causes = [
    [() => Math.random(), "Math.random()"],
    [() => Date.now() % 1000, "Date.now()"],
    [() => new Date().getSeconds(), "new Date()"],
    [() => performance.now(), "performance.now()"],
    [() => calls++, "keeps state between calls"],
  ];
  const { random } = Math;
  const date = Date;
  for (const [x, cause] of causes) {
    await assertRejects(() => draw({ children: [circle({ x, radius: 3 })] }), Error, cause);
  }
  assertEquals([Math.random === random, Date === date, Object.hasOwn(performance, "now")], [true, true, false]);
});

Deno.test("a scene file that is built from the clock is refused, even with one worker", async () => {
  using folder = folderWith({ "now.ts": sceneFile("children: [s.circle({ radius: 3, x: Date.now() })]") });
  await assertRejects(
    () => renderFrame(folder.file("now.ts"), { workers: 1 }),
    Error,
    "reads the clock with Date.now()",
  );
});

Deno.test("an impure scene's error names the node and the property", async () => {
  let calls = 0;
  let latest = 0;
  let seen = false;
  const dot = (props) => circle({ id: "dot", x: 9, y: 9, radius: 3, ...props });
  const crowd = Array.from({ length: 700 }, () => circle({ radius: 1 }));
  const eased = dot({});
  const cases = [
    [{ children: [dot({}), group({ children: [dot({ y: () => calls++ })] })] }, '[1].children[0] (circle "dot"): y '],
    [{ children: [dot({ radius: () => 1 + Date.now() % 7 })] }, '(circle "dot"): radius '],
    [{ children: [dot({ x: (t) => latest = Math.max(latest, 9 * t) })] }, '(circle "dot"): x '],
    [{ children: [dot({ fill: (t) => ["blue", "red"][Number(seen ||= t > 0.2)] })] }, '(circle "dot"): fill '],
    [{ children: () => [dot({ radius: ++calls })] }, '(circle "dot"): radius '],
    [{ children: [...crowd, dot({ x: () => calls++ })] }, 'children[700] (circle "dot"): x '],
    [{ children: [dot({ clip: dot({ id: "hole", x: () => calls++ }) })] }, 'clip (circle "hole"): x '],
    [{ children: [eased], timeline: eased.to({ y: 0 }, { ease: () => calls++ / 99 }) }, '(circle "dot"): y '],
    [{ background: () => `rgb(${calls++ % 256} 0 0)` }, "background "],
  ];
  for (const [props, place] of cases) {
    const frames = renderFrames(scene({ width: 32, height: 32, duration: 1, ...props }), { workers: 1 });
    await assertRejects(() => Array.fromAsync(frames), Error, `${place}changes from call to call`);
  }
});

Deno.test("a scene that is built differently each time has the node and the property named", async () => {
  const y = "crypto.getRandomValues(new Uint32Array(1))[0] / 2 ** 28";
  using folder = folderWith({ "a.ts": sceneFile(`children: [s.circle({ id: "dot", radius: 3, x: 2, y: ${y} })]`) });
  await assertRejects(
    () => renderFrame(folder.file("a.ts"), { workers: 2 }),
    Error,
    'children[0] (circle "dot"): y changes from load to load',
  );
});
