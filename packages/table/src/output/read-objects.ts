import type { ParseError } from "@procflow/csv-wasm";
import { trimSpaces } from "@procflow/csv-wasm/values";
import { Enumerable } from "@procflow/iter";
import { createSource, OPEN, type Source } from "@procflow/iter/engine";
import type { ValueOptions } from "@procflow/transforms";
import { applySchema, convertText, namedTypes, Refusal, type Types } from "@procflow/transforms/internal";
import { ExactCells } from "../callbacks/exact-cells.js";
import type { Feed, OpenFeed } from "../plan/feed.js";
import type { Plan } from "../plan/plan.js";
import { Pass } from "../run/pass.js";
import { notingKeys } from "../sources/objects.js";
import { objectsIn, type PlacedObject } from "./objects.js";

/** The options of a reader that run the program's own code: functions in `types`, and a schema. */
type CodeOptions = Partial<Parameters<typeof applySchema>[0]> & Pick<ValueOptions, "types" | "nulls">;

/** Whether these options may give values of any kind, so that the rows of the table start as objects. */
export function runsCode({ schema, types }: CodeOptions): boolean {
  return schema !== undefined || functionsIn(types).length > 0;
}

/** The types for the cells. A column that has a function is text until the function gets it. */
export function typesOfCells(types: Types): Types {
  const functions = functionsIn(types);
  if (functions.length === 0) return types;
  return { ...(types as object), ...Object.fromEntries(functions.map(([key]) => [key, "string" as const])) };
}

/**
 * The objects of a plan that only reads, after its functions and its schema. Where the content of its one input
 * proves to be text, the reader of text makes them.
 */
export function objectsRead(plan: Plan, options: CodeOptions): Source<unknown> {
  // Something that is no schema throws here, at the call.
  if (options.schema) applySchema({ schema: options.schema });
  return createSource((sink) => {
    const pass = new Pass(plan);
    if (!plan.operators) return fromCells(pass, options)[OPEN](sink);
    const choose = async () => (await pass.asObjects("loop")) ?? fromCells(pass, options);
    return new Enumerable([pass])
      .flatMap(choose)
      .finalize(() => pass.close())
      [OPEN](sink);
  });
}

/** The rows of a plan as whole objects, after the functions and the schema of `options`. */
export function feedOfPlan(plan: Plan, options: CodeOptions = {}): OpenFeed {
  return async (start, taker) => {
    const pass = start(plan);
    const own = await pass.asObjects(taker);
    if (own) return notingKeys({ items: own, columns: () => [] });
    const { shape } = await pass.bind();
    const exact = shape.hasTags ? new ExactCells() : undefined;
    const converted = new Set(functionsIn(options.types).map(([key]) => key.normalize()));
    const columns = shape.columns.map((column) =>
      converted.has(column.key.normalize()) ? { ...column, slot: {} } : column,
    );
    const feed: Feed = { items: fromCells(pass, options, exact), columns: () => columns, exact };
    return options.schema ? notingKeys(feed) : feed;
  };
}

function fromCells(pass: Pass, options: CodeOptions, exact?: ExactCells): Enumerable<unknown> {
  const { schema, sampleSize, onError } = options;
  if (!runsCode(options)) return new Enumerable(objectsIn(pass, { exact }));
  const convert = converterOf(pass, options);
  let latest: PlacedObject;
  const placed = new Enumerable(objectsIn<PlacedObject>(pass, { exact, isPlaced: true })).filter((item) => {
    latest = item;
    const error = convert(item);
    if (error && !onError) throw error;
    if (error) onError?.(error);
    return !error;
  });
  if (!schema) return placed.map(({ value }) => value);
  const explain = (fault: ParseError) => {
    const index = pass.shape.columns.findIndex(({ key }) => key === fault.column);
    return fault.with({ file: latest.place.file, field: index < 0 ? undefined : index + 1 });
  };
  const checked = placed.transform(applySchema({ schema, sampleSize, onError, explain }));
  return exact ? checked.tap((output) => exact.carry(latest.value, output)) : checked;
}

/** Gives each text to the function of its column, and returns the error for the first that is refused. */
function converterOf(pass: Pass, { types, nulls = [""] }: CodeOptions) {
  const functions = new Map(functionsIn(types).map(([key, type]) => [key.normalize(), type]));
  const nullTexts = new Set(nulls.map(trimSpaces));
  const findColumns = () =>
    pass.shape.columns.flatMap(({ key }, index) => {
      const type = functions.get(key.normalize());
      return type ? { key, type, guessed: false, field: index + 1 } : [];
    });
  let columns: ReturnType<typeof findColumns> | undefined;
  return (item: PlacedObject): ParseError | undefined => {
    columns ??= findColumns();
    for (const column of columns) {
      const text = item.value[column.key] as string;
      const value = nullTexts.has(trimSpaces(text)) ? null : convertText(column, text);
      if (value instanceof Refusal)
        return value.at(item, column.field).with({ file: item.place.file, column: column.key });
      item.value[column.key] = value;
    }
    return undefined;
  };
}

function functionsIn(types: Types): [string, (text: string) => unknown][] {
  return [...namedTypes(types)].flatMap(([key, type]) => (typeof type === "function" ? [[key, type]] : []));
}
