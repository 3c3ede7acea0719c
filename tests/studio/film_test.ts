import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { assertWithin, folderWith, sceneFile, until } from "../helpers.ts";
import { testNeeding } from "../programs.ts";
import { openPage, startStudio } from "./helpers.ts";

const test = testNeeding("chromium");

const FILM = `import * as s from "shutterline";
import { ball, second } from "./second.ts";
const title = s.text({ id: "<b>title</b>", text: "O O", x: 20, y: 90, size: 80 });
const first = s.scene({ name: "<i>one</i>", width: 320, height: 180, duration: 2,
  children: (t) => [s.rect({ x: 60, y: 70, width: 90, height: 90, fill: "navy" }), title, s.rect({ width: 999, height: 999, opacity: 0 })],
  timeline: s.chain(s.wait(0.5), title.to({ x: 40 }), s.marker("<u>moved</u>")) });
const source = s.synthesize((t) => t / 4, { duration: 4 });
export default s.sequence([first, second], { children: [s.sound({ source })] });
`;
const SECOND = `import * as s from "shutterline";

export const ball = s.circle({ id: "ball", x: 40, y: 90, radius: 20, fill: "tomato" });
const hidden = s.rect({ width: 999, height: 999, clip: s.circle({ radius: 5 }) });
export const second = s.scene({ name: "two", width: 320, height: 180, duration: 2, children: [ball, hidden],
  timeline: ball.to({ x: 240 }, { ease: "linear" }) });
`;

async function openFilm(prepare) {
  const stack = new AsyncDisposableStack();
  const folder = stack.use(folderWith({ "film.ts": FILM, "second.ts": SECOND }));
  const studio = stack.use(await startStudio(folder.path, "film.ts"));
  const user = stack.use(await openPage(studio.url, prepare));
  const goTo = async (frame) => {
    await user.page.fill("#frame", `${frame}`);
    await user.press("Enter", "Escape");
    await user.shows(frame);
  };
  return { ...user, goTo, [Symbol.asyncDispose]: () => stack.disposeAsync() };
}

/** The frames at the two ends of something in the timeline. */
async function framesOf(page, locator, shown = 119) {
  const [ruler, box] = [await page.locator("#ruler").boundingBox(), await locator.boundingBox()];
  return [box.x, box.x + box.width].map((x) => Math.round(shown * (x - ruler.x) / ruler.width));
}

test("the timeline shows parts, markers, clips and sound; a loop survives a reload and is what Render offers", async () => {
  await using user = await openFilm();
  const { page } = user;
  assertEquals(await page.locator(".part").allTextContents(), ["<i>one</i>", "two"]);
  assertEquals(await page.locator("#clips .lane").allTextContents(), ["<b>title</b>x", "ballx"]);
  assertEquals([await page.textContent(".marker"), await page.locator("#timeline :is(b, u)").count()], [
    "<u>moved</u>",
    0,
  ]);
  assertEquals(await framesOf(page, page.locator(".bar").first()), [15, 45]);
  assertEquals(await framesOf(page, page.locator(".bar").last()), [60, 90]);
  const loudnessAt = (share) =>
    page.locator("#sound canvas").evaluate((canvas, share) => {
      const { data } = canvas.getContext("2d").getImageData(share * canvas.width, 0, 1, canvas.height);
      return data.reduce((sum, value, i) => i % 4 === 3 ? sum + value / 255 / canvas.height : sum, 0);
    }, share);
  await until(async () => await loudnessAt(0.75) > 0);
  for (const share of [0.25, 0.75]) assertWithin(await loudnessAt(share), share, 0.03);

  await page.locator(".part").last().dblclick();
  const seen = await page.evaluate(async () => {
    const frames = [];
    while (!(frames.at(-1) < frames.at(-2))) {
      frames.push(await new Promise(requestAnimationFrame) && +document.getElementById("frame").value);
    }
    return frames;
  });
  assert(seen.every((frame) => frame >= 60));
  await user.press("Space");
  await user.goTo(100);
  await user.press("o");
  await page.reload();
  await user.shows(100);
  await user.press("Control+Enter");
  await page.getByRole("spinbutton", { name: "Scale" }).fill("2");
  assertEquals(
    await page.textContent("dialog code"),
    "shutterline render film.ts -o out/film.mp4 --frames 60-100 --scale 2",
  );
  await user.press("Escape");

  await page.locator("dialog").waitFor({ state: "detached" });
  await user.press("Home", "Shift+Z", "Shift+Z");
  assertEquals(await page.locator("#clips .lane").allTextContents(), ["<b>title</b>x"]);
  assertEquals(await framesOf(page, page.locator(".bar"), 119 / 4), [15, 30]);
});

