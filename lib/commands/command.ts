/** What a command declares, and the reading of its arguments and writing of its help from that. */

import { numberIn } from "../options/params.ts";
import { asUsage } from "../options/render_options.ts";
import { wholeNumber } from "../support/check.ts";
import { show, UsageError } from "../support/errors.ts";
import { didYouMean } from "../support/suggest.ts";

/** Exit codes. */
export const DONE = 0;
export const FAILED = 1;
export const WRONG_USAGE = 2;
export const INTERRUPTED = 130;

export interface Flag {
  /** What its value looks like in the help. A flag without one is a switch. */
  readonly value?: string;
  readonly help: string;
  readonly short?: string;
  /** Whether it may be given many times. Of any other flag, the last value counts. */
  readonly repeats?: boolean;
}

export interface Invocation {
  readonly operands: readonly string[];
  /** The text of each flag that was given, and "" for a switch. */
  readonly flags: ReadonlyMap<string, string>;
  /** Every value of each flag that repeats. */
  readonly lists: ReadonlyMap<string, readonly string[]>;
  /** Aborted by Ctrl-C. */
  readonly signal: AbortSignal;
}

export interface Command {
  readonly usage: string;
  readonly summary: string;
  /** Flags by name, under the headings of the help. */
  readonly flags: Readonly<Record<string, Readonly<Record<string, Flag>>>>;
  readonly maxOperands: number;
  readonly examples: readonly string[];
  /** Throws when it cannot do its job. It returns an exit code only when that is part of its answer. */
  run(invocation: Invocation): Promise<number | void>;
}

export function parseArguments(command: Command, args: readonly string[]): Omit<Invocation, "signal"> {
  const known = new Map(Object.values(command.flags).flatMap((group) => Object.entries(group)));
  const { given, operands } = readWords(args, known);
  const flags = new Map<string, string>();
  const lists = new Map<string, string[]>();
  for (const [name, { repeats }] of known) if (repeats) lists.set(name, []);
  for (const [name, text] of given) {
    if (lists.has(name)) lists.get(name)!.push(text);
    else flags.set(name, text);
  }
  if (operands.length > command.maxOperands) {
    throw new UsageError(`unexpected ${show(operands[command.maxOperands])}; usage: shutterline ${command.usage}`);
  }
  return { operands, flags, lists };
}

/** Each flag's full name and its text, in order. A value may start with a dash, as `-90` does. */
function readWords(
  args: readonly string[],
  known: ReadonlyMap<string, Flag>,
): { given: [string, string][]; operands: string[] } {
  const given: [string, string][] = [];
  const operands: string[] = [];
  for (const rest = [...args]; rest.length > 0;) {
    const arg = rest.shift()!;
    // A number may follow a short flag directly, as in -a16.
    const [, dashes, word, attached] = /^(-)([a-z])(-?\d.*)$/s.exec(arg) ?? /^(--?)([^=]+)(?:=(.*))?$/s.exec(arg) ?? [];
    if (arg === "--" || word === undefined) {
      operands.push(...arg === "--" ? rest.splice(0) : [arg]);
      continue;
    }
    const [name, flag] = [...known].find(([name, flag]) => word === (dashes === "-" ? flag.short : name)) ?? [];
    if (flag === undefined) {
      const advice = didYouMean(`--${word}`, [...known.keys()].map((name) => `--${name}`)) || "; see --help";
      throw new UsageError(`unknown flag ${dashes}${word}${advice}`);
    }
    if (flag.value === undefined && attached !== undefined) throw new UsageError(`--${name} takes no value`);
    const value = flag.value === undefined ? "on" : attached ?? (rest[0]?.startsWith("--") ? "" : rest.shift());
    if (!value) throw new UsageError(`--${name} needs a value: --${name} ${flag.value}`);
    given.push([name!, flag.value === undefined ? "" : value]);
  }
  return { given, operands };
}

export function wholeFlag(text: string, name: string, least: number, most?: number): number {
  return asUsage(() => wholeNumber(least, most)(numberIn(text) ?? text, name));
}

export function helpOf({ usage, summary, flags, examples }: Command): string {
  const sections = Object.entries(flags).map(([heading, group]) => {
    const lines = Object.entries(group).map(([name, { value, help, short }]) =>
      `  ${`${short ? `-${short}, ` : ""}--${name} ${value ?? ""}`.padEnd(32)} ${help}`
    );
    return [`${heading}:`, ...lines].join("\n");
  });
  const samples = ["Examples:", ...examples.map((example) => `  shutterline ${example}`)].join("\n");
  return [`Usage: shutterline ${usage}`, summary, ...sections, samples].join("\n\n");
}
