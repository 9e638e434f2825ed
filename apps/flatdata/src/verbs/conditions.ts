import type { Comparison } from "@procflow/csv-wasm/cells";
import { numberOf, showText } from "@procflow/csv-wasm/values";
import { UsageError } from "../report/errors.js";
import { findColumn, missingColumn } from "./columns.js";
import type { VerbJob } from "./flags.js";
import { doubtText } from "./mistyped.js";
import type { Names } from "./output.js";
import type { Test } from "./work.js";

const OPERATOR = /!=|!~|<=|>=|[=~<>]/g;

/** Throws a `UsageError` for a condition without an operator, which needs no input to see. */
export function checkCondition(condition: string): void {
  if (condition.search(OPERATOR) >= 0) return;
  const column = /^[\w .-]+$/.test(condition) ? condition : "total";
  throw new UsageError(
    `The condition ${showText(condition)} has no operator (=, !=, ~, !~, <, <=, > or >=). Put all of it in quotes, ` +
      `as in '${column}>100': without them, the shell takes > as a redirection, and writes a file named 100.`,
  );
}

/** A condition that has been read. */
export interface Parsed {
  test: Test;
  /** What may have been meant by it, for when no row matches. */
  ifNoMatch?: string | undefined;
}

/** Reads a condition such as `total>100`, and tells if it looks mistyped. Throws a `UsageError`. */
export function parseCondition(condition: string, table: Names, { flags, tell }: VerbJob): Parsed {
  const { column, operator, value } = split(condition, table);
  if (operator === "<" && value.startsWith(">"))
    throw new UsageError("Write != for not equal, in place of <>.");
  const ignoreCase = flags.ignoreCase === true;
  const comparison = operator as Comparison;
  if (/[<>]/.test(operator)) {
    const number = numberOf(value, flags.decimal);
    if (!Number.isNaN(number)) return { test: { column, comparison, value: number, ignoreCase } };
  }
  const test: Test = operator.endsWith("~")
    ? { column, pattern: toPattern(value, ignoreCase), matches: operator === "~" }
    : { column, comparison, value, ignoreCase };
  const doubt = doubtText(operator, value, table);
  // A row that matches shows that the text was meant. With the other operators, rows are kept in any case.
  if ((operator === "=" || operator === "~") && !flags.invert) return { test, ifNoMatch: doubt };
  if (doubt) tell(doubt);
  return { test };
}

/** Names may hold operators too, so each is tried as the one that ends the name. */
function split(condition: string, table: Names): { column: number; operator: string; value: string } {
  for (const { index, 0: operator } of condition.matchAll(OPERATOR)) {
    const name = condition.slice(0, index);
    const column = findColumn(name, table);
    if (column === undefined) continue;
    const value = condition.slice(index + operator.length);
    // In `city = Bath`, the spaces belong to the operator.
    const isSpaced = name.endsWith(" ") && table.header?.[column] !== name;
    return { column, operator, value: isSpaced ? value.replace(/^ /, "") : value };
  }
  throw missingColumn(condition.slice(0, condition.search(OPERATOR)).trim(), table);
}

function toPattern(source: string, ignoreCase: boolean): RegExp {
  const flags = ignoreCase ? "i" : "";
  try {
    return new RegExp(source, `${flags}u`);
  } catch {
    // The Unicode syntax refuses escapes that are usual elsewhere, such as \- and \_.
    try {
      return new RegExp(source, flags);
    } catch (error) {
      throw new UsageError(`${(error as Error).message}. Put \\ before a character that is meant as itself.`);
    }
  }
}
