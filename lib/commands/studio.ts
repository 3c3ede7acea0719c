import { type Command, wholeFlag } from "./command.ts";

const OPENERS: Record<string, string[]> = { darwin: ["open"], windows: ["rundll32", "url.dll,FileProtocolHandler"] };

export const studioCommand: Command = {
  usage: "studio [scene] [flags]",
  summary: "Preview a scene live in a browser, or edit the polygons of a .json or .obs document.",
  maxOperands: 1,
  flags: {
    Server: {
      "port": { value: "N", help: "on 127.0.0.1; 0 takes any that is free (4820, if it is free)" },
      "no-open": { help: "do not open a browser" },
    },
  },
  examples: ["studio intro.ts", "studio walk.json --port 8000 --no-open", "studio"],

  async run({ operands: [scene], flags, signal }) {
    const text = flags.get("port");
    const port = text === undefined ? undefined : wholeFlag(text, "--port", 0, 65535);
    await using studio = await (await import("../studio/server.ts")).Studio.start(scene, port);
    console.error(`The studio is at ${studio.url} until Ctrl-C.`);
    if (!flags.has("no-open")) openBrowser(studio.url);
    if (!signal.aborted) await new Promise((resolve) => signal.addEventListener("abort", resolve));
    signal.throwIfAborted();
  },
};

function openBrowser(url: string): void {
  const [program, ...args] = OPENERS[Deno.build.os] ?? ["xdg-open"];
  try {
    new Deno.Command(program, { args: [...args, url], stdout: "null", stderr: "null", detached: true }).spawn().unref();
  } catch {
    // The address has been printed.
  }
}
