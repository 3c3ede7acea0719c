import { assert, assertEquals, assertMatch } from "@std/assert";
import { render } from "shutterline";
import { isWholeMp4, isWholeWebm } from "../../lib/codecs/movies/whole_video.ts";
import { folderWith, outcomeOf, sceneFile, startCli } from "../helpers.ts";
import { ffmpeg, ffmpegStandIn, lacking, testNeeding } from "../programs.ts";

const test = testNeeding("ffmpeg");

const SCENE = sceneFile("duration: 0.4, children: [s.circle({ x: (t) => 60 * t, y: 16, radius: 9 })]");

test("a film is whole only with its last byte and its last frame", async () => {
  using folder = folderWith({ "a.ts": SCENE });
  for (const [name, isWhole] of [["a.mp4", isWholeMp4], ["a.mov", isWholeMp4], ["a.webm", isWholeWebm]]) {
    const path = folder.file(name);
    const length = { frameCount: 12, fps: 30 };
    await render(folder.file("a.ts"), { output: path, workers: 1, samples: 1 });
    assertEquals(
      [await isWhole(path, length), await isWhole(path, { ...length, frameCount: 13 })],
      [true, false],
      name,
    );
    for (let size = Deno.statSync(path).size - 1; size >= 0; size -= size < 64 ? 1 : 37) {
      Deno.truncateSync(path, size);
      assert(!await isWhole(path, length), `${name} cut to ${size} bytes`);
    }
  }
});

test("an ffmpeg that exits with 0 and no whole film does not replace the good one", async () => {
  const cases = [
    ["a.webm", 'head -c 600 "$film" > "$film.x"; mv "$film.x" "$film"', /cannot write a.webm: .*incomplete/],
    ["a.mov", 'rm "$film"', /cannot write a.mov: .*incomplete/],
    ["a.mp4", 'echo "Error writing trailer of $last: No space left on device" >&2', /a.mp4: the disk is full/],
  ];
  for (const [name, harm, message] of cases) {
    using folder = folderWith({ "a.ts": SCENE, [name]: "the good film" });
    const env = ffmpegStandIn(folder, `real "$@"; if [ -n "$film" ]; then ${harm}; fi`);
    const files = folder.list();
    const { code, stderr } = await outcomeOf(startCli(folder.path, ["render", "a.ts", "-o", name], env));
    assertMatch(stderr, message);
    assertEquals([code, folder.list(), Deno.readTextFileSync(folder.file(name))], [1, files, "the good film"]);
  }
});

test("a missing encoder, muxer or filter is named before anything is drawn", async () => {
  using folder = folderWith({ "a.ts": SCENE, "rows.csv": "name\none\n" });
  await ffmpeg("-f", "lavfi", "-i", "sine=duration=1", folder.file("a.wav"));
  const cases = [
    ["libx264", "encoder", "render", "-o", "new/a.mp4"],
    ["libopus", "encoder", "render", "-o", "new/a.webm", "--audio", "a.wav"],
    ["apad", "filter", "render", "-o", "new/a.mov", "--audio", "a.wav"],
    ["webm", "muxer", "batch", "--data", "rows.csv", "-o", "new/{name}.webm"],
  ];
  for (const [name, kind, command, ...args] of cases) {
    const env = ffmpegStandIn(folder, lacking(name));
    const { code, stderr } = await outcomeOf(startCli(folder.path, [command, "a.ts", ...args], env));
    assertMatch(stderr, new RegExp(`^error: writing .\\w+ needs the ${kind} no${name}, .*apt install ffmpeg.*\n$`));
    assertEquals([code, folder.list().includes("new")], [1, false]);
  }
});
