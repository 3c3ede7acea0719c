import { assertEquals, assertRejects } from "@std/assert";
import { GifWriter } from "omggif";
import { assertAlike, pixelAt } from "../helpers.ts";
import { bySkia, bytesOf, fixture, load, madeFiles, premultiplied, QUARTER_TURN, webpOf } from "./image_helpers.ts";

const alphasOf = (image) => ({ ...image, data: image.data.filter((_, i) => i % 4 === 3) });

/** Skia keeps colours premultiplied, which rounds those of translucent pixels. */
async function assertAsBySkia(bytes) {
  const ours = await load(bytes);
  const theirs = await bySkia(bytes);
  assertAlike(alphasOf(ours), alphasOf(theirs));
  const isTranslucent = alphasOf(ours).data.some((alpha) => alpha % 255 > 0);
  assertAlike(premultiplied(ours), premultiplied(theirs), isTranslucent ? 1 : 0);
}

/** The content of a simple file's one chunk. */
const pictureIn = (name) => fixture(`made/${name}.webp`).subarray(20);

Deno.test("every kind of WebP and GIF reads as Skia reads it, and an animation gives its first frame", async (t) => {
  const files = [...madeFiles(".webp"), ...madeFiles(".gif")];
  files.push(["partitions", webpOf(["VP8 ", fixture("made/partitions.vp8")])]);
  for (const [name, bytes] of files) await t.step(name, () => assertAsBySkia(bytes));
});

Deno.test("each filter of a WebP's transparency is undone as libwebp undoes it", async () => {
  const values = Array.from({ length: 75 * 51 }, (_, i) => i * i % 251);
  const extension = [0x10, 0, 0, 0, 74, 0, 0, 50, 0, 0];
  for (const filter of [0, 1, 2, 3]) {
    await assertAsBySkia(webpOf(["VP8X", extension], ["ALPH", [filter << 2, ...values]], ["VP8 ", pictureIn("lossy")]));
  }
});

Deno.test("a WebP is turned as its EXIF orientation says", async () => {
  const stored = await load(fixture("made/lossless.webp"));
  for (const label of ["", "Exif\0\0"]) {
    const turned = await load(webpOf(["VP8L", pictureIn("lossless")], ["EXIF", bytesOf(label, QUARTER_TURN)]));
    assertEquals([turned.width, pixelAt(turned, 50, 7)], [51, pixelAt(stored, 7, 0)]);
  }
});

Deno.test("a GIF's frame may have its own palette and overhang the canvas, and nothing after it matters", async () => {
  const bytes = new Uint8Array(200);
  const writer = new GifWriter(bytes, 3, 1, { palette: [0xffffff, 0xffffff] });
  const end = writer.addFrame(1, 0, 2, 1, [1, 0], { palette: [0x102030, 0x405060], transparent: 1 });
  const narrowed = bytes.subarray(0, end).with(6, 1);
  assertEquals([...(await load(narrowed)).data], [0, 0, 0, 0, 0, 0, 0, 0, 0x10, 0x20, 0x30, 255]);
});

Deno.test("a WebP or GIF that lacks some of its pixels is refused", async () => {
  for (const name of ["lossy.webp", "lossless.webp", "interlaced.gif"]) {
    await assertRejects(() => load(fixture(`made/${name}`).subarray(0, 400)), Error, "is cut short at byte 400");
  }
  for (
    const chunk of [["VP8 ", pictureIn("lossy").subarray(0, -99)], ["VP8L", pictureIn("lossless").subarray(0, -99)]]
  ) {
    await assertRejects(() => load(webpOf(chunk)), Error, "the WebP is damaged: its pixels end too soon");
  }
  const gif = fixture("made/short-interlaced.gif");
  const heightAt = gif.indexOf(0x2c, 19) + 7;
  await assertRejects(() => load(gif.with(heightAt, 4)), Error, "the GIF is damaged: its pixels end after 27 of 36");
});
