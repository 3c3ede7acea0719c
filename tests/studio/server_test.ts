import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { folderWith, runCli, sceneFile } from "../helpers.ts";
import { startStudio } from "./helpers.ts";

/** `fetch` will not send a Host of the caller's choosing. */
async function statusOf(url, path, headers) {
  const connection = await Deno.connect({ hostname: "127.0.0.1", port: Number(new URL(url).port) });
  const lines = Object.entries({ host: new URL(url).host, connection: "close", ...headers }).map((pair) =>
    pair.join(": ")
  );
  await connection.write(new TextEncoder().encode(`GET ${path} HTTP/1.1\r\n${lines.join("\r\n")}\r\n\r\n`));
  return Number((await new Response(connection.readable).text()).split(" ")[1]);
}

Deno.test("the studio answers only its own page, on 127.0.0.1", async () => {
  using folder = folderWith({ "a.ts": sceneFile("") });
  await using studio = await startStudio(folder.path, "a.ts");
  const { port } = new URL(studio.url);
  const cases = [
    ["/", {}, 200],
    ["/", { host: `localhost:${port}` }, 200],
    ["/", { host: `films.example:${port}` }, 403],
    ["/", { origin: "http://films.example" }, 403],
    ["/", { origin: "null" }, 403],
    ["/api/events", { "sec-fetch-site": "cross-site" }, 403],
    ["/code/deno.json", {}, 404],
    ["/code/lib/studio/page/../../../../etc/passwd", {}, 404],
    ["/api/files", {}, 404],
  ];
  for (const [path, headers, status] of cases) {
    assertEquals(await statusOf(studio.url, path, headers), status, `${path} ${Object.values(headers)}`);
  }
  if (Deno.build.os === "linux") await assertRejects(() => Deno.connect({ hostname: "127.0.0.2", port: Number(port) }));
  assertStringIncludes((await runCli(folder.path, "studio", "--port", port, "--no-open")).stderr, "it is in use");
});

Deno.test("the studio reads and writes only under its two folders", async () => {
  using outside = folderWith({ "secret.json": '{ "version": 1 }', "secret.ts": sceneFile("") });
  using folder = folderWith({ "a.ts": sceneFile("") });
  Deno.symlinkSync(outside.path, folder.file("door"));
  await using studio = await startStudio(folder.path, "a.ts");
  const document = { version: 1 };
  const peeping = { version: 1, children: [{ type: "image", source: outside.file("a.png") }] };
  const calls = [
    ["open", { file: outside.file("secret.json") }],
    ["open", { file: "door/secret.json" }],
    ["facts", { file: "door/secret.ts" }],
    ["facts", { file: "b.json", document: peeping }],
    ["save", { file: "../b.json", from: "b.json", document, stamp: null }],
    ["save", { file: "door/new/b.json", from: "b.json", document, stamp: null }],
    ["render", { file: "a.ts", options: { output: "../a.png" } }],
    ["render", { file: "a.ts", options: { output: outside.file("a.png") } }],
  ];
  for (const [name, body] of calls) assertEquals((await studio.call(name, body)).status, 403, JSON.stringify(body));
  assertEquals(
    (await studio.call("save", { file: "a.ts", from: "b.json", document, stamp: null, overwrite: true })).status,
    422,
  );
  assertEquals([folder.list(), outside.list(), (await studio.call("files")).json], [["a.ts", "door"], [
    "secret.json",
    "secret.ts",
  ], ["a.ts"]]);
});
