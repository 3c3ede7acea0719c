import { assertEquals, assertMatch, assertRejects } from "@std/assert";
import { deflateSync } from "node:zlib";
import { loadImage } from "shutterline";
import { headerChunk, joinChunks } from "../../lib/codecs/images/png_chunks.ts";
import { assertAlike, assertWithin, pixelAt } from "../helpers.ts";
import { createCanvas } from "../packages/skia.ts";
import { bySkia, bytesOf, load, premultiplied } from "./image_helpers.ts";

/** An 11 × 9 PNG whose rows are arbitrary bytes. */
function noisePng(colorType, depth, interlaced, extra = []) {
  const bits = depth * [1, 0, 3, 1, 2, 0, 4][colorType];
  const header = headerChunk(11, 9, depth, colorType);
  const passes = interlaced ? [[2, 2], [1, 2], [3, 1], [3, 3], [6, 2], [5, 5], [11, 4]] : [[11, 9]];
  let seed = 1;
  const rows = passes.flatMap(([across, down]) =>
    Array.from(
      { length: down },
      (_, y) => [
        y % 5,
        ...Array.from({ length: Math.ceil(across * bits / 8) }, () => (seed = seed * 75 % 65_537) & 255),
      ],
    )
  );
  header[1][12] = Number(interlaced);
  const palette = colorType === 3 ? [["PLTE", Uint8Array.from({ length: 3 << depth }, (_, i) => i * 47)]] : [];
  return joinChunks([header, ...palette, ...extra, ["IDAT", deflateSync(Uint8Array.from(rows.flat()))]]);
}

function quadrantsJpeg(orientation, little) {
  const canvas = createCanvas(64, 32);
  const context = canvas.getContext("2d");
  ["#f00", "#0f0", "#00f", "#fff"].forEach((
    color,
    i,
  ) => {
    context.fillStyle = color;
    return context.fillRect(32 * (i % 2), 16 * (i >> 1), 32, 16);
  });
  const word = (value) => little ? [value & 255, value >> 8] : [value >> 8, value & 255];
  const long = (value) => little ? [value, 0, 0, 0] : [0, 0, 0, value];
  const tiff = [
    ...word(little ? 0x4949 : 0x4d4d),
    ...word(42),
    ...long(8),
    ...word(1),
    ...word(0x112),
    ...word(3),
    ...long(1),
    ...word(orientation),
    0,
    0,
    ...long(0),
  ];
  return Uint8Array.from([
    0xff,
    0xd8,
    0xff,
    0xe1,
    0,
    8 + tiff.length,
    ...new TextEncoder().encode("Exif\0\0"),
    ...tiff,
    ...canvas.toBuffer("image/jpeg", 95).subarray(2),
  ]);
}

Deno.test("every kind of PNG reads as Skia reads it", async () => {
  const depths = { 0: [1, 2, 4, 8, 16], 2: [8, 16], 3: [1, 2, 4, 8], 4: [8, 16], 6: [8, 16] };
  const files = Object.entries(depths).flatMap(([type, all]) =>
    all.flatMap((depth) => [false, true].map((laced) => noisePng(+type, depth, laced)))
  );
  files.push(
    noisePng(3, 2, true, [["tRNS", Uint8Array.of(0, 128)]]),
    noisePng(0, 2, false, [["tRNS", Uint8Array.of(0, 1)]]),
  );
  // Skia truncates 16-bit values, and rounds twice more in premultiplying and back.
  for (const bytes of files) assertAlike(premultiplied(await load(bytes)), premultiplied(await bySkia(bytes)), 3);
});

Deno.test("a JPEG is turned as its EXIF orientation says, whatever its name", async () => {
  // The stored quadrants that are shown at the top left and top right, for orientations 1 to 8.
  const shown = ["rg", "gr", "wb", "bw", "rb", "br", "wg", "gw"];
  const colors = { r: [255, 0, 0], g: [0, 255, 0], b: [0, 0, 255], w: [255, 255, 255] };
  for (const [i, corners] of shown.entries()) {
    const picture = await load(quadrantsJpeg(i + 1, i % 2 === 0));
    assertEquals([picture.width, picture.height], i < 4 ? [64, 32] : [32, 64]);
    [4, picture.width - 4].forEach((x, side) =>
      colors[corners[side]].forEach((level, c) => assertWithin(pixelAt(picture, x, 4)[c], level, 6))
    );
  }
});

Deno.test("a PNG that lacks only its end mark is whole", async () => {
  const png = noisePng(2, 8, false);
  for (const missing of [1, 12]) assertAlike(await load(png.subarray(0, -missing)), await load(png));
});

Deno.test("another format is named, with a way to convert it", async () => {
  const starts = {
    "HEIC.*heif-convert": "\0\0\0\x18ftypheic\0\0\0\0mif1heic",
    "AVIF.*avifdec": "\0\0\0\x1cftypmif1\0\0\0\0mif1avifmiaf",
    "TIFF.*ffmpeg -i .*picture.png -frames:v 1 picture-converted.png": "MM\0*\0\0\0\x08",
    "BMP.*ffmpeg": "BM\x46\0\0\0\0\0\0\0\x36\0\0\0\x28\0\0\0",
    "PDF.*pdftoppm": "%PDF-1.7\n",
    "JPEG XL.*djxl": "\xff\x0a",
    "video.*ffmpeg": "\0\0\0\x20ftypisom\0\0\x02\0isomiso2avc1mp41",
    "SVG.*loadSvg": '<?xml version="1.0"?>\n<svg/>',
    "HTML.*download": "<!DOCTYPE html>\n<svg/>",
  };
  for (const [message, start] of Object.entries(starts)) {
    assertMatch((await assertRejects(() => load(bytesOf(start)))).message, new RegExp(`png: it is .*${message}`));
  }
});

Deno.test("a bad image is named, with the position of the fault", async () => {
  const png = noisePng(2, 8, false);
  const jpeg = quadrantsJpeg(1, true);
  const cases = [
    [png.subarray(0, 60), "cut short in the chunk at byte 33"],
    [png.with(50, png[50] ^ 1), "damaged in the chunk at byte 33"],
    [joinChunks([headerChunk(9, 9, 8, 0), ["IDAT", deflateSync(new Uint8Array(20))]]), "end after 20 of 90 bytes"],
    [joinChunks([headerChunk(50_000, 9, 8, 0)]), "50000×9 pixels; a side may be from 1 to 16,384"],
    [jpeg.subarray(0, jpeg.length - 30), `cut short at byte ${jpeg.length - 30}`],
    [jpeg.with(jpeg.indexOf(0xc0) + 8, 2), `damaged at byte ${jpeg.indexOf(0xc0) - 1}`],
    [bytesOf("GIF89a"), "the GIF is cut short at byte 6"],
    [bytesOf("a picture"), "it is not a PNG, JPEG, WebP, GIF or PPM file"],
    [bytesOf(), "it is empty"],
  ];
  for (const [bytes, message] of cases) {
    const error = await assertRejects(() => load(bytes), Error, message);
    assertEquals(error.message.includes("picture.png: "), true);
  }
  await assertRejects(() => loadImage("https://example.com/a.png"), Error, "only local files");
});
