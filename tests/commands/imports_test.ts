import { assertEquals, assertStringIncludes } from "@std/assert";
import { dirname } from "@std/path";
import { loadImage } from "shutterline";
import { folderWith, pixelAt, runCli, runTask, sceneFile, startCli, until } from "../helpers.ts";
import { followStudio } from "../studio/helpers.ts";

function projectWith(files) {
  const folder = folderWith();
  for (const [name, content] of Object.entries(files)) {
    Deno.mkdirSync(dirname(folder.file(name)), { recursive: true });
    Deno.writeTextFileSync(folder.file(name), typeof content === "string" ? content : JSON.stringify(content));
  }
  return folder;
}

const usingColor = (from) => sceneFile("background: color", `import { color } from "${from}";`);
/** `ms("0.2s")` is 200. */
const COLOR = 'import ms from "time"; export const color: string = `rgb(${ms("0.2s")} 0 0)`;';
const PROJECT = {
  "film/deno.jsonc": '{ // Comments are allowed.\n "imports": { "@/": "./parts/", "time": "npm:ms@2.1.3", }, }',
  "film/parts/color.ts": COLOR,
  "film/scene.ts": usingColor("@/color.ts"),
};

const redOf = async (path) => pixelAt(await loadImage(path), 0, 0)[0];

async function assertDrawsRed(files, scene = "scene.ts") {
  using folder = projectWith(files);
  const { code, stderr } = await runTask(folder.path, "render", scene, "-o", "a.png", "--workers", "2");
  assertEquals(code, 0, stderr);
  assertEquals(await redOf(folder.file("a.png")), 200);
}

Deno.test("a scene gets the imports of its own deno.json, wherever the command is typed", async () => {
  await assertDrawsRed(PROJECT, "film/scene.ts");
  using folder = projectWith({ ...PROJECT, "rows.csv": "name\na\nb\n" });
  const { stderr } = await runCli(folder.path, "batch", "film/scene.ts", "--data", "rows.csv", "-o", "{name}.png");
  assertEquals(await redOf(folder.file("b.png")), 200, stderr);
});

Deno.test("so it does from a map file, a scope, a workspace or a package.json", async () => {
  const scene = { "scene.ts": usingColor("./color.ts"), "color.ts": COLOR };
  const imports = { time: "npm:ms@2.1.3" };
  await assertDrawsRed({ ...scene, "deno.json": { importMap: "maps/map.json" }, "maps/map.json": { imports } });
  await assertDrawsRed({
    ...scene,
    "deno.json": { imports: { time: "./none.ts" }, scopes: { "./color.ts": imports } },
  });
  await assertDrawsRed({ ...scene, "package.json": { dependencies: imports } });
  await assertDrawsRed(
    {
      ...PROJECT,
      "film/deno.jsonc": { imports },
      "deno.json": { workspace: ["film"], imports: { "@/": "./film/parts/" } },
    },
    "film/scene.ts",
  );
});

Deno.test("a project's names win over Shutterline's own, except its name, and text still draws", async () => {
  await assertDrawsRed({
    "deno.json": { imports: { "fontkit": "./color.ts", "time": "npm:ms@2.1.3", "shutterline": "./none.ts" } },
    "color.ts": COLOR,
    "scene.ts": sceneFile(
      'background: color, children: [s.text({ text: "a", x: 9, y: 30 })]',
      'import "npm:is-odd@3.0.1"; const { color } = await import("fontkit"); await import("time/index.js");',
    ),
  });
});

Deno.test("a broken deno.json is named", async () => {
  using folder = projectWith({ "film/deno.json": '{ "imports": ', "film/scene.ts": sceneFile("") });
  assertStringIncludes((await runCli(folder.path, "render", "film/scene.ts")).stderr, "cannot read film/deno.json");
});

Deno.test("the studio honours them too, and watches what they lead to", async () => {
  using folder = projectWith(PROJECT);
  await using studio = await followStudio(
    startCli(folder.file("film"), ["studio", "scene.ts", "--port", "0", "--no-open"]),
  );
  const red = async () => {
    const { bytes } = await studio.call("frame", { file: "scene.ts", frame: 0, options: {} });
    return bytes[bytes.indexOf(10) + 1];
  };
  await studio.call("facts", { file: "scene.ts" });
  assertEquals(await red(), 200);
  Deno.writeTextFileSync(folder.file("film", "parts", "color.ts"), COLOR.replace("0.2s", "0.1s"));
  await until(async () => await red() === 100, 20);
});
