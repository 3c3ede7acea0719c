// Named here and not in deno.json, because `deno task` downloads all of that, even for a plain render.
export { decode, encode } from "npm:fast-png@8.0.0";
