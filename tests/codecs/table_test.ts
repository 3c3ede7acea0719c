import { assertEquals, assertMatch, assertRejects, assertThrows } from "@std/assert";
import { basename, relative } from "@std/path";
import { NameTemplate } from "../../lib/batch/name_template.ts";
import { rowsOf } from "../../lib/batch/rows.ts";
import { numeralReader } from "../../lib/codecs/tables/numerals.ts";
import { readTable } from "../../lib/codecs/tables/read.ts";
import { parametersOf } from "../../lib/options/params.ts";
import { folderWith } from "../helpers.ts";

const PARAMETERS = parametersOf({ title: "", value: 0, fontSize: 1, lit: false });

async function rowsIn(content, name = "t.csv", template = "/out/{name}.gif", warn = () => {}) {
  using folder = folderWith({ [name]: content });
  const table = await readTable(folder.file(name), [...PARAMETERS.map(({ name }) => name), "name"]);
  return rowsOf(table, PARAMETERS, new NameTemplate(template), warn);
}

const meaningOf = (rows) => rows.map((row) => row.error ?? [basename(row.output), row.params]);
const latin = (text) => Uint8Array.from(text, (letter) => letter === "€" ? 0x80 : letter.charCodeAt(0));
const utf16 = (text) => new Uint8Array(Uint16Array.from(`\ufeff${text}`, (letter) => letter.charCodeAt(0)).buffer);
const FENCE = "```";
const fenced = (text, language = "") => `${FENCE}${language}\n${text}${FENCE}\n`;

Deno.test("a table means the same however a spreadsheet saved it", async () => {
  const clean = 'name,title,value\nq1,"Café, 2 €",0.25\nq2,Größter,1200.5\n';
  const semicolons = "name;title;value\r\nq1;Café, 2 €;0,25\r\nq2;Größter;1.200,5\r\n";
  const objects = [{ name: "q1", title: "Café, 2 €", value: 0.25 }, {
    Name: "q2",
    title: "Größter",
    value: "1200.5",
    lit: null,
  }];
  const forms = [
    [clean],
    [`\ufeff${clean.replaceAll("\n", "\r")}`],
    [latin(semicolons)],
    [`sep=;\n${semicolons}`],
    [utf16("name\ttitle\tvalue\r\nq1\tCafé, 2 €\t25%\r\nq2\tGrößter\t1,200.50\r\n")],
    [`Sales; by name, and by value\nTitle,,\n,,\n${clean.replace("name,title,value", " NAME , Title,Value,")}\n,,\n`],
    [clean.replace("q2", "\n,,\nname,title,value\nq2")],
    [fenced(clean, "csv")],
    [`${clean}${FENCE}`],
    [`Here is the table, as asked:\n\n${fenced(semicolons)}\nShall I add a row; or two?\n`],
    [`~~~~ csv\n${clean.replace("q2", "~~~~\nAnd the rest:\n~~~~\nname,title,value\nq2")}~~~~`],
    ["| name | title | value |\n|:-|---|--:|\n| q1 | Café, 2 € | 0.25 |\n| q2 | Größter | 1200.5 |\n", "t.txt"],
    [fenced(`${JSON.stringify(objects)}\n`, "json"), "t.json"],
    [fenced(objects.map((row) => `${JSON.stringify(row)}\n`).join("")), "t.jsonl"],
    [JSON.stringify(objects), "t.json"],
    [objects.map((row) => JSON.stringify(row)).join("\n\n"), "t.JSONL"],
  ];
  const expected = [["q1.gif", { title: "Café, 2 €", value: 0.25 }], ["q2.gif", { title: "Größter", value: 1200.5 }]];
  for (const form of forms) assertEquals(meaningOf(await rowsIn(...form)), expected, String(form[0]));
});

Deno.test("a code fence keeps line numbers and quoted fences, and hides no second block", async () => {
  const code = fenced("let a;\n", "js").trim();
  const rows = await rowsIn(fenced(`name,title\na,"${code}"\nb,-\n`));
  assertEquals(rows.map(({ place, params }) => [place, params.title]), [["line 3", code], ["line 6", "-"]]);
  const two = fenced("name,title\na,b\n") + fenced("c,d\n");
  await assertRejects(() => rowsIn(two), Error, "line 5: a second code block starts");
});

