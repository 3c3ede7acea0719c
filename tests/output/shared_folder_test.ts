import { assertEquals, assertMatch, assertRejects } from "@std/assert";
import { circle, render, scene } from "shutterline";
import { OutputFolder } from "../../lib/output/folder.ts";
import { ResumeRecord } from "../../lib/output/resume_record.ts";
import { replaceWhole, temporaryName } from "../../lib/support/files.ts";
import { folderWith, runCli, sceneFile } from "../helpers.ts";

const dot = ({ radius = 3, ...props } = {}) =>
  scene({ width: 8, height: 8, fps: 10, duration: 1, children: [circle({ x: (t) => 8 * t, y: 4, radius })], ...props });

async function warningsOf(source, output, options) {
  const warnings = [];
  await render(source, { output, workers: 1, samples: 1, onWarning: (text) => warnings.push(text), ...options });
  return warnings;
}

async function tidy(folder, ...names) {
  const output = new OutputFolder(folder.path);
  output.finish(names.map((name) => folder.file(name)));
  await output.tidy(true);
}

const listed = (folder, name = "frames.list") => Deno.readTextFileSync(folder.file(name)).match(/\d+/g).map(Number);
const upTo = (count) => Array.from({ length: count }, (_, i) => i);

Deno.test("a temporary file is removed only once its writer has gone", async () => {
  for (const name of ["a.gif", "frames.list", ".shutterline-resume.jsonl", `${"long".repeat(14)}lon😀.gif`]) {
    using folder = folderWith();
    await replaceWhole(folder.file(name), async (temporary) => {
      Deno.writeTextFileSync(temporary, "in progress");
      await tidy(folder, name);
    });
    const held = Deno.createSync(temporaryName(folder.file(name)));
    held.lockSync(true);
    await tidy(folder, name);
    assertEquals(folder.list().length, 2, name);
    held.close();
    await tidy(folder, name);
    assertEquals(folder.list(), [name]);
  }
});

Deno.test("no entry is lost from a record that another render keeps tidying", async () => {
  using folder = folderWith();
  const [writer, tidier] = [new ResumeRecord(folder.path), new ResumeRecord(folder.path)];
  let isWriting = true;
  const tidying = (async () => {
    while (isWriting) await tidier.tidy().then(() => new Promise((resolve) => setTimeout(resolve, 1)));
  })();
  for (const frame of upTo(100)) {
    await Deno.writeTextFile(folder.file(`${frame}.png`), "");
    await writer.add(folder.file(`${frame}.png`), "fingerprint", "digest");
  }
  isWriting = false;
  await tidying;
  assertEquals(Deno.readTextFileSync(writer.path).match(/"file"/g).length, 100);
});

Deno.test("sequences that finish together in one folder can all be resumed", async () => {
  using folder = folderWith();
  const all = (resume) =>
    Promise.all(
      [..."abcdef"].map((name) =>
        render(dot(), { output: folder.file(`${name}%d.png`), workers: 1, samples: 1, resume })
      ),
    );
  await all(false);
  assertEquals((await all(true)).map(({ skipped }) => skipped), Array(6).fill(10));
});

Deno.test("a film or a still whose name has become a folder is kept, and stays", async () => {
  for (const name of ["a.gif", "a.png"]) {
    using folder = folderWith();
    const output = folder.file(name);
    const radius = () => {
      Deno.mkdirSync(output, { recursive: true });
      return 3;
    };
    const { message } = await assertRejects(() => warningsOf(dot({ radius }), output));
    const [, kept] = message.match(/: it is a folder; the finished file is kept as (.*a\.kept-\w+\.(gif|png))$/);
    Deno.removeSync(output);
    await warningsOf(dot(), output, { resume: true });
    assertEquals(Deno.readFileSync(kept), Deno.readFileSync(output));
  }
});

Deno.test("frames past the end of a shorter render are named, and left out of the list", async () => {
  using folder = folderWith({ "x07.png": "", "7.png": "", "007.png": "", "07.ppm": "" });
  const output = folder.file("%02d.png");
  assertEquals(await warningsOf(dot(), output), []);
  const [warning, ...more] = await warningsOf(dot({ duration: 0.4 }), output);
  assertMatch(warning, /has 6 stale frames .*: 04.png, 05.png, 06.png, 07.png, 08.png, 09.png; delete/);
  assertEquals([more, listed(folder), folder.list().includes("09.png")], [[], upTo(4), true]);

  await warningsOf(dot({ duration: 3 }), output);
  Deno.removeSync(folder.file("20.png"));
  assertMatch((await warningsOf(dot(), output))[0], /19 stale .*: 10.png to 19.png, 21.png to 29.png;/);
});

Deno.test("redoing some frames keeps the list whole, and warns only if the others no longer match", async () => {
  for (const duration of [1, undefined]) {
    using folder = folderWith();
    const output = folder.file("50%% (a)+%d.png");
    await warningsOf(dot({ duration }), output, { frames: [0, 9] });
    for (const options of [{ frames: [3, 5] }, { frames: [0, 2], chunk: "1/2" }, { time: 0.4 }]) {
      const warnings = await warningsOf(dot({ duration }), output, options);
      assertEquals([warnings, listed(folder).filter((number) => number !== 50)], [[], upTo(10)]);
    }
    const [warning] = await warningsOf(dot({ duration, radius: 2 }), output, { frames: [0, 3] });
    assertMatch(warning, /6 stale frames .*\+4.png, .*\+9.png; .*--resume/);
  }
});

Deno.test("each row of a batch has its own stale frames", async () => {
  const source = sceneFile("fps: 10, duration").replace(
    "export default",
    "export const params = { duration: 1 };\n$& ({ duration }) =>",
  );
  using folder = folderWith({ "a.ts": source });
  const run = (rows) => {
    Deno.writeTextFileSync(folder.file("rows.csv"), `name,duration\n${rows}`);
    return runCli(folder.path, "batch", "a.ts", "--data", "rows.csv", "-o", "{name}_%d.png", "--quiet");
  };
  await run("a,0.3\nb,0.3\n");
  assertMatch((await run("a,0.3\nb,0.2\n")).stderr, /^warning: .* 1 stale frame .*: b_2.png;.*\n$/);
  assertEquals([listed(folder, "a.list"), listed(folder, "b.list")], [upTo(3), upTo(2)]);
});

Deno.test("a long check for --resume reports how far it has got, and can be aborted", async () => {
  for (const name of ["%d.png", "a.gif"]) {
    using folder = folderWith();
    const output = folder.file(name);
    await warningsOf(dot({ duration: 9 }), output, { resume: true });
    const stop = new AbortController();
    const seen = [];
    const onProgress = (progress) => {
      seen.push(progress);
      stop.abort(new Error("enough"));
    };
    const nap = new Int32Array(new SharedArrayBuffer(4));
    const radius = () => {
      if (seen.length === 0) Atomics.wait(nap, 0, 0, 20);
      return 3;
    };
    const options = { resume: true, onProgress, signal: stop.signal };
    await assertRejects(() => warningsOf(dot({ duration: 9, radius }), output, options), Error, "enough");
    assertEquals([seen[0].done, seen[0].total, seen[0].checked < 90], [0, 90, true]);
  }
});
