import { assertEquals, assertRejects } from "@std/assert";
import * as s from "shutterline";
import { assertAlike, folderWith } from "../helpers.ts";
import { picture } from "./helpers.ts";

const SRT = "1\n00:00:00,500 --> 00:00:01,250\nOne &amp; <i>two</i>\n2 < 3\n\n2\n00:00:01,000 --> 01:00:01,500\n1984\n";
const CUES = [{ start: 0.5, end: 1.25, text: "One & two\n2 < 3" }, { start: 1, end: 3601.5, text: "1984" }];

async function load(content) {
  using folder = folderWith({ "a.srt": content });
  return await s.loadCaptions(folder.file("a.srt"));
}

Deno.test("SRT is read as editors save it", async () => {
  const utf16 = (text) => new Uint8Array(Uint16Array.from(text, (character) => character.charCodeAt(0)).buffer);
  for (
    const content of [
      SRT,
      `\ufeff${SRT.replaceAll("\n", "\r\n")}`,
      utf16(`\ufeff${SRT}`),
      utf16(SRT),
      SRT.replace(/^[12]\n/gm, ""),
      SRT.replace("\n\n", "\n"),
      SRT.replaceAll("\n", " \n\n"),
      SRT.replaceAll(",", ".").replace("250", "25 X1:40 X2:600"),
      SRT.replace("<i>two</i>", '{\\an8}<font color="red">{\\i1}two</font>'),
    ]
  ) assertEquals(await load(content), CUES);
});

Deno.test("WebVTT is read, without its notes, names and settings", async () => {
  const vtt =
    "WEBVTT - a talk\nKind: captions\n\nSTYLE\n::cue { color: red }\n\nlast\n00:01.000 --> 01:00:01.500\n1984\n\n" +
    "NOTE it is\nout of order\n\nfirst\n00:00.500 --> 00:01.250 line:0\n<v Ann>One &#38; <00:00.900><c.loud>two</c>\n2 &lt; 3";
  assertEquals(await load(vtt), CUES);
});

Deno.test("a bad time names its line", async () => {
  for (
    const times of [
      "00:00:61,000 --> 00:01:02,000",
      "00:00:0x,000 --> 00:00:02,000",
      "00:00:03,000 --> 00:00:02,000",
      "00:00:01,000 00:00:02,000",
      "soon --> later",
    ]
  ) {
    await assertRejects(() => load(`${SRT}\n3\n${times}\nText`), Error, "a.srt: line 11: ");
  }
  await assertRejects(() => load("Only words"), Error, "it has no captions");
});

Deno.test("captions show in their time, styled, and stack when they overlap", async () => {
  const props = { y: 20, size: 20 };
  const node = s.captions({ source: await load(SRT), ...props });
  const first = ["One & ", s.span("two", { italic: true }), "\n2 < 3"];
  for (const [time, text] of [[0.49, ""], [0.5, first], [1.24, [first, "\n1984"]], [1.25, "1984"]]) {
    assertAlike(await picture(node, { time }), await picture(s.text({ ...props, text })));
  }
  assertEquals(s.scene({ children: [node] }).duration, 3601.5);
});
