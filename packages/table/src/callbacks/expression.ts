import { adviseReading, RowEditor, SAMPLE_BYTES } from "@procflow/csv-wasm/internal";
import { AUTO_ROWS, isNumeric, showText, typeOfKinds } from "@procflow/csv-wasm/values";
import { createNotice } from "@procflow/transforms/internal";
import { describeMissingColumn } from "@procflow/transforms/table";
import { TableError } from "../errors.js";
import type { StepContext } from "../plan/plan.js";
import type { Column, Sample, Shape } from "../plan/shape.js";
import { guessKinds } from "../steps/kinds.js";
import { type Callback, type Read, typeInObjects } from "./callback.js";
import { compile } from "./compile.js";
import { freeNamesIn, syntaxErrorIn } from "./free-names.js";
import { NAME } from "./reads.js";

/** Through these an expression can keep a state or print, so its rows must come in order, on one thread. */
const STATEFUL = ["globalThis", "global", "console", "process"];

/**
 * An expression of the user's, in which a column is a variable and `row` is the whole row.
 * Throws a `TableError` at once if the code is not one expression.
 */
export function expression(code: string): Callback {
  checkSyntax(code);
  const { variables: free, declared, keys, usesWholeRow } = freeNamesIn(code);
  return async (shape, context) => {
    const named = new Map<string, Column>(
      usesWholeRow ? shape.columns.map((column) => [column.key, column]) : [],
    );
    const variables = free.filter((name) => findColumn(name, shape));
    const outer = free.filter((name) => !variables.includes(name) && !declared.has(name));
    for (const name of [...variables, ...keys, ...outer.filter((name) => !Object.hasOwn(globalThis, name))])
      named.set(name, findColumn(name, shape) ?? refuseName(name, code, shape));
    const typeOf = await typesFor([...new Set(named.values())], shape, context);
    const reads = Array.from(named, ([key, column]) => ({ key, column, type: typeOf(column) }));
    const data = { code, variables, usesRow: usesWholeRow || keys.length > 0 };
    const isShared = !outer.some((name) => STATEFUL.includes(name));
    return { ...compile(data), reads, expression: isShared ? data : undefined };
  };
}

function checkSyntax(code: string): void {
  let error: SyntaxError | undefined;
  try {
    error = syntaxErrorIn(code);
  } catch (cause) {
    const problem = "Expressions need code generation, which is turned off here.";
    const advice =
      "Run Node without --disallow-code-generation-from-strings, or use the library's derive and filter.";
    throw new TableError("expression", `${problem} ${advice}`, { cause });
  }
  if (!error) return;
  const problem = `${showText(code, 200)} is not a JavaScript expression (${error.message}).`;
  throw new TableError(
    "bad-step",
    `${problem} For a column whose name is not one plain word, write row["Cost $"].`,
  );
}

function findColumn(name: string, { columns }: Shape): Column | undefined {
  return (
    columns.find(({ key }) => key === name) ??
    columns.find(({ key, label }) => label === name || key.normalize() === name.normalize())
  );
}

function refuseName(name: string, code: string, { columns }: Shape): never {
  const keys = columns.map(({ key }) => key);
  const word = new RegExp(`^${NAME}$`, "u");
  const meant = keys.find((key) => !word.test(key) && key.includes(name) && code.includes(key));
  const advice =
    meant === undefined ? "" : ` To use the column ${showText(meant)}, write row[${showText(meant, 200)}].`;
  throw new TableError("unknown-column", describeMissingColumn(name, keys) + advice);
}

/** A column that has no type gets one as by "auto". Only the expression sees it, so the cells stay as they were typed. */
async function typesFor(
  columns: readonly Column[],
  shape: Shape,
  context: StepContext,
): Promise<(column: Column) => Read["type"]> {
  const types = new Map<Column, Read["type"]>();
  const open = columns.filter(({ slot }) => slot.type === undefined);
  const sample = open.length > 0 ? await context.sample(SAMPLE_BYTES) : undefined;
  const kinds = sample ? await guessKinds(context, open, SAMPLE_BYTES) : [];
  for (const column of open) {
    const index = sample?.shape.columns.findIndex(({ slot }) => slot === column.slot) ?? -1;
    if (!sample || index < 0) continue;
    const type = typeOfKinds(kinds[index] as number);
    const values = column.slot.isText ? undefined : firstValues(sample, index);
    // A number would round a long id, so the expression gets its digits as text, as it would from CSV.
    if (values?.some(isLongInteger)) {
      types.set(column, "string");
      tellLongIntegers(column, context);
    } else if (values && !values.some((value) => typeof value === "string")) continue;
    else if (type !== "string") types.set(column, `guessed ${type}`);
    else if (kinds[index] === 0 && sample.rows.length > 0) tellEmpty(column, context);
    else tellNearlyNumbers(column, values ?? firstValues(sample, index), context);
  }
  return (column) =>
    types.get(column) ?? (column.slot.type === "date" ? "nullable" : typeInObjects(column, shape));
}

function firstValues({ rows }: Sample, index: number): unknown[] {
  const editor = new RowEditor([{ key: "value", index, type: "tagged" }], {});
  try {
    const groups = rows.flatMap((part) => Array.from(editor.hold(part), ({ objects }) => objects));
    return groups
      .flat()
      .slice(0, AUTO_ROWS)
      .map(({ value }) => value);
  } finally {
    editor.close();
  }
}

function tellEmpty({ key }: Column, { settings }: StepContext): void {
  const problem = `The column ${showText(key)} has no value in its first rows, so it is read as text. For numbers, use `;
  settings.tell(createNotice("doubt", "empty-column", 1, [problem, { types: { [key]: "number" } }, "."]));
}

function isLongInteger(value: unknown): boolean {
  return Number.isInteger(value) && !Number.isSafeInteger(value);
}

function tellLongIntegers({ key }: Column, { settings }: StepContext): void {
  const problem = `The column ${showText(key)} is read as text, because a number would round its long integers. To compute with them, use `;
  const [exact, text] = [{ types: { [key]: "bigint" } }, { types: { [key]: "string" } }];
  settings.tell(
    createNotice("doubt", "not-numbers", 1, [
      problem,
      exact,
      " and numbers such as 1n. If they are ids, use ",
      text,
      ".",
    ]),
  );
}

/** A few stray texts make a column of numbers a string, with which `+` would join where it should add. */
function tellNearlyNumbers(column: Column, values: readonly unknown[], context: StepContext): void {
  const [{ key }, { settings }] = [column, context];
  const { notation } = settings;
  const texts = values
    .map((value) => String(value ?? "").trim())
    .filter((text) => text && !notation.nulls?.includes(text));
  const others = texts.filter((text) => !isNumeric(text, notation.decimal));
  const [text] = others;
  if (text === undefined && texts.some((each) => isLongInteger(Number(each))))
    tellLongIntegers(column, context);
  if (text === undefined || others.length * 2 > texts.length) return;
  // Where an option reads the text, "auto" has named it already.
  if (adviseReading({ ...notation, text, column: key, type: "number" })) return;
  const problem = `The column ${showText(key)} is read as text because of ${showText(text)}. If that means no value, use `;
  const nulls = [...(notation.nulls ?? [""]), text];
  const wording = [problem, { nulls }, ". If the column is text, use ", { types: { [key]: "string" } }, "."];
  settings.tell(createNotice("doubt", "not-numbers", 1, wording));
}
