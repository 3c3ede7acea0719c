import { join } from "@std/path";
import { pathOf } from "../support/files.ts";

/** A path for one of the package's scenes. Over HTTP, that is a temporary file which imports it. */
export function ownScene(url: URL): { readonly path: string } & Disposable {
  if (url.protocol === "file:") return { path: pathOf(url), [Symbol.dispose]: () => {} };
  const folder = Deno.makeTempDirSync();
  const path: string = join(folder, url.pathname.split("/").at(-1)!);
  const from = JSON.stringify(url.href);
  Deno.writeTextFileSync(path, `export * from ${from};\nexport { default } from ${from};\n`);
  return { path, [Symbol.dispose]: () => Deno.removeSync(folder, { recursive: true }) };
}
