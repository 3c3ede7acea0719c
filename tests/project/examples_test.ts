import { assert, assertEquals } from "@std/assert";
import { existsSync } from "@std/fs";
import { dirname, join } from "@std/path";
import { renderFrame } from "shutterline";
import { parseArguments } from "../../lib/commands/command.ts";
import { COMMANDS } from "../../lib/commands/main.ts";
import { optionsFrom } from "../../lib/commands/render_flags.ts";
import { folderWith, ROOT } from "../helpers.ts";
import { filesIn } from "./files.ts";

const PAGES = filesIn(["README.md", "docs"], ".md");
const COMMENTS = [...filesIn(["lib", "mod.ts"], ".ts")].map(([path, text]) => [path, text.replace(/^ *\* ?/gm, "")]);

/** By the file name in its first line, or else by one that says where it is from. */
function examplesIn(texts, language) {
  const blocks = (text) => [...text.matchAll(new RegExp(`^\`\`\`${language}\\b.*\n([^]*?)^\`\`\``, "gm"))];
  return Object.fromEntries(
    [...texts].flatMap(([path, text]) =>
      blocks(text).map((
        [, code],
        i,
      ) => [/^\/\/ (\S+\.ts)\n/.exec(code)?.[1] ?? `${path.replace(/\W/g, "_")}_${i}.${language}`, code])
    ),
  );
}

Deno.test("every example in the docs and comments type-checks", async () => {
  const examples = examplesIn([...PAGES, ...COMMENTS], "ts");
  using folder = folderWith(examples);
  const args = ["check", "--quiet", "--no-lock", "--config", join(ROOT, "deno.json"), ...folder.list()];
  const { success, stderr } = await new Deno.Command(Deno.execPath(), {
    args,
    cwd: folder.path,
    env: { NO_COLOR: "1" },
  }).output();
  assert(success && folder.list().length > 40, new TextDecoder().decode(stderr));
});

async function assertDrawsSomething(path, time) {
  const { data } = await renderFrame(path, { time, size: [96, 54], samples: 4, workers: 1 });
  assert(new Set(new Int32Array(data.buffer)).size > 3, `${path} is blank`);
}

Deno.test("every whole scene in the docs draws something", async () => {
  const examples = Object.entries({ ...examplesIn(PAGES, "ts"), ...examplesIn(PAGES, "json") });
  using folder = folderWith(
    Object.fromEntries(
      examples.filter(([, text]) => /export default|"children"/.test(text) && !/load\w+\(|^\/\/ \S+\.ts/.test(text)),
    ),
  );
  assert(folder.list().length >= 6);
  for (const name of folder.list()) await assertDrawsSomething(folder.file(name), 0.9);
});

Deno.test("every scene in the gallery draws something, and is listed", async () => {
  const scenes = [...filesIn(["scenes"], ".ts").keys()].filter((path) => !path.includes("/_"));
  assertEquals(scenes.filter((path) => !PAGES.get("docs/gallery.md").includes(path)), []);
  for (const path of scenes) await assertDrawsSomething(join(ROOT, path), 2);
});

Deno.test("every command in the docs and the help has valid flags", () => {
  const typed = Object.values(examplesIn(PAGES, "sh")).flatMap((
    text,
  ) => [
    ...text.matchAll(
      /^(?:deno task (?:shutterline )?|shutterline )([^#\n<]*)$|^(?:deno task (?:shutterline )?|shutterline )([^#\n<]*) #/gm,
    ),
  ]);
  const lines = [
    ...typed.map((match) => match[1] ?? match[2]),
    ...[...COMMANDS.values()].flatMap(({ examples }) => examples),
  ];
  const { tasks } = JSON.parse(Deno.readTextFileSync(join(ROOT, "deno.json")));
  for (const line of lines.filter((line) => !line.includes("--help"))) {
    const name = [...COMMANDS.keys()].find((name) => `${line} `.startsWith(`${name} `));
    assert(name || line.split(" ")[0] in tasks, line);
    const words = line.slice(name?.length).replace(/\$\w+/, "1").match(/"[^"]*"|'[^']*'|\S+/g) ?? [];
    if (name) optionsFrom(parseArguments(COMMANDS.get(name), words.map((word) => word.replace(/^["']|["']$/g, ""))));
  }
});

Deno.test("every link in the docs leads somewhere, and the pictures stay under 4 MB", () => {
  const anchorsOf = (text) =>
    [...text.matchAll(/^#+ (.*)/gm)].map((match) =>
      match[1].toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-")
    );
  for (const [page, text] of PAGES) {
    for (const [link, file, anchor] of text.matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)) {
      const target = file ? join(dirname(page), file).replaceAll("\\", "/") : page;
      assert(
        existsSync(join(ROOT, target)) && (!anchor || anchorsOf(PAGES.get(target)).includes(anchor)),
        `${page}: ${link}`,
      );
    }
  }
  const folder = join(ROOT, "docs", "pictures");
  const sizes = [...Deno.readDirSync(folder)].map(({ name }) => Deno.statSync(join(folder, name)).size);
  assert(sizes.reduce((sum, size) => sum + size) < 4e6);
});
