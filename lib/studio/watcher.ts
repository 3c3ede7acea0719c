/** Watches files by looking at them in turn, which also works on shared disks and across editors' atomic saves. */

import { fromFileUrl } from "@std/path";
import { isInside } from "../support/files.ts";
import { IS_REMOTE, PACKAGE_ROOT } from "../support/package_root.ts";

const LOOK_MS = 100;
const OWN_CODE = (IS_REMOTE ? [] : ["lib", "mod.ts"]).map((name): string => fromFileUrl(new URL(name, PACKAGE_ROOT)));

export class Watcher implements Disposable {
  readonly #states = new Map<string, string>();
  readonly #timer = setInterval(() => this.#look(), LOOK_MS);

  constructor(readonly onChange: () => void) {}

  /** `readAt` is when reading them began. One that was saved since then has changed already. */
  add(paths: readonly string[], readAt: number): void {
    for (const path of paths) {
      if (this.#states.has(path) || isLibrary(path)) continue;
      const info = infoOf(path);
      const saved = info?.mtime?.getTime() ?? 0;
      this.#states.set(path, saved >= readAt && saved <= Date.now() ? "" : stateOf(info));
    }
  }

  [Symbol.dispose](): void {
    clearInterval(this.#timer);
  }

  #look(): void {
    let changed = false;
    for (const [path, before] of this.#states) {
      const state = stateOf(infoOf(path));
      changed ||= state !== before;
      this.#states.set(path, state);
    }
    if (changed) this.onChange();
  }
}

function isLibrary(path: string): boolean {
  return OWN_CODE.some((own) => isInside(own, path)) || /[\\/](node_modules|deno[\\/]npm)[\\/]/.test(path);
}

function infoOf(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch {
    return undefined;
  }
}

function stateOf(info: Deno.FileInfo | undefined): string {
  return info?.isFile ? `${info.ino} ${info.size} ${info.mtime?.getTime()} ${info.ctime?.getTime()}` : "absent";
}

/** The local files that a module imports, directly or not, found or not. */
export async function importsOf(path: string, config: readonly string[]): Promise<string[]> {
  const args = ["info", "--json", "--no-lock", ...config, path];
  const { success, stdout } = await new Deno.Command(Deno.execPath(), { args }).output();
  const { modules }: { modules: { specifier: string }[] } = success
    ? JSON.parse(new TextDecoder().decode(stdout))
    : { modules: [] };
  return modules.filter(({ specifier }) => specifier.startsWith("file:")).map(({ specifier }) =>
    fromFileUrl(specifier)
  );
}
