/** From a table to a list of renders: each row's parameters and output. */

import { basename, extname } from "@std/path";
import { numeralReader } from "../codecs/tables/numerals.ts";
import { looseName, type Table } from "../codecs/tables/table.ts";
import { type Parameter, type Params, typedValue } from "../options/params.ts";
import { Output } from "../output/output.ts";
import { show, ShutterlineError, UsageError, within } from "../support/errors.ts";
import { displayPath } from "../support/files.ts";
import { didYouMean, suggestOrList } from "../support/suggest.ts";
import type { WarningHandler } from "../support/warnings.ts";
import type { NameTemplate } from "./name_template.ts";

export interface RowRender {
  /** Where the row is in the table. */
  readonly place: string;
  /** An absolute path. */
  readonly output: string;
  /** The list of a sequence that shares its folder. */
  readonly listName?: string;
  readonly params: Params;
}

export interface RowFailure {
  readonly place: string;
  readonly error: string;
}

/** The placeholder for a row's number, unless a column has this name. */
const ROW_NUMBER = "row";

export function rowsOf(
  table: Table,
  parameters: readonly Parameter[],
  template: NameTemplate,
  warn: WarningHandler,
): (RowRender | RowFailure)[] {
  const names = parameters.map(({ name }) => name);
  const columnOf = (name: string): number => findColumn(table, name, names);
  const bound = parameters.map((parameter) => ({ ...parameter, column: columnOf(parameter.name) }))
    .filter(({ column }) => column >= 0);
  const fields = new Map(template.fields.map((field) => [field, columnOf(field)]));
  for (const [field, column] of fields) {
    if (column >= 0 || field === ROW_NUMBER) continue;
    const advice = suggestOrList(field, [...table.columns.filter(Boolean), ROW_NUMBER]);
    throw new UsageError(`the output names {${field}}, but the table has no such column${advice}`);
  }
  const unbound = names.filter((name) => columnOf(name) < 0);
  const used = [...bound.map((b) => b.column), ...fields.values()];
  table.columns.forEach((column, i) => {
    const advice = used.includes(i) ? "" : didYouMean(column, unbound);
    if (advice) warn(`the column ${show(column)} is not used${advice}`);
  });

  const last = table.rows.at(-1)!;
  if (/^(grand )?(total|sum)s?:?$/i.test(String(last.cells[0]))) {
    warn(`${last.place} looks like a row of totals, but is rendered like any other`);
  }
  const note = table.rows.find(({ cells }) => table.delimiter && cells.length === 1 && table.columns.length > 1);
  if (note) warn(`${note.place} has only one cell, as a note would, but is rendered like any other`);

  const numerals = bound.filter(({ type }) => type === "number")
    .flatMap(({ column }) => table.rows.map(({ cells }) => cells[column]).filter((cell) => typeof cell === "string"));
  const numberIn = numeralReader(numerals, table.delimiter);
  const digits = String(table.rows.length).length;

  const rows = table.rows.map(({ place, cells, problem }, index): RowRender | RowFailure => {
    try {
      if (problem) throw new ShutterlineError(problem);
      const values = [...cells];
      const params: Record<string, unknown> = {};
      for (const { name, type, column } of bound) {
        const cell = cells[column];
        const isNumeral = type === "number" && typeof cell === "string";
        if (cell === undefined) continue;
        const value = isNumeral ? within(`parameter ${name}`, () => numberIn(cell)) ?? cell : cell;
        params[name] = values[column] = typedValue({ name, type }, value);
      }
      const number = String(index + 1).padStart(digits, "0");
      const output = new Output(template.fill((field) => fields.get(field)! < 0 ? number : values[fields.get(field)!]));
      return { place, params, output: output.path, listName: template.namesFile ? listNameOf(output) : undefined };
    } catch (error) {
      if (error instanceof ShutterlineError) return { place, error: error.message };
      throw error;
    }
  });
  refuseSharedOutputs(rows.filter((row) => "output" in row));
  return rows;
}

/** An exact match comes first, so that parameters such as `r` and `R` can both have columns. */
function findColumn({ columns }: Table, name: string, parameters: readonly string[]): number {
  const isLike = (column: string): boolean =>
    looseName(column) === looseName(name) && !(parameters.includes(column) && parameters.includes(name));
  const found = columns.includes(name) ? columns.filter((column) => column === name) : columns.filter(isLike);
  if (found.length > 1) {
    throw new ShutterlineError(`${found.length} columns are called ${show(name)}; rename all but one`);
  }
  return columns.indexOf(found[0]);
}

function listNameOf({ path }: Output): string {
  const stem: string = basename(path, extname(path));
  return `${stem.replace(/%%|[-_. ]?%\d*d/g, (text) => text === "%%" ? "%" : "")}.list`;
}

/** Names that differ only in case are one file on the usual disks of macOS and Windows. */
function refuseSharedOutputs(rows: readonly RowRender[]): void {
  const owners = new Map<string, string>();
  for (const { place, output } of rows) {
    const key = output.normalize("NFC").toLowerCase();
    const owner = owners.get(key);
    if (owner !== undefined) {
      const advice = "name the output by a column that differs, or by {row}";
      throw new UsageError(`${owner} and ${place} would both write ${displayPath(output)}; ${advice}`);
    }
    owners.set(key, place);
  }
}
