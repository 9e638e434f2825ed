import { showText } from "@procflow/csv-wasm/values";
import type { Column, Shape } from "@procflow/table/internal";
import { UsageError } from "../report/errors.js";
import { findColumn, missingColumn, namesOf } from "./columns.js";
import { splitList } from "./flag-values.js";

/** A name, in double quotes if it holds an equals sign, and then one that is not part of an operator. */
const ASSIGNMENT = /^\s*(?:"((?:[^"]|"")+)"\s*|([^=]*[^=!<>]))=(?![=>])(.*)$/s;

/** Reads `name=expression`. Throws a `UsageError`. */
export function parseAssignment(text: string): { name: string; code: string } {
  const [, quoted, bare = "", code] = ASSIGNMENT.exec(text) ?? [];
  const name = quoted?.replaceAll('""', '"') ?? bare.trim();
  if (code !== undefined && name !== "") return { name, code };
  throw new UsageError(
    `${showText(text)} gives the new column no name. Write the name, = and the expression in single quotes, as in 'net=total/1.2'.`,
  );
}

/** Reads a list such as `total=amount,3=town`. Throws a `UsageError`. */
export function parseRenamings(list: string, shape: Shape): { columns: Column[]; names: string[] } {
  const table = namesOf(shape);
  const pairs = (splitList(list) ?? [""]).map((item) => {
    // Names may hold an equals sign too, so each is tried as the one that ends the old name.
    const signs = Array.from(item.matchAll(/=/g), ({ index }) => index);
    const sign = signs.find((at) => findColumn(item.slice(0, at), table) !== undefined);
    if (sign === undefined && signs.length > 0) throw missingColumn(item.slice(0, signs[0]).trim(), table);
    const name = sign === undefined ? "" : item.slice(sign + 1).trim();
    if (name === "")
      throw new UsageError(
        `Give each column as old=new, with commas between them. Put a pair that holds a comma in double quotes: 'id=key,"Total, net=net"'.`,
      );
    return { column: shape.columns[findColumn(item.slice(0, sign), table) as number] as Column, name };
  });
  return { columns: pairs.map(({ column }) => column), names: pairs.map(({ name }) => name) };
}
