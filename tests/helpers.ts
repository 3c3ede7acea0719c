import { assert, assertEquals } from "@std/assert";
import { fromFileUrl, join } from "@std/path";
import * as fc from "./packages/fast_check.ts";
import { renderFrame, scene } from "shutterline";
import { printWarning, redirectWarnings, withoutRepeats } from "../lib/support/warnings.ts";

export const ROOT = fromFileUrl(new URL("../", import.meta.url));
export const ENGINES = ["fast", "reference"];
/** The options that pick each engine, the area engine too. */
export const EVERY_ENGINE = [{ engine: "fast" }, { engine: "reference" }, { antialias: "area" }];

/** One frame of a small scene, drawn on this thread. */
export function draw(props, options = {}) {
  return renderFrame(scene({ width: 32, height: 32, ...props }), { workers: 1, ...options });
}

export function pixelAt({ width, data }, x, y) {
  return [...data.subarray(4 * (y * width + x), 4 * (y * width + x + 1))];
}

export function largestDifference(a, b) {
  assertEquals([a.width, a.height], [b.width, b.height]);
  let most = 0;
  for (let i = 0; i < a.data.length; i++) most = Math.max(most, Math.abs(a.data[i] - b.data[i]));
  return most;
}

export function assertWithin(actual, expected, tolerance, what = "value") {
  assert(Math.abs(actual - expected) <= tolerance, `${what} is ${actual}; expected ${expected} ± ${tolerance}`);
}

export function assertAlike(a, b, tolerance = 0) {
  assertWithin(largestDifference(a, b), 0, tolerance, "the largest difference");
}

/** The area that white on black covers, in a picture made with sRGB averaging. */
export function coveredArea({ data }) {
  let sum = 0;
  for (let i = 0; i < data.length; i += 4) sum += data[i];
  return sum / 255;
}

/** A seeded property test: `forAll(runs, arbitrary…, check)`. */
export function forAll(numRuns, ...args) {
  const check = args.pop();
  return fc.assert(fc.asyncProperty(...args, async (...values) => void await check(...values)), { seed: 1, numRuns });
}

/** Evenly spread numbers; fast-check's own doubles crowd round zero. */
export function uniform(least, most) {
  return fc.noBias(fc.integer({ min: 0, max: 999_983 })).map((step) => least + (most - least) * step / 999_983);
}

/** A temporary folder holding `files`, removed at the end of a `using` block. */
export function folderWith(files = {}) {
  const path = Deno.realPathSync(Deno.makeTempDirSync());
  for (const [name, content] of Object.entries(files)) {
    Deno.writeFileSync(join(path, name), typeof content === "string" ? new TextEncoder().encode(content) : content);
  }
  return {
    path,
    file: (...names) => join(path, ...names),
    list: (...names) => [...Deno.readDirSync(join(path, ...names))].map((entry) => entry.name).sort(),
    [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }),
  };
}

/** What `action` gives, and the warnings that it gives on this thread. */
export async function withWarnings(action) {
  const warnings = [];
  redirectWarnings((message) => warnings.push(message));
  return [await action().finally(() => redirectWarnings(withoutRepeats(printWarning))), warnings];
}

/** The text of a scene file that has the whole API in scope as `s`. */
export function sceneFile(props, preamble = "") {
  return `import * as s from "shutterline";\n${preamble}\nexport default s.scene({ width: 32, height: 32, ${props} });\n`;
}

/** Starts `deno task <args>` in `cwd`, as a user would. */
export function startTask(cwd, ...args) {
  const { INIT_CWD: _, ...env } = Deno.env.toObject();
  return new Deno.Command(Deno.execPath(), {
    args: ["task", "--quiet", "--config", join(ROOT, "deno.json"), ...args],
    cwd,
    clearEnv: true,
    env: { ...env, NO_COLOR: "1" },
    stdout: "piped",
    stderr: "piped",
  }).spawn();
}

export async function outcomeOf(child) {
  const { code, stdout, stderr } = await child.output();
  const decoder = new TextDecoder();
  return { code, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
}

export function runTask(cwd, ...args) {
  return outcomeOf(startTask(cwd, ...args));
}

/** Starts the command with no task runner in between, so that a signal reaches it. */
export function startCli(cwd, args, env = {}, more = {}) {
  return new Deno.Command(Deno.execPath(), {
    args: ["run", "--allow-all", "--config", join(ROOT, "deno.json"), join(ROOT, "cli.ts"), ...args],
    cwd,
    env: { NO_COLOR: "1", ...env },
    ...more,
    stdout: "piped",
    stderr: "piped",
  }).spawn();
}

export function runCli(cwd, ...args) {
  return outcomeOf(startCli(cwd, args));
}

export async function until(condition, seconds = 60) {
  for (const end = Date.now() + 1000 * seconds; !await condition();) {
    assert(Date.now() < end, `still waiting for ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}

/** Every file in a folder, with its bytes. */
export function contentsOf(path) {
  const names = [...Deno.readDirSync(path)].map((entry) => entry.name).sort();
  return Object.fromEntries(names.map((name) => [name, Deno.readFileSync(join(path, name)).toBase64()]));
}

export function freePort() {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return listener.addr.port;
}
