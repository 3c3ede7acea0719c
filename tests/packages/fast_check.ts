// Named here and not in deno.json, because `deno task` downloads all of that, even for a plain render.
export * from "npm:fast-check@5.0.1";
