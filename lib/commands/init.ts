import { fromFileUrl, join } from "@std/path";
import { ShutterlineError } from "../support/errors.ts";
import { displayPath, fileError, pathOf } from "../support/files.ts";
import { IS_COMPILED, IS_REMOTE, PACKAGE_ROOT, readOwnText } from "../support/package_root.ts";
import type { Command } from "./command.ts";

const STARTER = `import { chain, circle, scene, sequence, star, text, transition, wait } from "shutterline";

export const params = { title: "Hello", color: "tomato" };

const SIZE = { width: 960, height: 540 };

/** A timeline says what happens in turn, and the part lasts as long as it does. */
function opening({ title, color }: typeof params) {
  const ball = circle({ id: "ball", x: -60, y: 360, radius: 40, fill: color });
  const words = text({ id: "title", text: title, x: 480, y: 260, size: 96, weight: 700, align: "center", opacity: 0 });
  return scene({
    ...SIZE,
    name: "opening",
    background: "#10131c",
    children: [ball, words],
    timeline: chain(
      ball.to({ x: 480 }, { duration: 0.7, ease: "back-out" }),
      words.to({ y: 240, opacity: 1 }, { duration: 0.5 }),
      wait(0.8),
    ),
  });
}

/** Any property may also be a function of the part's own time. */
function ending({ color }: typeof params) {
  return scene({
    ...SIZE,
    name: "ending",
    duration: 1.5,
    background: color,
    children: [star({ x: 480, y: 270, radius: 140, rotation: (t) => 144 * t })],
  });
}

export default (given: typeof params) => sequence([opening(given), transition("slide"), ending(given)]);
`;

export const initCommand: Command = {
  usage: "init [dir]",
  summary: "Start a project: a film of two parts, and a deno.json for an editor's completion.",
  maxOperands: 1,
  flags: {},
  examples: ["init my-film"],

  async run({ operands: [dir = "."] }) {
    const folder = pathOf(dir);
    const inFolder = (name: string): string => join(folder, name);
    const exists = (name: string): Promise<boolean> => Deno.lstat(inFolder(name)).then(() => true, () => false);
    if (await exists("scene.ts")) {
      throw new ShutterlineError(`${displayPath(inFolder("scene.ts"))} is there already; give another folder`);
    }
    const config = `${JSON.stringify(await projectConfig(), null, 2)}\n`;
    const configured = await exists("deno.json") || await exists("deno.jsonc");
    try {
      await Deno.mkdir(folder, { recursive: true });
      await Deno.writeTextFile(inFolder("scene.ts"), STARTER, { createNew: true });
      if (!configured) await Deno.writeTextFile(inFolder("deno.json"), config, { createNew: true });
    } catch (error) {
      throw fileError("write in", folder, error);
    }
    console.error(
      configured
        ? `Wrote ${displayPath(inFolder("scene.ts"))}. The folder's Deno config is unchanged; it may need:\n${config}`
        : `Wrote scene.ts and deno.json in ${displayPath(folder)}. There, run deno task studio or deno task render.`,
    );
  },
};

async function projectConfig(): Promise<object> {
  // Deno looks for no config when it runs a URL.
  const cli = IS_REMOTE
    ? `--config deno.json ${new URL("cli.ts", PACKAGE_ROOT)}`
    : `${IS_COMPILED ? "npm:" : ""}shutterline/cli`;
  const run = `deno run --allow-all ${cli}`;
  const tasks = {
    render: `${run} render scene.ts -o out/scene.apng`,
    studio: `${run} studio scene.ts`,
    shutterline: run,
  };
  return { ...await wayToPackage(), tasks };
}

async function wayToPackage(): Promise<object> {
  // It is found in node_modules, here or further up.
  if (IS_COMPILED) return { nodeModulesDir: "manual" };
  // A link brings the clone's own import map with it, and a URL does not.
  if (!IS_REMOTE) return { links: [fromFileUrl(PACKAGE_ROOT)] };
  const { imports } = JSON.parse(await readOwnText(new URL("deno.json", PACKAGE_ROOT)));
  return { imports: { ...imports, shutterline: new URL("mod.ts", PACKAGE_ROOT).href } };
}
