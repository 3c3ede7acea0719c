import { assert, assertEquals, assertMatch, assertRejects } from "@std/assert";
import { join } from "@std/path";
import { assertAlike, folderWith, outcomeOf, ROOT } from "../helpers.ts";
import { ffmpeg, testNeeding } from "../programs.ts";
import {
  bySkia,
  bytesOf,
  fixture,
  jpegSegment,
  jpegWith,
  load,
  loadWarned,
  madeFiles,
  QUARTER_TURN,
} from "./image_helpers.ts";

const JFIF = jpegSegment(0xe0, "JFIF\0", [1, 1, 0, 0, 1, 0, 1, 0, 0]);
const END = [0xff, 0xd9];

/** Where each marker of these kinds starts. The fixtures have no such bytes inside their segments. */
const markersOf = (jpeg, ...kinds) =>
  [...jpeg.keys()].filter((at) => jpeg[at] === 0xff && kinds.includes(jpeg[at + 1]));

function without(jpeg, marker) {
  const [at] = markersOf(jpeg, marker);
  return bytesOf(jpeg.subarray(0, at), jpeg.subarray(at + 2 + jpeg[at + 3]));
}

function withIds(jpeg, ids) {
  const named = jpeg.slice();
  const [frame, scan] = markersOf(jpeg, 0xc0, 0xda);
  ids.forEach((id, i) => named[frame + 10 + 3 * i] = named[scan + 5 + 2 * i] = id);
  return named;
}

Deno.test("every kind of JPEG reads as libjpeg-turbo reads it", async (t) => {
  // It rounds chroma that is halved in only one direction otherwise, by a level.
  for (const [name, bytes] of madeFiles(".jpg")) {
    await t.step(name, async () => assertAlike(await load(bytes), await bySkia(bytes), /^4(22|40)/.test(name) ? 2 : 0));
  }
});

Deno.test("a JPEG that is stored as RGB is told by Adobe's marker, or by its components' names", async () => {
  const named = withIds(fixture("jpeg-rgb.jpg"), bytesOf("RGB"));
  const expected = await load(fixture("jpeg-rgb.ref.png"));
  for (const bytes of [named, withIds(named, [1, 2, 3]), without(named, 0xee), jpegWith(named, JFIF)]) {
    assertAlike(await load(bytes), expected);
  }
  const plain = fixture("made/420.jpg");
  for (const bytes of [without(plain, 0xe0), withIds(plain, [0, 0, 0])]) {
    assertAlike(await load(bytes), await load(plain));
  }
});

Deno.test("inks are read with or without Adobe's marker", async () => {
  const cmyk = jpegWith(without(fixture("made/ycck.jpg"), 0xee), jpegSegment(0xee, "Adobe", [0, 100, 0, 0, 0, 0, 0]));
  for (const bytes of [cmyk, without(cmyk, 0xee)]) assertAlike(await load(bytes), await bySkia(cmyk));
});

Deno.test("padding, fill bytes, trailing data and a missing end marker change nothing", async () => {
  for (const [, jpeg] of madeFiles(".jpg")) {
    const starts = [0, ...markersOf(jpeg, 0xc0, 0xc2, 0xc4, 0xd0, 0xd3, 0xd9, 0xda, 0xdb)];
    const padded = (padding) =>
      bytesOf(...starts.flatMap((at, i) => [i ? padding : [], jpeg.slice(at, starts[i + 1])]));
    const forms = [
      jpeg.subarray(0, -2),
      jpeg.subarray(0, -1),
      bytesOf(jpeg.subarray(0, -2), new Uint8Array(99)),
      bytesOf(jpeg, "a phone's video", fixture("jpeg-rgb.jpg")),
      padded([0, 0, 0, 0]),
      padded([0xff, 0xff, 0xff]),
    ];
    const expected = await load(jpeg);
    for (const form of forms) assertAlike(await load(form), expected);
  }
});

Deno.test("other bytes between segments give a warning", async () => {
  const jpeg = fixture("made/420.jpg");
  assertEquals(await loadWarned(jpegWith(jpeg, "stray")), [
    await load(jpeg),
    ["picture.png: skipped 5 stray bytes at byte 2; the JPEG may be damaged"],
  ]);
});

Deno.test("a JPEG that lacks any of its picture is refused or warned of", async () => {
  for (const [, jpeg] of madeFiles(".jpg")) {
    const cuts = [...markersOf(jpeg, 0xda, 0xd1), 30, jpeg.length >> 1, jpeg.length - 4];
    for (const cut of cuts) await assertRejects(() => load(jpeg.subarray(0, cut)), Error, `cut short at byte ${cut}`);
    await assertRejects(() => load(bytesOf(jpeg.subarray(0, -9), END)), Error, "the JPEG is damaged at byte");
  }
  const endedBeforeLastScan = (jpeg) => bytesOf(jpeg.subarray(0, markersOf(jpeg, 0xda).at(-1)), END);
  await assertRejects(() => load(endedBeforeLastScan(fixture("made/three-scans.jpg"))), Error, "cut short");
  const [, [warning]] = await loadWarned(endedBeforeLastScan(fixture("made/444-progressive.jpg")));
  assertMatch(warning, /ends before its finest detail/);

  const restarts = fixture("made/422-restarts.jpg");
  const [first, second] = markersOf(restarts, 0xd0, 0xd1);
  await assertRejects(() => load(bytesOf(restarts.subarray(0, first), restarts.subarray(second))), Error, "damaged");
});

testNeeding("ffmpeg")("a 50-megapixel photograph is read in under 800 MB", async () => {
  using folder = folderWith({
    "read.ts": `import { loadImage } from "shutterline";
      const { width } = await loadImage(Deno.args[0]);
      console.log(width, (await import("node:process")).default.resourceUsage().maxRSS);`,
  });
  const path = folder.file("large.jpg");
  await ffmpeg("-f", "lavfi", "-i", "testsrc2=8660x5774", "-frames:v", "1", "-pix_fmt", "yuvj444p", path);
  const jpeg = Deno.readFileSync(path);
  const start = jpegWith(jpeg.subarray(0, 2), jpegSegment(0xe1, "Exif\0\0", QUARTER_TURN));
  Deno.writeFileSync(path, start);
  Deno.writeFileSync(path, jpeg.subarray(2), { append: true });
  const args = ["run", "--allow-all", "--config", join(ROOT, "deno.json"), folder.file("read.ts"), path];
  const options = { args, env: { NO_COLOR: "1" }, stdout: "piped", stderr: "piped" };
  const { stdout, stderr } = await outcomeOf(new Deno.Command(Deno.execPath(), options).spawn());
  const [width, kilobytes] = stdout.split(" ").map(Number);
  assertEquals(width, 5774, stderr);
  assert(kilobytes > 195_000 && kilobytes < 780_000, `the peak was ${kilobytes} KiB`);
});
