import { fromFileUrl } from "@std/path";
import { PACKAGE_ROOT } from "../support/package_root.ts";

/** `deno task` runs a command in the package's folder. This goes back to the one in which the user typed it. */
export function enterCallersFolder(): void {
  if (Deno.permissions.querySync({ name: "env", variable: "INIT_CWD" }).state !== "granted") return;
  const typedIn = Deno.env.get("INIT_CWD");
  if (!typedIn || PACKAGE_ROOT.protocol !== "file:") return;
  // Anywhere else, the variable was left by some other task runner further up.
  if (Deno.realPathSync(fromFileUrl(PACKAGE_ROOT)) === Deno.realPathSync(".")) Deno.chdir(typedIn);
}
