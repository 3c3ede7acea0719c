import { assertEquals } from "@std/assert";
import { DELIMITER, join } from "@std/path";
import { startCli, until } from "../helpers.ts";

/** The command, running in `cwd`, until the end of an `await using` block. */
export function startStudio(cwd, ...args) {
  return followStudio(startCli(cwd, ["studio", ...args, "--port", "0", "--no-open"]));
}

export async function followStudio(child) {
  let log = "";
  const logged = child.stderr.pipeThrough(new TextDecoderStream()).pipeTo(
    new WritableStream({ write: (text) => void (log += text) }),
  );
  await until(() => /http:\S+|error/.test(log));
  const [url] = /http:\S+/.exec(log) ?? assertEquals(log, "an address");
  return {
    url,
    async call(name, body = {}) {
      const request = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
      const response = await fetch(`${url}api/${name}`, request);
      const bytes = await response.bytes();
      const text = new TextDecoder().decode(bytes);
      const isJson = response.headers.get("content-type") === "application/json";
      return { status: response.status, bytes, text, ...isJson ? { json: JSON.parse(text) } : {} };
    },
    async [Symbol.asyncDispose]() {
      child.kill("SIGINT");
      await Promise.all([child.status, logged, child.stdout.cancel()]);
    },
  };
}

/** A page at 1280×720 that shows a picture. Errors in its script, and requests to elsewhere, fail the test. */
export async function openPage(url, prepare) {
  const { chromium } = await import("../packages/playwright.ts");
  const isThere = (path) => Deno.stat(path).then(() => path);
  const executablePath = await Promise.any(
    Deno.env.get("PATH").split(DELIMITER).map((folder) => isThere(join(folder, "chromium"))),
  );
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu"] });
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  const problems = [];
  page.on("pageerror", (error) => problems.push(error.stack));
  page.on("request", (request) => request.url().startsWith(url) || problems.push(request.url()));
  const sheet = async () => ({
    ...await page.locator("#picture").boundingBox(),
    scale: await page.locator("#sheet").evaluate((sheet) => sheet.dataset.zoom),
  });
  const onScreen = async ([x, y]) => {
    const box = await sheet();
    return [box.x + x * box.scale, box.y + y * box.scale];
  };
  const user = {
    page,
    press: (...keys) => keys.reduce((done, key) => done.then(() => page.keyboard.press(key)), Promise.resolve()),
    button: (name) => page.getByRole("button", { name, exact: true }),
    /** Points are in the scene's space. */
    hover: async (point) => page.mouse.move(...await onScreen(point)),
    click: async (point, options) => page.mouse.click(...await onScreen(point), options),
    async drag(from, ...way) {
      await user.hover(from);
      await page.mouse.down();
      for (const point of way) await page.mouse.move(...await onScreen(point), { steps: 2 });
      await page.mouse.up();
    },
    shows: (frame) => page.waitForSelector(`#picture[data-frame="${frame}"][data-quality="full"]`),
    /** Waits until a pixel of the picture has this colour. */
    sees: ([x, y], color) =>
      page.waitForFunction(
        ([x, y, color]) =>
          `${document.getElementById("picture").getContext("2d").getImageData(x, y, 1, 1).data.slice(0, 3)}` === color,
        [x, y, `${color}`],
      ),
    async [Symbol.asyncDispose]() {
      await browser.close();
      assertEquals(problems, []);
    },
  };
  await prepare?.(page);
  await page.goto(url);
  await user.shows(0).catch(async (error) => {
    await user[Symbol.asyncDispose]();
    throw error;
  });
  return user;
}
