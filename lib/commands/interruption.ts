/** Ctrl-C, a request to end, and a terminal that closes all stop a command in the same orderly way. */

/** Programs that wait on their input. The `render` task may run only the second. */
const IDLERS = [["cat"], ["ffmpeg", "-f", "s16le", "-i", "pipe:0", "-f", "null", "-"]];

export function listenForInterruption(): AbortSignal {
  const interruption = new AbortController();
  const listenFor = (name: Deno.Signal): void => Deno.addSignalListener(name, () => interruption.abort());
  listenFor("SIGINT");
  if (Deno.build.os !== "windows") {
    listenFor("SIGTERM");
    // A listener would undo `nohup`.
    isEndedByHangUp().then((isEnded) => isEnded && listenFor("SIGHUP"));
  }
  return interruption.signal;
}

/** Deno cannot say whether a signal is ignored, but a child inherits that, and so can be tried. */
async function isEndedByHangUp(): Promise<boolean> {
  // `nohup` takes both off the terminal.
  if (Deno.stdout.isTerminal() || Deno.stderr.isTerminal()) return true;
  for (const [command, ...args] of IDLERS) {
    if (Deno.permissions.querySync({ name: "run", command }).state !== "granted") continue;
    try {
      const child = new Deno.Command(command, { args, clearEnv: true, stdin: "piped", stdout: "null", stderr: "null" })
        .spawn();
      child.kill("SIGHUP");
      await child.stdin.close();
      return (await child.status).signal === "SIGHUP";
    } catch {
      // It is not installed.
    }
  }
  // A stray temporary file costs less than a night's render.
  return false;
}
