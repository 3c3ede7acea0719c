/** An ffmpeg that reads a video, and what its log says. */

import { ShutterlineError } from "../../support/errors.ts";
import { displayPath } from "../../support/files.ts";
import { inputFile, spawn } from "../movies/ffmpeg.ts";

/** Has each picture's timestamp logged, in microseconds. */
export const IN_MICROSECONDS = "settb=AVTB";
export const LOG_PICTURES = "showinfo=checksum=0";

const PICTURE = /^\[Parsed_showinfo.*? n: *\d+ +pts: *(-?\d+|NOPTS) /;
/** Decoders complain of much that is harmless. These mean that a picture is wrong. */
const DAMAGE = /error while decoding|corrupt decoded|concealing \d|decoding error|submitting packet|tex damaged/i;
const CUT_SHORT = /partial file|ended prematurely|truncating packet/i;

export function startReading(path: string, before: readonly string[], after: readonly string[]): Deno.ChildProcess {
  // `V` passes over cover art. Without -copyts, timestamps would depend on where decoding began.
  const common = "-nostdin -nostats -loglevel level+info -copyts".split(" ");
  const args = [...common, ...before, ...inputFile(path), "-map", "0:V:0", ...after];
  return spawn(args, `reading the video ${displayPath(path)}`, "reads");
}

/** The timestamp in seconds, if the line reports a picture. */
export function timestampIn(line: string): number | undefined {
  const ticks = PICTURE.exec(line)?.[1];
  return ticks === undefined ? undefined : Number(ticks) / 1e6;
}

/** What a line says is wrong with the file, if anything. A file's own tags are logged too, and do not count. */
export function damageIn(line: string): string | undefined {
  const text = /^(?:\[[^\]]*\] )*?\[(?:warning|error|fatal)\] (.*)|^\[[^\]]* @ [^\]]*\] \[info\] (concealing.*)/.exec(
    line,
  );
  const said = text?.[1] ?? text?.[2] ?? "";
  return CUT_SHORT.test(said) ? "it is cut short" : DAMAGE.test(said) ? `it is damaged (${said.trim()})` : undefined;
}

/** Why ffmpeg gave up, if the line says. */
export function complaintIn(line: string, path: string): string | undefined {
  return /\[(?:error|fatal)\] (.*)/.exec(line)?.[1].replace(`file:${path}: `, "").trim();
}

export function videoError(path: string, problem: string): ShutterlineError {
  return new ShutterlineError(`${displayPath(path)}: ${problem}`);
}
