// What the right side of a condition may have been meant as, in the manner of other languages.
import { showText } from "@procflow/csv-wasm/values";
import { adviseNumber } from "@procflow/table/internal";
import { withFlags } from "../report/spelling.js";
import type { Names } from "./columns.js";

const OPERATORS = "The operators are =, !=, ~, !~, <, <=, > and >=.";
const NO_QUOTES = "It needs no quotes of its own.";
const AND = "--and adds a condition.";
const QUOTED = /^\s*(["'`“‘]).*["'`”’]\s*$/;
const SECOND_CONDITION = /&&|\sand\s.*[=<>~]/i;
const NUMBER_WITH_UNIT = /^\s*[-+]?(\p{Sc}\s*-?[\d.,]*\d|[\d.,]*\d\s*(\p{Sc}|%|\p{L}{1,3}))\s*$/u;

/** A doubt about a right side that is taken as text or as a pattern, if it looks like something else. */
export function doubtText(operator: string, value: string, table: Names): string | undefined {
  const text = showText(value);
  if (/[<>]/.test(operator)) {
    const advice = withFlags(adviseNumber(value)).trim() || adviseSyntax(value) || adviseOrder(value, table);
    return advice && `${text} is not a number, so it is compared as text. ${advice}`;
  }
  const isPattern = operator.endsWith("~");
  const advice =
    adviseSyntax(value) ??
    (isPattern ? advisePattern(value) : (adviseEquality(operator, value) ?? adviseColumn(value, table)));
  const role = isPattern ? "regular expression" : "text to find";
  return advice && `All after the first ${operator} is the ${role}, here ${text}. ${advice}`;
}

function adviseSyntax(value: string): string | undefined {
  if (/^[=<>~]/.test(value)) return OPERATORS;
  if (SECOND_CONDITION.test(value)) return AND;
  return QUOTED.test(value) ? NO_QUOTES : undefined;
}

function adviseOrder(value: string, table: Names): string | undefined {
  if (/\|\||\sor\s.*[=<>~]/i.test(value))
    return "There is no or: give the opposite conditions, with --and and --invert.";
  if (/[=<>~]/.test(value)) return AND;
  if (NUMBER_WITH_UNIT.test(value)) return "Write a number without its unit.";
  return adviseColumn(value, table);
}

function adviseColumn(value: string, { header = [] }: Names): string | undefined {
  const isColumn = value.trim() !== "" && header.includes(value.trim());
  return isColumn ? "The right side is a value, and cannot be a column." : undefined;
}

function adviseEquality(operator: string, value: string): string | undefined {
  if (!/[*|]|\sor\s.*=/i.test(value)) return undefined;
  const matching = operator === "=" ? "~" : "!~";
  return `${matching} takes a regular expression, as in 'city${matching}^(Bath|York)$'.`;
}

function advisePattern(value: string): string | undefined {
  return /^\/.*[\^$|*+].*\/i?$/.test(value) ? "It needs no slashes around it." : undefined;
}
