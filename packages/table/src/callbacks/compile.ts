import { showText } from "@procflow/csv-wasm/values";
import { isThenable } from "@procflow/iter/engine";
import { TableError } from "../errors.js";
import type { Callable, Expression, Fields, RowFunction } from "./callback.js";
import { describePlace } from "./results.js";

/** Makes the function of an expression. Only the user's own code and names from it are compiled, never a value. */
export function compile(expression: Expression): Callable {
  const { code, variables, usesRow } = expression;
  const declarations = variables.map((name) => `const ${name} = $procflow.shown(row.${name});`).join(" ");
  const body = `"use strict"; return (row) => {
    ${usesRow ? "$procflow.showAll(row);" : ""} ${declarations}
    return $procflow.result((\n${code}\n)); };`;
  return {
    call: new Function("$procflow", body)({ shown, showAll, result }) as RowFunction,
    blame(error, place) {
      const reason = String(error instanceof Error ? error.message : error).replace(/\.?$/, ".");
      const problem = `The expression ${showText(code)} failed at ${describePlace(place)}: ${reason}`;
      return new TableError("expression", problem + adviceOn(error, expression), {
        file: place.file,
        cause: error,
      });
    },
  };
}

/** A value as an expression sees it. */
function shown(value: unknown): unknown {
  if (typeof value !== "object") return value;
  return value instanceof Date ? value.toISOString() : (value ?? undefined);
}

function showAll(row: Fields): void {
  for (const key in row) if (typeof row[key] === "object") row[key] = shown(row[key]);
}

function result(value: unknown): unknown {
  if (typeof value !== "object" || !isThenable(value)) return value ?? null;
  // The error below is the failure to report.
  value.then(undefined, () => {});
  throw new Error("It gives a promise, and an expression cannot wait.");
}

function adviceOn(error: unknown, { code, variables }: Expression): string {
  if (!(error instanceof TypeError)) return "";
  const isAssigned = (name: string) =>
    code
      .split(name)
      .slice(1)
      .some((rest) => /^\s*=(?![=>])/.test(rest));
  if (variables.some(isAssigned)) return " To compare two values, write ===.";
  const hidden = variables.find((name) => Object.hasOwn(globalThis, name));
  return hidden ? ` The column ${hidden} hides JavaScript's own, which is globalThis.${hidden}.` : "";
}
