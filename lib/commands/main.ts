/** Picks the command, and turns its outcome into a message and an exit code. */

import { show, UsageError } from "../support/errors.ts";
import { describeFailure } from "../support/failure.ts";
import { onInterruption } from "../support/signals.ts";
import { printError } from "../support/standard_error.ts";
import { suggestOrList } from "../support/suggest.ts";
import { VERSION } from "../support/version.ts";
import { animguiCommand } from "./animgui.ts";
import { batchCommand } from "./batch.ts";
import { type Command, DONE, FAILED, helpOf, INTERRUPTED, parseArguments, WRONG_USAGE } from "./command.ts";
import { diffCommand } from "./diff.ts";
import { farmSubmitCommand, farmWorkCommand } from "./farm.ts";
import { infoCommand } from "./info.ts";
import { initCommand } from "./init.ts";
import { renderCommand } from "./render.ts";
import { studioCommand } from "./studio.ts";
import { enterCallersFolder } from "./working_folder.ts";

export const COMMANDS: ReadonlyMap<string, Command> = new Map<string, Command>([
  ["render", renderCommand],
  ["studio", studioCommand],
  ["batch", batchCommand],
  ["farm submit", farmSubmitCommand],
  ["farm work", farmWorkCommand],
  ["info", infoCommand],
  ["init", initCommand],
  ["diff", diffCommand],
  ["animgui", animguiCommand],
]);

const isHelp = (arg: string): boolean => arg === "--help" || arg === "-h";

export async function main(args: readonly string[]): Promise<number> {
  const interruption = new AbortController();
  const { signal } = interruption;
  onInterruption(() => interruption.abort());
  try {
    return await dispatch(args, signal) ?? DONE;
  } catch (error) {
    printError(signal.aborted ? "interrupted" : `error: ${describeFailure(error)}`);
    return signal.aborted ? INTERRUPTED : error instanceof UsageError ? WRONG_USAGE : FAILED;
  }
}

async function dispatch(words: readonly string[], signal: AbortSignal): Promise<number | void> {
  const asksHelp = words.length === 0 || words[0] === "help" || isHelp(words[0]);
  const [first, ...args] = asksHelp ? words.slice(1) : words;
  if (first === undefined) return console.log(overview());
  if (first === "--version") return console.log(VERSION);
  // A command's name may be two words.
  const name = COMMANDS.has(`${first} ${args[0]}`) ? `${first} ${args.shift()}` : first;
  const family = [...COMMANDS.keys()].filter((known) => known === name || known.startsWith(`${name} `));
  if (family.length > 0 && (asksHelp || args.some(isHelp))) {
    return console.log(family.map((known) => helpOf(commandNamed(known))).join("\n\n"));
  }
  if (family.length > 1) throw new UsageError(`expected ${family.join(" or ")}`);
  const command = commandNamed(name);
  const parsed = parseArguments(command, args);
  enterCallersFolder();
  return await command.run({ ...parsed, signal });
}

function commandNamed(name: string): Command {
  const command = COMMANDS.get(name);
  if (command) return command;
  throw new UsageError(`unknown command ${show(name)}${suggestOrList(name, [...COMMANDS.keys()])}`);
}

function overview(): string {
  return [
    "Usage: shutterline <command> [flags]",
    "",
    "Commands:",
    ...[...COMMANDS].map(([name, { summary }]) => `  ${name.padEnd(13)}${summary}`),
    "",
    "Examples:",
    ...[...COMMANDS.values()].map(({ examples }) => `  shutterline ${examples[0]}`),
    "",
    "shutterline <command> --help lists a command's flags.",
  ].join("\n");
}
