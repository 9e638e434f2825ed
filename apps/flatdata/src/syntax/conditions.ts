import { showText } from "@procflow/csv-wasm/values";
import type { Column, Condition, Operator, Shape } from "@procflow/table/internal";
import type { Job } from "../job.js";
import { UsageError } from "../report/errors.js";
import { findColumn, missingColumn, type Names, namesOf } from "./columns.js";
import { doubtText } from "./mistyped.js";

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

/** Reads a condition such as `total>100`, with advice in case it is mistyped. Throws a `UsageError`. */
export function parseCondition(text: string, shape: Shape, { flags }: Job<{ invert?: boolean }>): Condition {
  const table = namesOf(shape);
  const { column, operator, value } = split(text, table);
  if (operator === "<" && value.startsWith(">"))
    throw new UsageError("Write != for not equal, in place of <>.");
  const condition = { column: shape.columns[column] as Column, operator: operator as Operator, value };
  const doubt = doubtText(operator, value, table);
  // A row that matches shows that the text was meant. With the other operators, rows are kept in any case.
  if ((operator === "=" || operator === "~") && !flags.invert) return { ...condition, ifNoMatch: doubt };
  return { ...condition, ifText: doubt };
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
