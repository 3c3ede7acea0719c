// deno-lint-ignore-file no-import-prefix -- `deno task` downloads all that deno.json names, even for a plain render.
export * from "npm:@napi-rs/canvas@1.2.1";