Deno.test("a row that may be a note is rendered, with a warning", async () => {
  const warnings = [];
  const rows = await rowsIn("name,title\n-,-\nb,\nSource: ours\n", "t.csv", undefined, (text) => warnings.push(text));
  assertEquals(rows.length, 3);
  assertEquals(warnings, ["line 4 has only one cell, as a note would, but is rendered like any other"]);
});

Deno.test("an empty cell leaves the default, and a bad cell fails only its row, by line", async () => {
  const warnings = [];
  const text = 'name,Font size,lit,valeu\na,,TRUE\n"b\nc",big,\nd,1,2,3,4\n,2,no\ne,3,no\n';
  const rows = await rowsIn(text, "t.csv", "/out/{name}.gif", (message) => warnings.push(message));
  assertEquals(rows.map(({ place }) => place), ["line 2", "line 3", "line 5", "line 6", "line 7"]);
  assertEquals(meaningOf(rows), [
    ["a.gif", { lit: true }],
    'parameter fontSize is "big"; expected a number',
    'it has 5 cells, but the header has 4; put quotes round a cell that holds ","',
    "name is empty, but it names the output",
    ["e.gif", { fontSize: 3, lit: false }],
  ]);
  assertEquals(warnings, ['the column "valeu" is not used; did you mean "value"?']);
});

Deno.test("a number that can be read in two ways follows the table, or is refused", () => {
  const read = (text, others, delimiter) => numeralReader([text, ...others], delimiter)(text);
  assertEquals([read("1.234", [], ","), read("1,234", [], ";"), read("1,234", ["0.5"], ";")], [1.234, 1.234, 1234]);
  assertEquals([read("1.234", ["2,5"], "\t"), read("−1 234,5", [], ";"), read("1,5E-03", [], ";")], [
    1234,
    -1234.5,
    0.0015,
  ]);
  assertEquals(["1,2,3", "", "0x10", "1.2.3", "%"].map((text) => read(text, [], ",")), Array(5).fill(undefined));
  assertThrows(() => read("1.234", [], ";"), Error, "may be 1.234 or 1234");
  assertThrows(() => read("1,234", [], ","), Error, "may be 1234 or 1.234");
});

Deno.test("a cell stays one name inside the output folder", async () => {
  const cells = ["../../up", "..", "/etc/x", "a\\..\\b", "C:x", "-y", "%04d", "nul", "a\u0000b", "{name}"];
  const rows = await rowsIn(JSON.stringify(cells.map((name) => ({ name }))), "t.json", "/out/{name}/{name}.png");
  const names = ["_._.._up", "__", "_etc_x", "a_.._b", "C_x", "-y", "%04d", "nul_", "a_b", "{name}"];
  assertEquals(
    rows.map(({ output }) => relative("/out", output)),
    names.map((name) => `${name}/${name.replace("%", "%%")}.png`),
  );
});

Deno.test("what spoils the whole table is refused with its cause", async () => {
  const cases = [
    ["name\nA\nb\na\n", "line 2 and line 4 would both write"],
    ["name\na/b\na_b\n", "would both write"],
    ["title\nx\n", "names {name}, but the table has no such column"],
    ["name,Value,VALUE\na,1,2\n", '2 columns are called "value"'],
    ['name,title\na,b\nc,"open\nd,e\n', "line 3: a quote is never closed"],
    ["a,b\n1,2\n", "no header"],
    ["name\n", "no rows"],
    ["", "empty"],
  ];
  for (const [text, message] of cases) await assertRejects(() => rowsIn(text), Error, message);
  await assertRejects(() => rowsIn("PK", "t.xlsx"), Error, "save it as .csv");
  assertMatch((await rowsIn('{"name":"a"}\n{oops\n', "t.jsonl"))[1].error, /expected an object/);
});
