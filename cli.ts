/**
 * The `shutterline` command.
 *
 * @module
 */

import { main } from "./lib/commands/main.ts";

// Exiting outright also ends a worker that is stuck in a scene's endless loop.
if (import.meta.main) Deno.exit(await main(Deno.args));
