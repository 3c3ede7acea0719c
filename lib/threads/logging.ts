/** Standard output belongs to `--json` and to a parent process, so whatever a scene prints goes to standard error. */

/** Deno prints these to standard output whatever `console.log` is, so they are left to a console with a stream of its own. */
const FORMATTERS = ["table", "count", "countReset", "time", "timeLog", "timeEnd"] as const;

export function logToStandardError(): void {
  const { error, group } = console;
  console.log =
    console.info =
    console.debug =
    console.dirxml =
      error;
  console.dir = (value, options) => error("%s", Deno.inspect(value, options));
  console.clear = () => {};
  console.group = console.groupCollapsed = (...label) => {
    if (label.length > 0) error(...label);
    group();
  };
  let formatter: Console | undefined;
  for (const name of FORMATTERS) {
    console[name] = (...args: unknown[]) => Reflect.apply((formatter ??= consoleOnto(error))[name], formatter, args);
  }
  // `process.stdout` writes through these too.
  for (const name of ["write", "writeSync"] as const) {
    Object.defineProperty(Deno.stdout, name, { value: Deno.stderr[name].bind(Deno.stderr) });
  }
  Object.defineProperty(Deno.stdout, "writable", { get: () => Deno.stderr.writable });
}

/** Node's modules take 20 ms to start, so they are not imported. */
function consoleOnto(print: Console["error"]): Console {
  const { Console } = process.getBuiltinModule("node:console");
  const { Writable } = process.getBuiltinModule("node:stream");
  const stream = new Writable({
    write(text, _, done) {
      print("%s", String(text).replace(/\n$/, ""));
      done();
    },
  });
  return new Console(stream) as unknown as Console;
}
