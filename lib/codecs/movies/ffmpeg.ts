/** The ffmpeg program, as a child process that is fed on standard input. */

import { messageOf, ShutterlineError } from "../../support/errors.ts";
import { tailOf } from "../../support/pipes.ts";

const LINES_SHOWN = 8;
/** Some versions say this, and still exit with 0. Other complaints, as of a flaw in the sound, may be harmless. */
const WRITE_FAILED = /Error (writing trailer|closing file)/;
const DISK_FULL = /: No space left on device\r?$/m;
/** What it says when it was built without something. */
const LACKS = [
  [/Unknown encoder '(.+?)'/, "encoder"],
  [/No such filter: '(.+?)'/, "filter"],
  [/Requested output format '(.+?)'/, "muxer"],
  [/Unknown input format: '(.+?)'/, "demuxer"],
  [/Unrecognized option '(.+?)'/, "option"],
] as const;

export class Ffmpeg {
  readonly #child: Deno.ChildProcess;
  readonly #input: WritableStreamDefaultWriter<Uint8Array>;
  readonly #log: Promise<string>;

  /** `job` says, for messages, what it is being run for. */
  constructor(args: readonly string[], readonly job: string) {
    this.#child = spawn(["-hide_banner", "-nostdin", "-loglevel", "error", ...args], job, "writes");
    this.#input = this.#child.stdin.getWriter();
    this.#log = tailOf(this.#child.stderr);
  }

  /** Resolves when ffmpeg has taken the bytes, which is what holds a render back to its pace. */
  async write(bytes: Uint8Array): Promise<void> {
    try {
      await this.#input.write(bytes);
    } catch {
      await this.finish();
      throw await this.#failure("it stopped reading frames");
    }
  }

  async finish(): Promise<void> {
    await this.#input.close().catch(() => {});
    const { success, code, signal } = await this.#child.status;
    if (!success) throw await this.#failure(signal ? `it was ended by ${signal}` : `exit code ${code}`);
    if (WRITE_FAILED.test(await this.#log)) throw await this.#failure("it could not complete the file");
  }

  async kill(): Promise<void> {
    try {
      this.#child.kill("SIGKILL");
    } catch {
      // It has ended already.
    }
    await Promise.allSettled([this.#child.status, this.#input.abort()]);
  }

  async #failure(how: string): Promise<Error> {
    const log = await this.#log;
    // Whoever asked for the file knows its real name, and words this as for any other file.
    if (DISK_FULL.test(log)) return Object.assign(new Error("the disk is full"), { code: "ENOSPC" });
    for (const [pattern, kind] of LACKS) {
      const name = pattern.exec(log)?.[1];
      if (name === undefined) continue;
      const wayOut = "install a full build (apt install ffmpeg); .apng and .gif need nothing";
      return new ShutterlineError(`${this.job} needs the ${kind} ${name}, which the ffmpeg on PATH lacks; ${wayOut}`);
    }
    const lines = log.split(/[\r\n]+/).filter(Boolean).slice(-LINES_SHOWN);
    return new ShutterlineError([`ffmpeg failed in ${this.job} (${how})`, ...lines].join("\n    "));
  }
}

/** One that `writes` a file is fed on standard input; one that reads a file answers on standard output. */
export function spawn(args: string[], job: string, role: "writes" | "reads"): Deno.ChildProcess {
  const [stdin, stdout] = role === "writes" ? ["piped", "null"] as const : ["null", "piped"] as const;
  const start = (clearEnv: boolean): Deno.ChildProcess =>
    new Deno.Command("ffmpeg", { args, clearEnv, stdin, stdout, stderr: "piped" }).spawn();
  try {
    try {
      return start(false);
    } catch (error) {
      // With leave to run only ffmpeg, Deno will not hand it variables such as LD_LIBRARY_PATH.
      if (/\b(DY)?LD_/.test(messageOf(error))) return start(true);
      throw error;
    }
  } catch (error) {
    const refused = error instanceof Deno.errors.NotCapable ? ", and --allow-run=ffmpeg" : "";
    if (!refused && !(error instanceof Deno.errors.NotFound)) {
      throw new ShutterlineError(`cannot start ffmpeg for ${job}: ${messageOf(error)}`);
    }
    const wayOut = role === "writes" ? "; .apng and .gif need nothing" : "";
    throw new ShutterlineError(`${job} needs ffmpeg on PATH (apt install ffmpeg)${refused}${wayOut}`);
  }
}

/** The arguments that open a file. Its name is never an option or a protocol, and it can lead only to other files. */
export function inputFile(path: string): string[] {
  return ["-protocol_whitelist", "file", "-i", `file:${path}`];
}
