/** Writes to standard error. A terminal that has closed makes that fail, which must not stop a render or its clean-up. */
export function writeError(text: string): void {
  const bytes = new TextEncoder().encode(text);
  try {
    for (let written = 0; written < bytes.length;) written += Deno.stderr.writeSync(bytes.subarray(written));
  } catch {
    // Nobody is left to read it.
  }
}

/** The same for a line, through the console, which a program may have redirected. */
export function printError(line: string, level: "error" | "warn" = "error"): void {
  try {
    console[level](line);
  } catch {
    // Nobody is left to read it.
  }
}
