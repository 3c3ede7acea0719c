// deno-lint-ignore-file no-import-prefix -- `deno task` downloads all that deno.json names, even for a plain render.
export * from "npm:fast-check@5.0.1";
