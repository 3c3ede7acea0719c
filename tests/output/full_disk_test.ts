import { assertEquals, assertRejects } from "@std/assert";
import { stub } from "@std/testing/mock";
import { circle, render, scene } from "shutterline";
import { folderWith } from "../helpers.ts";

/** Until it is disposed of, each temporary file that is opened is Linux's device that is always full. */
function fullDisk() {
  const { open } = Deno;
  const openFull = (path, options) =>
    String(path).endsWith(".tmp") ? open("/dev/full", { write: true }) : open(path, options);
  const stubs = [stub(Deno, "open", openFull), stub(Deno, "create", openFull)];
  return { [Symbol.dispose]: () => stubs.forEach((each) => each.restore()) };
}

Deno.test("a full disk is an error, and leaves the good file", { ignore: Deno.build.os !== "linux" }, async () => {
  const source = scene({ width: 8, height: 8, duration: 0.1, children: [circle({ x: (t) => 50 * t, radius: 4 })] });
  for (const output of ["a.gif", "a.apng", "%d.png", "%d.ppm"]) {
    const name = output.replace("%d", "0");
    using folder = folderWith({ [name]: "the good file" });
    using _ = fullDisk();
    await assertRejects(
      () => render(source, { output: folder.file(output), workers: 1 }),
      Error,
      `${name}: the disk is full`,
    );
    assertEquals([folder.list(), Deno.readTextFileSync(folder.file(name))], [[name], "the good file"]);
  }
});
