/** File locks. The system frees one when its holder dies, which tells work in progress from what a kill left behind. */

/** Some network disks have no locks. */
type LockState = "taken" | "busy" | "unsupported";

/** A holder that has been suspended must not hold up the others for ever. */
const PATIENCE_MS = 5000;
const RETRY_MS = 5;

/** The lock lasts until the file is closed. */
export function tryLock(file: Deno.FsFile): LockState {
  try {
    return file.tryLockSync(true) ? "taken" : "busy";
  } catch {
    return "unsupported";
  }
}

/** Opens and locks a file that is known to have no living holder. */
export async function openAbandoned(path: string): Promise<Deno.FsFile | undefined> {
  // NFS gives an exclusive lock only to a writer.
  const file = await Deno.open(path, { write: true }).catch(() => undefined);
  if (file === undefined || tryLock(file) === "taken") return file;
  file.close();
}

/** Runs `action` on a file when no other holder has it. If the wait is in vain, `action` is told that it is `busy`. */
export async function whileLocked<T>(
  path: string,
  options: Deno.OpenOptions,
  action: (file: Deno.FsFile, busy: boolean) => Promise<T>,
): Promise<T> {
  const deadline = performance.now() + PATIENCE_MS;
  while (true) {
    using file = await Deno.open(path, options);
    const state = tryLock(file);
    // The last holder may have replaced or removed the file since it was opened.
    const busy = state === "busy" || state === "taken" && !isAt(file, path);
    if (!busy || performance.now() > deadline) return await action(file, busy);
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}

function isAt(file: Deno.FsFile, path: string): boolean {
  try {
    return file.statSync().ino === Deno.statSync(path).ino;
  } catch {
    return false;
  }
}
