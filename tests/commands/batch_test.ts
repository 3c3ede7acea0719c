import { assertEquals, assertMatch, assertRejects, assertStringIncludes } from "@std/assert";
import { loadImage, render, renderFrame, scene } from "shutterline";
import { contentsOf, folderWith, pixelAt, runCli } from "../helpers.ts";
import { decodeFrames, testNeeding } from "../programs.ts";

const CARD = `import * as s from "shutterline";
export const params = { value: 0.5, color: "teal", lit: false, place: [4, 4] };
export default ({ value, color, lit, place: [x, y] }) => {
  if (color === "fatal") Deno.exit(3);
  const dot = s.rect({ x, y, width: 2, height: 2, opacity: value, visible: lit });
  return s.scene({ width: 16, height: 16, duration: 0.1, background: color, children: [dot] });
};
`;

Deno.test("parameters are typed by their defaults, and info lists them", async () => {
  using folder = folderWith({ "card.ts": CARD });
  const params = ["color=black", "lit=yes", "value=1", "place=[9, 2]"].flatMap((pair) => ["--param", pair]);
  assertEquals((await runCli(folder.path, "render", "card.ts", "-o", "a.png", ...params)).code, 0);
  await render(folder.file("card.ts"), {
    output: folder.file("b.png"),
    params: { color: "#000", lit: true, value: 1, place: [9, 2] },
  });
  assertEquals(Deno.readFileSync(folder.file("a.png")), Deno.readFileSync(folder.file("b.png")));
  assertEquals(pixelAt(await renderFrame(folder.file("card.ts"), { params: { lit: "on", value: "1" } }), 4, 4), [
    255,
    255,
    255,
    255,
  ]);

  const { stdout } = await runCli(folder.path, "info", "card.ts");
  assertStringIncludes(stdout, 'params    value: number = 0.5\n          color: string = "teal"\n');
  for (
    const [pair, message] of [["valeu=1", 'did you mean "value"'], ["value=big", "expected a number"], [
      "lit",
      "KEY=VALUE",
    ]]
  ) {
    const { code, stderr } = await runCli(folder.path, "render", "card.ts", "--param", pair);
    assertEquals([code, stderr.includes(message)], [2, true], stderr);
  }
  await assertRejects(() => renderFrame(scene({}), { params: { a: 1 } }), Error, "already built");
});

testNeeding("ffmpeg")("a batch makes a video for each row", async () => {
  using folder = folderWith({ "card.ts": CARD, "rows.csv": "name,color\n-i,#008800\nsecond,#000088\n" });
  const { code, stderr } = await runCli(folder.path, "batch", "card.ts", "--data", "rows.csv", "-o", "{name}.mov");
  assertMatch(stderr, /2\/2 rows.*\nRendered 2 rows/);
  const strongest = async (name) =>
    pixelAt((await decodeFrames(folder.file(name)))[2], 8, 8).findIndex((level) => level > 99);
  assertEquals([code, await strongest("-i.mov"), await strongest("second.mov")], [0, 1, 2]);
});

Deno.test("failed rows are reported, even one that kills its workers, and the rest go on", async () => {
  const table = "name,color,value\na,red,1\nb,rde,1\nc,fatal,1\nd,red,much\ne,,\n";
  using folder = folderWith({ "card.ts": CARD, "rows.csv": table });
  const args = [
    "batch",
    "card.ts",
    "--data",
    "rows.csv",
    "-o",
    "out/{row}-{name}.png",
    "--param",
    "color=blue",
    "--json",
  ];
  const { code, stdout, stderr } = await runCli(folder.path, ...args);
  assertEquals([code, JSON.parse(stdout).failed, folder.list("out").slice(1)], [1, 3, ["1-a.png", "5-e.png"]], stderr);
  assertMatch(stderr, /rows.csv, line 3: .*"rde".*line 4: .*a worker died.*line 5: parameter value is "much"/s);
  assertEquals(pixelAt(await loadImage(folder.file("out", "5-e.png")), 0, 0), [0, 0, 255, 255]);
});

Deno.test("a resumed batch renders only the rows that are missing or changed", async () => {
  using folder = folderWith({ "card.ts": CARD, "rows.csv": "name,color\na,red\nb,green\nc,blue\nd,gold\n" });
  const run = async (output, ...more) =>
    JSON.parse(
      (await runCli(folder.path, "batch", "card.ts", "--data", "rows.csv", "-o", output, "--json", ...more)).stdout,
    );
  await run("out/{name}.gif");
  Deno.writeTextFileSync(folder.file("rows.csv"), "name,color\nd,gold\na,red\nb,lime\nc,blue\n");
  Deno.truncateSync(folder.file("out", "c.gif"), 30);
  assertEquals((await run("out/{name}.gif", "--resume")).rows.map(({ skipped }) => skipped), [3, 3, 0, 0]);
  await run("fresh/{name}.gif");
  assertEquals(contentsOf(folder.file("out")), contentsOf(folder.file("fresh")));

  await run("parts/{name}_%d.png", "--chunk", "2/2", "--frames", "0");
  assertEquals(folder.list("parts").slice(1), ["b.list", "b_0.png", "c.list", "c_0.png"]);
});

Deno.test("a batch whose rows share a name writes nothing", async () => {
  using folder = folderWith({ "card.ts": CARD, "rows.csv": "name,color\na,red\nb,red\na,blue\n" });
  const { code, stderr } = await runCli(folder.path, "batch", "card.ts", "--data", "rows.csv", "-o", "out/{name}.gif");
  assertEquals([code, folder.list()], [2, ["card.ts", "rows.csv"]]);
  assertStringIncludes(stderr, "rows.csv: line 2 and line 4 would both write out/a.gif");
});
