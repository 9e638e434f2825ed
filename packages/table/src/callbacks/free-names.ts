// Finds the names that an expression takes from outside. The engine's own parser tells what each word is: a copy of
// the code with that word replaced compiles, or does not. No copy is ever run.
import { keyAt, NAME } from "./reads.js";

/** What an expression takes from outside. */
export interface FreeNames {
  /** Its variables, but for `row`. */
  readonly variables: readonly string[];
  /** Those of them that it also declares, in some inner function. */
  readonly declared: ReadonlySet<string>;
  /** The keys in each `row.key` and `row["key"]`. */
  readonly keys: readonly string[];
  /** It uses `row` in some other way, and so may read any column. */
  readonly usesWholeRow: boolean;
}

/** Why the code is not one expression, if it is not. Throws an EvalError where the host forbids generated code. */
export function syntaxErrorIn(code: string): SyntaxError | undefined {
  if (code.trim() === "") return new SyntaxError("It is empty");
  // Code that closes one kind of bracket and opens it again fails inside the other kind.
  return errorIn(`return (\n${code}\n);`) ?? errorIn(`return [\n${code}\n];`);
}

export function freeNamesIn(code: string): FreeNames {
  const variables = new Set<string>();
  const declared = new Set<string>();
  const keys: string[] = [];
  let usesWholeRow = false;
  for (const { 0: name, index } of code.matchAll(new RegExp(NAME, "gu"))) {
    const end = index + name.length;
    const compilesAs = (text: string) =>
      !errorIn(`return (\n${code.slice(0, index)}${text}${code.slice(end)}\n);`);
    // A reserved word can stand in a string, a comment or a property's name, but not for a variable.
    if (errorIn(`let ${name};`) || compilesAs("enum")) continue;
    if (!compilesAs("this.x") && !compilesAs("x: this.x")) declared.add(name);
    else if (name !== "row") variables.add(name);
    else {
      const key = keyAt(code, end);
      if (key === undefined || key in Object.prototype) usesWholeRow = true;
      else keys.push(key);
    }
  }
  // An inner `row` may be anything, so its keys say nothing about the columns.
  if (declared.has("row")) return { variables: [...variables], declared, keys: [], usesWholeRow: true };
  return { variables: [...variables], declared, keys, usesWholeRow };
}

function errorIn(body: string): SyntaxError | undefined {
  try {
    new Function(`"use strict"; ${body}`);
    return undefined;
  } catch (error) {
    if (error instanceof SyntaxError) return error;
    throw error;
  }
}
