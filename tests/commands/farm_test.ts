import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { render } from "shutterline";
import { QueueLink } from "../../lib/farm/queue_link.ts";
import { contentsOf, folderWith, freePort, runCli, sceneFile, until } from "../helpers.ts";
import { testNeeding } from "../programs.ts";
import { PASSWORD, startFarm } from "./farm_helpers.ts";

const test = testNeeding("redis-server");

const SPINNER = sceneFile(
  "duration: 1, children: [s.star({ x: 16, y: 16, radius, rotation: (t) => 200 * t })]",
  "const radius = 15;",
);

test("two workers, one killed in mid-chunk, give the bytes of a local render", async () => {
  // The doomed worker hangs in the second half of any chunk, between the frames that are checked beforehand.
  const hang =
    'const doomed = Deno.env.has("DOOMED");\nconst radius = (t) => { while (doomed && Math.floor(30 * t) % 10 === 7); return 15; };';
  using folder = folderWith({ "a.ts": SPINNER.replace("const radius = 15;", hang) });
  await using farm = await startFarm();
  Deno.mkdirSync(folder.file("farm"));
  const doomed = farm.addWorker(folder.path, { DOOMED: "1" });
  const submitted = runCli(folder.path, "farm", "submit", "a.ts", "--redis", farm.url, "-o", "farm/%02d.png");
  await until(() => folder.list("farm").includes("02.png"));
  const survivor = farm.addWorker(folder.path);
  doomed.kill("SIGKILL");
  const { code, stderr } = await submitted;
  assertMatch(stderr, /a worker was lost.*30\/30 frames/s);
  await render(folder.file("a.ts"), { output: folder.file("local", "%02d.png") });
  assertEquals([code, contentsOf(folder.file("farm"))], [0, contentsOf(folder.file("local"))]);

  survivor.kill("SIGINT");
  const { code: stopped, stderr: log } = await survivor.outcome;
  assertEquals([stopped, (log + stderr).includes(PASSWORD)], [130, false]);
});

testNeeding("redis-server", "ffmpeg")(
  "films and batches from the farm equal local ones, wherever the root is mounted",
  async () => {
    const card = SPINNER.replace("export default", "export const params = { radius };\nexport default ({ radius }) =>");
    using folder = folderWith({ "a.ts": card, "rows.csv": "name,radius\nsmall,5\nbad,x\nlarge,15\n" });
    await using farm = await startFarm();
    farm.addWorker(folder.path);
    const both = async (command, ...args) => {
      const at = (place) => args.map((arg) => arg.replace("@", place));
      const remote = await runCli(
        folder.path,
        "farm",
        "submit",
        "a.ts",
        "--redis",
        farm.url,
        "--root",
        ".",
        ...at("farm"),
      );
      assertEquals(remote.code, (await runCli(folder.path, command, "a.ts", ...at("local"))).code, remote.stderr);
      assertEquals(contentsOf(folder.file("farm")), contentsOf(folder.file("local")));
    };
    await both("render", "-o", "@/a.mp4", "--param", "radius=9", "--quality", "60");
    await both("batch", "--data", "rows.csv", "-o", "@/{name}.gif");
    assertEquals(folder.list("farm").slice(1), ["a.mp4", "large.gif", "small.gif"]);
  },
);

test("a worker refuses what is outside its root, another scene and another version", async () => {
  const importing = SPINNER.replace("const radius = 15;", 'import { radius } from "./size.ts";');
  using root = folderWith({ "a.ts": importing, "size.ts": "export const radius = 15;", "b.ts": SPINNER });
  using other = folderWith({ "a.ts": importing, "size.ts": "export const radius = 14;", "b.ts": `${SPINNER}//` });
  Deno.symlinkSync(other.path, root.file("door"));
  await using farm = await startFarm();
  farm.addWorker(root.path);
  const cases = [
    [other, "a.ts", root.file("a.png"), "outside its root"],
    [root, "a.ts", other.file("a.png"), "outside its root"],
    [root, "a.ts", "door/new/a.png", "outside its root"],
    [other, "a.ts", "a.png", "differs from the submitter's", "--root", "."],
    [other, "b.ts", "a.png", "differs from the submitter's", "--root", "."],
  ];
  await Promise.all(cases.map(async ([{ path }, scene, output, message, ...more]) => {
    const { code, stderr } = await runCli(path, "farm", "submit", scene, "--redis", farm.url, "-o", output, ...more);
    assertEquals([code, stderr.includes(message)], [1, true], stderr);
  }));
  assertEquals([root.list(), other.list()], [["a.ts", "b.ts", "door", "size.ts"], ["a.ts", "b.ts", "size.ts"]]);

  await using link = new QueueLink({ url: farm.url, queue: "shutterline", tasks: [{ version: "0.0.1" }] });
  for await (const event of link.event(() => {})) {
    if ("error" in event) return assertStringIncludes(event.error, "submitted with version 0.0.1");
    assert(!("result" in event));
  }
});

test("a Redis that is absent, silent or locked is an error that shows no password", async () => {
  using folder = folderWith({ "a.ts": SPINNER });
  using silent = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  await using farm = await startFarm();
  const cases = [
    [["--redis", `redis://me:${PASSWORD}@127.0.0.1:${freePort()}`], 1, "ECONNREFUSED"],
    [["--redis", `redis://:${PASSWORD}@127.0.0.1:${silent.addr.port}`], 1, "no answer"],
    [["--redis", farm.url.replace(PASSWORD, `${PASSWORD}2`)], 1, "WRONGPASS"],
    [["--redis", `redis://:${PASSWORD}/x@127.0.0.1`], 2, "percent-encode"],
    [[farm.url], 2, "unexpected"],
  ];
  await Promise.all(cases.map(async ([args, expected, message], i) => {
    const command = i % 2 ? ["work", "--root", "."] : ["submit", "a.ts"];
    const { code, stderr } = await runCli(folder.path, "farm", ...command, ...args);
    assertEquals([code, stderr.includes(message), stderr.includes(PASSWORD)], [expected, true, false], stderr);
  }));
});

testNeeding("redis-server", "ffmpeg")(
  "a farmed film has its own stretch of sound, and the project's imports",
  async () => {
    using folder = folderWith({
      "deno.json": '{ "imports": { "#tone": "./tone.ts" } }',
      "tone.ts": "export default (t: number) => t * Math.sin(2000 * t);",
      "a.ts": sceneFile(
        "children: [s.sound({ source: s.synthesize(tone, { duration: 1 }) })]",
        'import tone from "#tone";',
      ),
    });
    await using farm = await startFarm();
    farm.addWorker(folder.path);
    const { code, stderr } = await farm.submit(folder.path, ["a.ts", "--frames", "10-25", "-o", "farm/a.mov"]).outcome;
    await runCli(folder.path, "render", "a.ts", "--frames", "10-25", "-o", "local/a.mov");
    assertEquals([code, contentsOf(folder.file("farm"))], [0, contentsOf(folder.file("local"))], stderr);
  },
);
