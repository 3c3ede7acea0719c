import { assertEquals } from "@std/assert";
import { join } from "@std/path";
import { folderWith, outcomeOf, ROOT, sceneFile, startCli, until } from "../helpers.ts";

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

test("a render under nohup outlives a hang-up", async () => {
  using folder = folderWith({ "a.ts": lasting(20) });
  const deno = [Deno.execPath(), "run", "--allow-all", "--config", join(ROOT, "deno.json"), join(ROOT, "cli.ts")];
  const args = [...deno, "render", "a.ts", "-o", "a.gif"];
  const child = new Deno.Command("nohup", { args, cwd: folder.path, stdout: "piped", stderr: "piped" }).spawn();
  await until(() => isWriting(folder));
  child.kill("SIGHUP");
  assertEquals([(await outcomeOf(child)).code, folder.list()], [0, ["a.gif", "a.ts"]]);
});
