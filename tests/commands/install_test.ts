import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { copySync } from "@std/fs";
import { join, toFileUrl } from "@std/path";
import { render } from "shutterline";
import { folderWith, freePort, outcomeOf, ROOT, runCli, runTask, sceneFile } from "../helpers.ts";
import { testNeeding } from "../programs.ts";
import { followStudio } from "../studio/helpers.ts";

const MISTYPED = 'import { circle } from "shutterline";\ncircle({ radius: "large" });\n';
const POSTER = ["--time", "1.5", "--scale", "0.25", "--workers", "2"];

function start(cwd, program, ...args) {
  const { INIT_CWD: _, ...env } = Deno.env.toObject();
  const piped = { stdout: "piped", stderr: "piped" };
  const command = program === "deno" ? Deno.execPath() : program;
  return new Deno.Command(command, { args, cwd, clearEnv: true, env: { ...env, NO_COLOR: "1" }, ...piped }).spawn();
}

const run = (...line) => outcomeOf(start(...line));

/** The page's code is there, and the process that draws finds the scene's imports. */
async function assertStudioWorks(cwd, ...line) {
  await using studio = await followStudio(start(cwd, ...line, "--port", "0", "--no-open"));
  const script = await (await fetch(`${studio.url}code/lib/studio/page/viewport.js`)).text();
  assertStringIncludes(script, 'from "/code/lib/studio/page/state.js"');
  const { bytes, text } = await studio.call("frame", { file: "scene.ts", frame: 0, options: { scale: 0.1 } });
  assertEquals(bytes.length - bytes.indexOf(10) - 1, 4 * 96 * 54, text);
}

async function succeed(...line) {
  const { code, stderr } = await run(...line);
  assertEquals(code, 0, stderr);
}

/** The starter has text, so this needs the default font as well as the workers and the types. */
async function assertProjectWorks(project) {
  await succeed(project, "deno", "check", "scene.ts");
  Deno.writeTextFileSync(join(project, "mistyped.ts"), MISTYPED);
  assertStringIncludes(
    (await run(project, "deno", "check", "mistyped.ts")).stderr,
    "not assignable to type 'Animated<number>'",
  );
  await succeed(project, "deno", "task", "render", ...POSTER, "-o", "poster.png");

  using here = folderWith({ "scene.ts": Deno.readTextFileSync(join(project, "scene.ts")) });
  await render(here.file("scene.ts"), { time: 1.5, scale: 0.25, output: here.file("poster.png") });
  assertEquals(Deno.readFileSync(join(project, "poster.png")), Deno.readFileSync(here.file("poster.png")));
}

/** Commits the working copy in `folder`'s "origin", so that changes in hand are tested too. */
async function commitCopy(folder) {
  Deno.mkdirSync(folder.file("origin"));
  const names = "deno.json deno.lock package.json .gitignore README.md LICENSE mod.ts cli.ts lib workers scenes";
  for (const name of names.split(" ")) copySync(join(ROOT, name), folder.file("origin", name));
  const author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], [...author, "commit", "-m", "Copy"]]) {
    await succeed(folder.file("origin"), "git", ...args);
  }
}

testNeeding("git")("a clone installs a command that works from an empty folder", async () => {
  using folder = folderWith();
  await commitCopy(folder);
  await succeed(folder.path, "git", "clone", toFileUrl(folder.file("origin")).href, "clone");
  await succeed(folder.file("clone"), "deno", "task", "install", "--root", folder.file("tools"));

  using empty = folderWith();
  const shutterline = folder.file("tools", "bin", "shutterline");
  await succeed(empty.path, shutterline, "init", "film");
  await succeed(empty.path, shutterline, "render", "film/scene.ts", ...POSTER, "-o", "poster.png");
  await assertProjectWorks(empty.file("film"));
  await assertStudioWorks(empty.file("film"), shutterline, "studio", "scene.ts");
  Deno.copyFileSync(empty.file("film", "scene.ts"), empty.file("scene.ts"));
  await assertStudioWorks(empty.path, shutterline, "studio", "scene.ts");

  // A package that the clone does not name must not reach its lock file, however the render is started.
  const needy = empty.file("needy.ts");
  Deno.writeTextFileSync(needy, sceneFile("", 'import "npm:ms@2.1.3";'));
  await succeed(folder.file("clone"), "deno", "task", "render", needy);
  await succeed(folder.file("clone"), "deno", "run", "--allow-all", "cli.ts", "render", needy);
  assertEquals((await run(folder.file("clone"), "git", "status", "--porcelain")).stdout, "");
});

