/** CSV and its relatives, as spreadsheets save them. */

import { parse } from "csv-parse/sync";
import { messageOf, ShutterlineError } from "../../support/errors.ts";
import { isFence } from "../code_fence.ts";
import { looseName, type Table, type TableRow } from "./table.ts";

const DELIMITERS = [",", ";", "\t", "|"];
/** How many rows of titles and notes may stand above the header. */
const HEADER_REACH = 30;
/** A cell of the line that Markdown and databases draw under a header. */
const RULE = /^(:?-+:?|[-=+ ]{3,})$/;

interface Line {
  readonly number: number;
  readonly cells: string[];
}

/** The header is the row that names most of the `expected` columns, and the delimiter is the one that shows it. */
export function readDelimited(text: string, expected: readonly string[]): Table {
  const wanted = new Set(expected.map(looseName));
  const candidates = DELIMITERS.flatMap((delimiter) =>
    openingLines(text, delimiter).map(({ number, cells }) => {
      const known = new Set(cells.map(looseName).filter((name) => wanted.has(name))).size;
      return { delimiter, number, columns: cells, known };
    })
  );
  if (candidates.length === 0) throw new ShutterlineError("it is empty");
  const width = (cells: string[]): number => cells.filter(Boolean).length;
  const { delimiter, number, columns, known } = candidates.reduce((best, next) =>
    (next.known - best.known || width(next.columns) - width(best.columns)) > 0 ? next : best
  );
  if (known === 0) {
    throw new ShutterlineError(`it has no header that names any of the columns in use: ${expected.join(", ")}`);
  }
  const isHeader = ({ cells }: Line): boolean => width(cells) > 1 && cells.join("\n") === columns.join("\n");
  const lines = linesUnder(number, linesOf(text, delimiter), isHeader);
  const followsHeader = (i: number): boolean => i === 0 || isHeader(lines[i - 1]);
  const rows = lines.filter((line, i) => !isHeader(line) && !(followsHeader(i) && isRule(line, delimiter)));
  return { columns, delimiter, rows: rows.map((line) => rowOf(line, columns.length, delimiter)) };
}

/** A table in a Markdown code block ends with the block, unless a later one repeats its header. */
function linesUnder(header: number, all: readonly Line[], isHeader: (line: Line) => boolean): Line[] {
  const isFenceLine = ({ cells }: Line): boolean => isFence(cells[0]) && !cells.slice(1).some(Boolean);
  const below = all.filter(({ number }) => number > header);
  const isInBlock = all.filter((line) => line.number < header && isFenceLine(line)).length % 2 === 1;
  const end = isInBlock ? below.findIndex(isFenceLine) : -1;
  if (end < 0) return below.filter((line) => !isFenceLine(line));
  const next = below.findIndex((line, i) => i > end && isFenceLine(line));
  if (next < 0 || next + 1 === below.length) return below.slice(0, end);
  if (isHeader(below[next + 1])) return [...below.slice(0, end), ...linesUnder(below[next + 1].number, all, isHeader)];
  throw new ShutterlineError(`line ${below[next].number}: a second code block starts; keep only the table's own`);
}

/** A lone hyphen may be a value, unless bars show that the table is Markdown. */
function isRule({ cells }: Line, delimiter: string): boolean {
  const filled = cells.filter(Boolean);
  return filled.every((cell) => RULE.test(cell)) && (delimiter === "|" || filled.some((cell) => cell.length >= 3));
}

function rowOf({ number, cells }: Line, width: number, delimiter: string): TableRow {
  const count = cells.findLastIndex(Boolean) + 1;
  const row = { place: `line ${number}`, cells: cells.map((cell) => cell || undefined) };
  if (count <= width) return row;
  const advice = `put quotes round a cell that holds ${JSON.stringify(delimiter)}`;
  return { ...row, problem: `it has ${count} cells, but the header has ${width}; ${advice}` };
}

/** A wrong delimiter may meet what looks like a broken quote. The lines before that still count. */
function openingLines(text: string, delimiter: string): Line[] {
  const lines: Line[] = [];
  try {
    linesOf(text, delimiter, lines, HEADER_REACH);
  } catch {
    // The right delimiter reads the whole file later, and reports this.
  }
  return lines;
}

/** The lines that are not empty. */
function linesOf(text: string, delimiter: string, lines: Line[] = [], limit?: number): Line[] {
  let number = 1;
  const collect = (record: string[], context: { lines: number }): string[] => {
    const cells = record.map((cell) => cell.trim().normalize("NFC"));
    if (cells.some(Boolean)) lines.push({ number, cells });
    number = context.lines + 1;
    return [];
  };
  const lenient = { relax_column_count: true, relax_quotes: true, ltrim: true };
  try {
    parse(text, { delimiter, record_delimiter: "\n", ...lenient, to: limit, on_record: collect });
  } catch (error) {
    const unclosed = (error as { code?: string }).code === "CSV_QUOTE_NOT_CLOSED";
    throw new ShutterlineError(`line ${number}: ${unclosed ? "a quote is never closed" : messageOf(error)}`);
  }
  return lines;
}
