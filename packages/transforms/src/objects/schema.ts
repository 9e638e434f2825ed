import { ParseError } from "@procflow/csv-wasm";
import {
  type Awaitable,
  describe,
  isThenable,
  operator,
  type Sink,
  type Source,
  Stage,
  type Transformer,
} from "@procflow/iter/engine";
import { type Place, printable } from "./place.js";
import { gaveUpWaiting, isYupSchema, mayWait, validateYupNow } from "./schema-libraries.js";

/** Checks a value and gives its typed form: an object with `parse`, as in Zod, or any Standard Schema. */
export type Schema<T> = StandardSchema<T> | ParsingSchema<T>;

interface ParsingSchema<T> {
  parse(value: unknown): Awaitable<T>;
}

interface StandardSchema<T> {
  readonly "~standard": { readonly validate: (value: unknown) => Awaitable<Result<T>> };
}

type Result<T> = { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

/** A value on its way to a schema, with its place for the error. */
export interface Placed extends Place {
  readonly value: unknown;
}

export interface SchemaOptions<T> {
  schema: Schema<T>;
  sampleSize?: number | undefined;
  onError?: ((error: ParseError) => void) | undefined;
  /** Adds what the reader knows to a fault. */
  explain?: (fault: ParseError) => ParseError;
}

/**
 * Gives the schema's output for the first `sampleSize` values, and later ones as they are. A refused value
 * ends the stream with what `parse` threw, or else a ParseError. `onError` always gets a ParseError.
 * Throws a TypeError at once for something that is not a schema.
 */
export function applySchema<T>(options: SchemaOptions<T>): Transformer<Placed, T> {
  const check = checkerFor(options.schema);
  return operator(
    (source, sink) => new SchemaStage(source, sink, check, options.sampleSize ?? Infinity, options),
  );
}

/** As `applySchema`, for values that are all at hand. Throws a TypeError for a schema that has to wait. */
export function applySchemaNow<T>(groups: Iterable<readonly Placed[]>, options: SchemaOptions<T>): T[] {
  const { schema, sampleSize = Infinity } = options;
  const check = checkerFor(schema, false);
  const values: T[] = [];
  let remaining = sampleSize;
  for (const group of groups) {
    for (const item of group) {
      let output: Awaitable<T>;
      try {
        output = remaining-- > 0 ? check(item) : (item.value as T);
      } catch (error) {
        if (gaveUpWaiting(schema, item.value, error)) throw cannotWait();
        refuse(error, item, options);
        continue;
      }
      if (isThenable(output)) {
        // The TypeError is the failure to report.
        output.then(undefined, () => {});
        throw cannotWait();
      }
      values.push(output);
    }
  }
  return values;
}

function cannotWait(): TypeError {
  return new TypeError(
    "The schema has an async rule, which parseCsvToObjects cannot wait for. Use fromCsvToObjects or readTable.",
  );
}

type Check<T> = (item: Placed) => Awaitable<T>;

class SchemaStage<T> extends Stage<Placed, T> {
  constructor(
    source: Source<Placed>,
    sink: Sink<T>,
    private readonly check: Check<T>,
    private remaining: number,
    private readonly options: SchemaOptions<T>,
  ) {
    super(source, sink);
  }

  push(item: Placed): boolean {
    if (this.remaining-- <= 0) return this.sink.push(item.value as T);
    let output: Awaitable<T>;
    try {
      output = this.check(item);
    } catch (error) {
      return this.refuse(error, item);
    }
    if (!isThenable(output)) return this.sink.push(output);
    const outcome = output.then(
      (value) => () => this.sink.push(value),
      (error) => () => this.refuse(error, item),
    );
    return this.after(outcome, (proceed) => proceed());
  }

  private refuse(error: unknown, place: Place): boolean {
    try {
      refuse(error, place, this.options);
      return !this.closed;
    } catch (thrown) {
      return this.abort(thrown);
    }
  }
}

/** Hands a schema's refusal to `onError`, or throws it. */
function refuse<T>(
  error: unknown,
  place: Place,
  { onError, explain = (fault) => fault }: SchemaOptions<T>,
): void {
  if (!onError) throw error instanceof ParseError ? explain(error) : error;
  onError(explain(error instanceof ParseError ? error : mismatch(error, place)));
}

function checkerFor<T>(schema: Schema<T>, canWait = true): Check<T> {
  const methods = Object(schema) as Partial<StandardSchema<T> & ParsingSchema<T>>;
  if (typeof methods.parse === "function") {
    const parsing = schema as ParsingSchema<T>;
    return canWait ? parsingChecker(parsing) : ({ value }) => parsing.parse(value);
  }
  if (!canWait && isYupSchema(schema))
    return (item) => unwrap(validateYupNow(schema, item.value) as Result<T>, item);
  const standard = methods["~standard"];
  if (typeof standard?.validate !== "function") {
    throw new TypeError(
      `schema must have a parse method or be a Standard Schema, but got ${describe(schema)}.`,
    );
  }
  return (item) => {
    const result = standard.validate(item.value);
    return isThenable(result) ? result.then((settled) => unwrap(settled, item)) : unwrap(result, item);
  };
}

/** Other schemas than Zod's show their need of `parseAsync` only by an error that has no issues. */
function parsingChecker<T>(schema: ParsingSchema<T> & { parseAsync?(value: unknown): Promise<T> }): Check<T> {
  let isAsync: boolean | undefined;
  return ({ value }) => {
    // Not sooner, as a recursive schema may not be complete when the reader is made.
    isAsync ??= mayWait(schema);
    if (isAsync && schema.parseAsync) return schema.parseAsync(value);
    try {
      return schema.parse(value);
    } catch (error) {
      if (!schema.parseAsync || issuesOf(error)) throw error;
      isAsync = true;
      return schema.parseAsync(value);
    }
  };
}

function unwrap<T>(result: Result<T>, place: Place): T {
  if (result.issues) throw mismatch(result, place);
  return result.value;
}

function mismatch(cause: unknown, { row, line }: Place): ParseError {
  const [issue, ...others] = issuesOf(cause) ?? [];
  const steps = issue?.path?.map((step) => String(typeof step === "object" ? step.key : step));
  const path = steps?.join(".");
  const reason = printable(issue ? `${path ? `${path}: ` : ""}${issue.message}` : cause);
  return new ParseError({
    code: "schema",
    problem: `A value does not match the schema (${reason}${others.length > 0 ? `, and ${others.length} more` : ""})`,
    advice: "Mend it, or skip such values with onError.",
    row,
    line,
    column: steps?.[0],
    cause,
  });
}

function issuesOf(failure: unknown): readonly Issue[] | undefined {
  const { issues } = Object(failure) as { issues?: unknown };
  return Array.isArray(issues) ? issues : undefined;
}