testNeeding("npm")("the package can be installed, imported with types, and run", async () => {
  using folder = folderWith({ "package.json": "{}" });
  assertEquals((await runTask(folder.path, "pack", "it.tgz")).stdout, "it.tgz\n");
  await succeed(folder.path, "npm", "install", "--no-audit", "--no-fund", "./it.tgz");
  await succeed(folder.path, "deno", "run", "--allow-all", "npm:shutterline/cli", "init");
  await assertProjectWorks(folder.path);
  await assertStudioWorks(folder.path, "deno", "run", "--allow-all", "npm:shutterline/cli", "studio", "scene.ts");
  Deno.writeTextFileSync(
    folder.file("main.ts"),
    'import { render } from "shutterline";\nimport make from "./scene.ts";\n' +
      'await render(make({ title: "A", color: "red" }), { output: "a.gif", scale: 0.1, workers: 2 });',
  );
  await succeed(folder.path, "deno", "run", "--check", "--allow-read", "--allow-write", "main.ts");
  await succeed(folder.path, "deno", "task", "shutterline", "render", "--frames", "50", "--scale", "0.1");
  // Nothing listens there, so this shows that the queue process starts, and no more.
  const { stderr } = await run(
    folder.path,
    "deno",
    ...`task shutterline farm work --root . --redis redis://127.0.0.1:${freePort()}`.split(" "),
  );
  assertStringIncludes(stderr, "ECONNREFUSED");
});

testNeeding("npm")("npm can install it from git", async () => {
  using folder = folderWith();
  await commitCopy(folder);
  using project = folderWith({ "package.json": "{}" });
  await succeed(project.path, "npm", "install", "--no-audit", "--no-fund", `git+${toFileUrl(folder.file("origin"))}`);
  await succeed(project.path, "deno", "run", "--allow-all", "npm:shutterline/cli", "init");
  await assertProjectWorks(project.path);
});

Deno.test("package.json has the version and the packages of deno.json", () => {
  const [deno, npm] = ["deno.json", "package.json"].map((name) => JSON.parse(Deno.readTextFileSync(join(ROOT, name))));
  const packages = Object.values(deno.imports).flatMap((target) => /^npm:\/?(.+@[\d.]+)/.exec(target)?.[1] ?? []);
  assertEquals(new Set(Object.entries(npm.dependencies).map((entry) => entry.join("@"))), new Set(packages));
  assertEquals(npm.version, deno.version);
});

Deno.test("imported over HTTP, every command works", async () => {
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const { pathname } = new URL(request.url);
    const headers = { "content-type": pathname.endsWith(".ts") ? "application/typescript" : "application/json" };
    return Deno.readFile(join(ROOT, pathname)).then(
      (bytes) => new Response(bytes, { headers }),
      () => new Response(null, { status: 404 }),
    );
  });
  const root = `http://127.0.0.1:${server.addr.port}/`;
  const shutterline = ["deno", "run", "--reload=" + root, "-A", `--import-map=${root}deno.json`, `${root}cli.ts`];
  using folder = folderWith();
  await succeed(folder.path, ...shutterline, "init", "film");
  shutterline.splice(2, 1);
  await succeed(folder.path, ...shutterline, "render", ...POSTER, "-o", "showcase.png");
  assertStringIncludes((await run(folder.path, ...shutterline, "info")).stdout, "duration");
  await succeed(folder.file("film"), "deno", "task", "render", ...POSTER, "-o", "poster.png");
  await assertStudioWorks(
    folder.file("film"),
    "deno",
    "run",
    "-Ac",
    "deno.json",
    `${root}cli.ts`,
    "studio",
    "scene.ts",
  );
  Deno.copyFileSync(folder.file("film", "scene.ts"), folder.file("scene.ts"));
  await assertStudioWorks(folder.path, ...shutterline, "studio", "scene.ts");
  const work = ["farm", "work", "--root", ".", "--redis", `redis://127.0.0.1:${freePort()}`];
  assertStringIncludes((await run(folder.path, ...shutterline, ...work)).stderr, "ECONNREFUSED");
});

Deno.test("init starts a film of two parts that overlap", async () => {
  using folder = folderWith();
  await runCli(folder.path, "init");
  const { stdout } = await runCli(folder.path, "info", "scene.ts");
  assertStringIncludes(stdout.replace(/\s+/g, " "), "parts 1 0-2.033 s opening 2 1.533-3.033 s ending");
});

Deno.test("init overwrites nothing", async () => {
  using folder = folderWith({ "deno.json": "{}" });
  assertStringIncludes((await runCli(folder.path, "init")).stderr, '"links"');
  Deno.writeTextFileSync(folder.file("scene.ts"), "mine");
  assertEquals((await runCli(folder.path, "init")).code, 1);
  assertEquals(folder.list().map((name) => Deno.readTextFileSync(folder.file(name))), ["{}", "mine"]);
});

Deno.test("a plain render downloads no package of the farm, the tests, formulas or code", () => {
  assert(
    !/bullmq|ioredis|playwright|napi-rs|fast-check|mathjax|highlight|jetbrains/.test(
      Deno.readTextFileSync(join(ROOT, "deno.lock")),
    ),
  );
});
