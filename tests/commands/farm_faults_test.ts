import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { render } from "shutterline";
import { contentsOf, folderWith, until } from "../helpers.ts";
import { ffmpegStandIn, lacking, testNeeding } from "../programs.ts";
import { startFarm } from "./farm_helpers.ts";

const test = testNeeding("redis-server");

/**
 * Ten frames a second. With GATE set, it stops at frame `stop` until that file exists, and makes GATE.reached.
 * By default that is a frame which is drawn, but not compared beforehand.
 */
const GATED = `import { existsSync } from "node:fs";
import * as s from "shutterline";
const gate = Deno.env.get("GATE");
function wait() {
  Deno.writeTextFileSync(gate + ".reached", "");
  const nap = new Int32Array(new SharedArrayBuffer(4));
  while (!existsSync(gate)) Atomics.wait(nap, 0, 0, 20);
}
export const params = { size: 5, duration: 1, stop: 3 };
export default ({ size, duration, stop }) => {
  const radius = (t) => {
    if (gate && Math.floor(10 * t) === stop) wait();
    return size + t % 1;
  };
  return s.scene({ width: 32, height: 32, fps: 10, duration, children: [s.circle({ x: 16, y: 16, radius })] });
};
`;

function gateIn(folder) {
  return {
    env: { GATE: folder.file("gate") },
    reached: () => until(() => folder.list().includes("gate.reached")),
    open: () => Deno.writeTextFileSync(folder.file("gate"), ""),
  };
}

for (const successor of ["submission", "local render"]) {
  test(`the job of a killed submission never writes over a later ${successor}`, async () => {
    using folder = folderWith({ "a.ts": GATED });
    await using farm = await startFarm();
    const gate = gateIn(folder);
    const slow = farm.addWorker(folder.path, gate.env);
    const first = farm.submit(folder.path, ["a.ts", "-o", "farm/%d.png"]);
    await gate.reached();
    first.kill("SIGKILL");
    await first.outcome;
    // Suspended, it cannot notice that it has been superseded before it next writes.
    slow.kill("SIGSTOP");
    const local = (name) => render(folder.file("a.ts"), { output: folder.file(name, "%d.png"), params: { size: 9 } });
    if (successor === "submission") {
      farm.addWorker(folder.path);
      const { code, stderr } = await farm.submit(folder.path, ["a.ts", "-o", "farm/%d.png", "--param", "size=9"])
        .outcome;
      assertEquals(code, 0, stderr);
    } else await local("farm");
    gate.open();
    slow.kill("SIGCONT");
    await until(() => /Dropped|Rendered/.test(slow.said));
    await local("local");
    assertEquals(contentsOf(folder.file("farm")), contentsOf(folder.file("local")));
  });
}

test("a submission supersedes a running one only where their frames overlap", async () => {
  using folder = folderWith({ "a.ts": GATED });
  await using farm = await startFarm();
  const submit = async (frames, jobs) => {
    const submission = farm.submit(folder.path, ["a.ts", "-o", "out/%d.png", "--frames", frames]);
    await until(async () => await farm.waiting() === jobs);
    return submission;
  };
  const submissions = [await submit("0-4", 1), await submit("5-7", 2), await submit("5-9", 3)];
  farm.addWorker(folder.path);
  const outcomes = await Promise.all(submissions.map(({ outcome }) => outcome));
  assertEquals(outcomes.map(({ code }) => code), [0, 1, 0]);
  assertStringIncludes(outcomes[1].stderr, "error: the submission of out/%d.png was stopped, or superseded");

  const shorter = await farm.submit(folder.path, ["a.ts", "-o", "out/%d.png", "--param", "duration=0.8"]).outcome;
  assertMatch(shorter.stderr, /out has 2 stale frames .*: 8.png, 9.png/);
  await farm.submit(folder.path, ["a.ts", "-o", "out/%d.png", "--param", "duration=0.8", "--frames", "3-5"]).outcome;
  assertEquals(Deno.readTextFileSync(folder.file("out", "frames.list")).match(/\d/g).join(""), "01234567");
});