test("a click shows a node's values and where it was made, and follows it through time", async () => {
  await using user = await openFilm();
  const { page } = user;
  const panel = (text) => page.locator("#node", { hasText: text }).waitFor();
  await user.click([50, 60]);
  await panel("<b>title</b>textfilm.ts:3");
  await user.click([50, 60]);
  await panel("rectfilm.ts:5");
  await user.goTo(75);
  await panel("not in this frame");
  await user.click([140, 90]);
  await panel("ballcirclesecond.ts:3x140y90");
  const [outline, picture] = [
    await page.locator("#overlay .outline").boundingBox(),
    await page.locator("#picture").boundingBox(),
  ];
  assertWithin((outline.x + outline.width / 2 - picture.x) * 320 / picture.width, 140, 0.5);
  await user.press("Shift+ArrowRight");
  await panel("x206.667");
  await user.button("two").click();
  await panel("twoembed");

  await page.getByLabel("Quality").selectOption("draft");
  await page.getByLabel("Preview size").selectOption("0.50");
  await page.waitForSelector('#picture[width="160"][data-quality="full"]');
  await user.button("Render…").click();
  assertStringIncludes(await page.textContent("dialog code"), "--frames 0-119 --samples 8");
});

test("sound keeps within a frame of the playhead, round a loop, and can be muted", async () => {
  // Each sample of the film's sound is a quarter of its time, so what is heard tells the time.
  await using user = await openFilm((page) =>
    page.addInitScript(() => {
      const { start } = AudioBufferSourceNode.prototype;
      const { disconnect } = GainNode.prototype;
      let queued = [];
      AudioBufferSourceNode.prototype.start = function (when, offset, length) {
        queued.push({ source: this, when, offset, length });
        start.call(this, when, offset, length);
      };
      GainNode.prototype.disconnect = function () {
        queued = [];
        disconnect.call(this);
      };
      globalThis.heardAt = (now) => {
        for (const { source, when, offset, length } of queued) {
          const { contextTime, performanceTime } = source.context.getOutputTimestamp();
          const along = contextTime + (now - performanceTime) / 1000 - when;
          if (along >= 0 && along < length) {
            return 4 * source.buffer.getChannelData(1)[Math.floor((offset + along) * 48000)];
          }
        }
      };
    })
  );
  const { page } = user;
  await user.goTo(50);
  await user.press("i", "Shift+ArrowRight", "Shift+ArrowRight", "o", "Space");
  const gaps = await page.evaluate(async () => {
    const gaps = [];
    while (gaps.length < 90) {
      const heard = heardAt(await new Promise(requestAnimationFrame));
      await null;
      if (heard !== undefined) {
        gaps.push((30 * heard - document.getElementById("frame").value - 0.5 + 31.5) % 21 - 10.5);
      }
    }
    return gaps.map(Math.abs).sort((a, b) => a - b);
  });
  assertWithin(gaps[80], 0, 1, "the gap in frames");
  await user.press("m");
  assertEquals(await page.evaluate(() => heardAt(performance.now())), undefined);
});

test("of 2,000 clips, only those in view are in the page", async () => {
  const dots = "const dots = Array.from({ length: 2000 }, (_, i) => s.circle({ id: `dot ${i}`, radius: 1 }));";
  using folder = folderWith({
    "a.ts": sceneFile("children: dots, timeline: s.stagger(dots.map((dot) => dot.to({ x: 9 })), { each: 0.01 })", dots),
  });
  await using studio = await startStudio(folder.path, "a.ts");
  await using user = await openPage(studio.url);
  await user.page.locator("#clips").evaluate((clips) => clips.scrollTop = 1e6);
  await user.page.getByText("dot 1999").waitFor();
  assertWithin(await user.page.locator(".bar").count(), 6, 2);
});
