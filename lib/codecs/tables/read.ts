/** Reads a table from a file, by its extension. */

import { extname } from "@std/path";
import { show, ShutterlineError, UsageError, within } from "../../support/errors.ts";
import { displayPath, readWhole } from "../../support/files.ts";
import { parseJson } from "../json_syntax.ts";
import { decodeText } from "../text_encoding.ts";
import { readDelimited } from "./delimited.ts";
import { looseName, type Table } from "./table.ts";

const READERS = new Map<string, (text: string, expected: readonly string[]) => Table>([
  [".csv", readDelimited],
  [".tsv", readDelimited],
  [".txt", readDelimited],
  [".json", readJson],
  [".jsonl", readJsonLines],
  [".ndjson", readJsonLines],
]);

/** `expected` names the columns that the caller can use, by which a header is told from a title. */
export async function readTable(path: string, expected: readonly string[]): Promise<Table> {
  const read = READERS.get(extname(path).toLowerCase());
  if (!read) throw new UsageError(`${displayPath(path)} is not a table; save it as .csv, .tsv, .json or .jsonl`);
  const bytes = await readWhole(path);
  return within(displayPath(path), () => {
    const table = read(textOf(bytes), expected);
    if (table.rows.length === 0) throw new ShutterlineError("it has no rows");
    return table;
  });
}

/** What is not Unicode is taken for what Excel writes in western Europe and the Americas. */
function textOf(bytes: Uint8Array): string {
  try {
    return decodeText(bytes);
  } catch (error) {
    // A file that is partly UTF-8 is damaged, and would be misread.
    if (/[^\p{ASCII}\ufffd]/u.test(new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes))) throw error;
    return decodeText(bytes, () => "windows-1252");
  }
}

function readJson(text: string): Table {
  const rows = parseJson(text);
  if (!Array.isArray(rows)) {
    throw new ShutterlineError(`it holds ${show(rows)}; expected a list with an object for each row`);
  }
  return tableOf(rows.map((value, i) => ({ place: `item ${i + 1}`, value })));
}

function readJsonLines(text: string): Table {
  return tableOf(
    text.split("\n").flatMap((line, i) => {
      const place = `line ${i + 1}`;
      try {
        return line.trim() === "" ? [] : [{ place, value: JSON.parse(line) }];
      } catch {
        return [{ place, value: line }];
      }
    }),
  );
}

function tableOf(items: readonly { place: string; value: unknown }[]): Table {
  const isRow = (value: unknown): value is object =>
    typeof value === "object" && value !== null && !Array.isArray(value);
  const columns: string[] = [];
  const rows = items.map(({ place, value }) => {
    if (!isRow(value)) return { place, cells: [], problem: `it is ${show(value)}; expected an object in JSON` };
    const cells: unknown[] = [];
    for (const [key, cell] of Object.entries(value)) {
      // Rows may spell a name differently, unless one row uses both spellings.
      const isSame = (name: string): boolean => name === key || looseName(name) === looseName(key) && !(name in value);
      const column = columns.includes(key) ? columns.indexOf(key) : columns.findIndex(isSame);
      cells[column >= 0 ? column : columns.push(key) - 1] = cell ?? undefined;
    }
    return { place, cells };
  });
  return { columns, rows };
}
