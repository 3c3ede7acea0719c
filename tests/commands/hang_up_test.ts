import { assertEquals } from "@std/assert";
import { join } from "@std/path";
import { encodeMessage } from "../../lib/support/pipes.ts";
import { folderWith, ROOT, sceneFile, startCli, until } from "../helpers.ts";

const test = (name, fn) => Deno.test({ name, ignore: Deno.build.os === "windows", fn });

const lasting = (duration) =>
  sceneFile(`duration: ${duration}, children: [s.circle({ radius: (t) => 9 + Math.sin(t) })]`);
const isWriting = (folder) => folder.list().some((name) => name.endsWith(".tmp") && name.startsWith(".a.gif"));

test("a hang-up is like Ctrl-C, even when nothing more can be printed", async () => {
  using folder = folderWith({ "a.ts": lasting(9999) });
  const child = startCli(folder.path, ["render", "a.ts", "-o", "a.gif"]);
  await Promise.all([child.stdout.cancel(), child.stderr.cancel()]);
  await until(() => isWriting(folder));
  child.kill("SIGHUP");
  assertEquals([(await child.status).code, folder.list()], [130, ["a.ts"]]);
});

test("a hang-up ends the studio's render with it, and leaves no temporary file", async () => {
  using folder = folderWith({ "a.ts": lasting(9999) });
  const script = join(ROOT, "workers", "studio_process.ts");
  const args = ["run", "--allow-all", "--no-lock", "--config", join(ROOT, "deno.json"), script];
  const child = new Deno.Command(Deno.execPath(), { args, stdin: "piped", stdout: "null" }).spawn();
  const server = child.stdin.getWriter();
  const render = { file: folder.file("a.ts"), params: {}, options: { output: folder.file("a.gif") } };
  await server.write(encodeMessage({ id: 1, render }));
  await until(() => isWriting(folder));
  child.kill("SIGHUP");
  await server.close();
  assertEquals([(await child.status).code, folder.list()], [0, ["a.ts"]]);
});
