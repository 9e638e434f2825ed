import type { Comparison } from "@procflow/csv-wasm/cells";
import { numberOf, showText } from "@procflow/csv-wasm/values";
import { UsageError } from "../report/errors.js";
import { findColumn, missingColumn } from "./columns.js";
import type { VerbJob } from "./flags.js";
import { adviseNumber } from "./not-numbers.js";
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

/** Reads a condition such as `total>100`. Throws a `UsageError`. */
export function parseCondition(condition: string, table: Names, { flags, tell }: VerbJob): Test {
  const { column, operator, value } = split(condition, table);
  const ignoreCase = flags.ignoreCase === true;
  if (operator.endsWith("~"))
    return { column, pattern: toPattern(value, ignoreCase), matches: operator === "~" };
  const comparison = operator as Comparison;
  if (comparison === "=" || comparison === "!=") return { column, comparison, value, ignoreCase };
  if (comparison === "<" && value.startsWith(">"))
    throw new UsageError("Write != for not equal, in place of <>.");
  const number = numberOf(value, flags.decimal);
  if (!Number.isNaN(number)) return { column, comparison, value: number, ignoreCase };
  const advice = adviseNumber(value);
  if (advice) tell(`${showText(value)} is not a number, so it is compared as text.${advice}`);
  return { column, comparison, value, ignoreCase };
}

/** What may have been meant by a test that no row met, in the manner of other languages. */
export function adviseNoMatch(test: Test): string | undefined {
  if (!("value" in test) || test.comparison !== "=" || typeof test.value !== "string") return undefined;
  const { value } = test;
  const taken = `No row matched. All after the first = is the text to find, here ${showText(value)}.`;
  if (/^[=<>~]/.test(value)) return `${taken} The operators are =, !=, ~, !~, <, <=, > and >=.`;
  if (/^(["']).*\1$/.test(value)) return `${taken} It needs no quotes of its own.`;
  if (/&&| and .*[=<>~]/i.test(value)) return `${taken} --and adds a condition.`;
  if (/[*|]| or .*=/i.test(value))
    return `${taken} ~ takes a regular expression, as in 'city~^(Bath|York)$'.`;
  return undefined;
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