test("a worker with the wrong root hands jobs back for as long as a good one is busy", async () => {
  using folder = folderWith({ "a.ts": GATED });
  using elsewhere = folderWith();
  await using farm = await startFarm();
  const gate = gateIn(folder);
  farm.addWorker(folder.path, gate.env);
  const submission = farm.submit(folder.path, ["a.ts", "-o", "out/%d.png", "--param", "duration=3"]);
  await gate.reached();
  const wrong = farm.addWorker(elsewhere.path);
  await until(() => submission.said.includes("outside its root"));
  // With its rests, this outlasts the wait for more workers.
  await until(async () => await farm.handedBack() >= 22);
  gate.open();
  const { code, stderr } = await submission.outcome;
  assertEquals([code, folder.list("out").length], [0, 32], stderr);
  assertEquals(wrong.said.match(/^Handed back: .*a.ts is outside its root/gm).length, 1);
});

testNeeding("redis-server", "ffmpeg")("a row that no worker can do fails with the reason of each", async () => {
  using folder = folderWith({ "a.ts": GATED, "rows.csv": "name,type\none,mp4\ntwo,gif\n" });
  using elsewhere = folderWith();
  await using farm = await startFarm();
  const workers = [
    farm.addWorker(folder.path, ffmpegStandIn(elsewhere, lacking("libx264"))),
    farm.addWorker(elsewhere.path),
  ];
  await until(() => workers.every(({ said }) => said.includes("Waiting")));
  const { code, stderr } = await farm.submit(folder.path, ["a.ts", "--data", "rows.csv", "-o", "out/{name}.{type}"])
    .outcome;
  const failure = stderr.slice(stderr.indexOf("error: rows.csv, line 2: no worker can do it"));
  for (const reason of ["needs the encoder", "outside its root"]) assertStringIncludes(failure, reason);
  assertEquals([code, folder.list("out")], [1, [".shutterline-resume.jsonl", "two.gif"]]);
});

test("jobs are queued, and progress shown, before the last fingerprint; a hang-up withdraws them", async () => {
  using folder = folderWith({ "a.ts": GATED });
  await using farm = await startFarm();
  // The submitter stops at the first frame of the fourth chunk.
  const args = ["a.ts", "-o", "out/%d.png", "--param", "duration=7200", "--param", "stop=30"];
  const submission = farm.submit(folder.path, args, gateIn(folder).env);
  await until(async () => await farm.waiting() === 3);
  assert(submission.said.startsWith("0/72000 frames\n"), submission.said);
  submission.kill("SIGHUP");
  assertEquals([(await submission.outcome).code, await farm.waiting()], [130, 0]);
  assertEquals(folder.list(), ["a.ts", "gate.reached"]);
});

testNeeding("redis-server", "ffmpeg")("a film that is cut short leaves the old one, and its frames", async () => {
  using folder = folderWith({ "a.ts": GATED, "a.mp4": "the good film" });
  using tools = folderWith();
  await using farm = await startFarm();
  farm.addWorker(folder.path);
  const env = ffmpegStandIn(tools, 'real "$@"; [ -z "$film" ] || echo half > "$film"');
  const { code, stderr } = await farm.submit(folder.path, ["a.ts", "-o", "a.mp4"], env).outcome;
  assertMatch(stderr, /cannot write a.mp4: .*incomplete.*\n.*frames are kept in .a.mp4.frames/);
  assertEquals([code, Deno.readTextFileSync(folder.file("a.mp4"))], [1, "the good film"]);
  assertStringIncludes((await farm.submit(folder.path, ["a.ts", "-o", "a.mp4", "--resume"]).outcome).stderr, "kept 10");
  assertEquals(folder.list(), ["a.mp4", "a.ts"]);
});
