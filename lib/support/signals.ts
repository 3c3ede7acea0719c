/** Calls `listener` on Ctrl-C, on a request to end, and when the terminal closes. None of them then ends the process. */
export function onInterruption(listener: () => void): void {
  const names: Deno.Signal[] = Deno.build.os === "windows" ? ["SIGINT"] : ["SIGINT", "SIGTERM", "SIGHUP"];
  for (const name of names) Deno.addSignalListener(name, listener);
}
