import { AT_FIELD, AT_LINE, EXPECTED, FIELD_END, FOUND, ROW_END } from "../../assembly/contract.js";
import * as kernel from "../../assembly/json/contract.js";
import { WriteError } from "../errors.js";
import type { Machine } from "../machine.js";
import { type Batch, ParsedBatch } from "../read/batch.js";
import { encodeUtf8 } from "../utf8.js";
import { showText } from "../values/fault.js";
import { type Explanation, errorAt, kindOfValue, twoValues } from "./faults.js";
import { branchesOf, KeyTable, type Question } from "./key-table.js";
import type { JsonInputOptions } from "./options.js";
import { PushParser } from "./push-parser.js";
import type { Scanner } from "./scanner.js";

/** Options of a `JsonParser`. */
export interface JsonParserOptions extends JsonInputOptions {
  /** Nested objects become columns such as `user.name`. */
  flatten?: boolean | undefined;
  /** Starts each cell that is not a string with a tag that gives its kind. A `Writer` then needs `tags` too. */
  tags?: boolean | undefined;
  /** The header. By default it is the keys of the first object. */
  columns?: readonly string[] | undefined;
  /** The number of fields in every row, 0 for that of the first, or -1 for any. */
  fieldsPerRecord?: number | undefined;
  /** The most fields in a row. */
  maxFields?: number | undefined;
}

const HALF_PAIR = "UTF-8 cannot hold the half of a surrogate pair";
const MEND_ESCAPE = "Mend the \\u escape in the JSON.";

/**
 * Reads objects as a header and rows, and arrays as rows, in the batches of a `Parser`. The header is a batch
 * of its own. Numbers keep every digit, null is an empty field, and a nested value is its JSON.
 */
export class JsonParser extends PushParser<Batch> {
  private keys!: KeyTable;
  private batch!: ParsedBatch;
  private header: readonly string[] = [];
  private indexes = new Map<string, number>();
  private isBranch: ((key: string) => boolean) | undefined = undefined;
  private headerLine = 1;
  private rowsGiven = 0;

  constructor(private readonly options: JsonParserOptions = {}) {
    const { flatten, tags, fieldsPerRecord, maxFields } = options;
    super(options, { product: kernel.TO_CELLS, flatten, tags, fieldsPerRecord, maxFields });
  }

  /** Whether the first row is made of keys. Known once the first batch is out. */
  get hasHeader(): boolean {
    return this.header.length > 0;
  }

  protected override start(scanner: Scanner): void {
    this.keys = new KeyTable(scanner.machine);
    this.batch = new ParsedBatch(scanner.machine);
    this.batch.placeOf = (index) => scanner.placeOf(index);
    this.setHeader(this.options.columns ?? [], scanner);
  }

  protected *take(scanner: Scanner): Generator<Batch> {
    if (scanner.rowCount === 0) return;
    const { batch } = this;
    yield* this.finish(scanner);
    batch.region.at = scanner.output.at;
    batch.length = scanner.length;
    batch.rowCount = scanner.rowCount;
    this.rowsGiven += scanner.rowCount;
    yield batch;
  }

  /** Gives the header, unless there is none or it has gone out. */
  protected override *finish({ machine }: Scanner): Generator<Batch> {
    if (this.rowsGiven > 0 || !this.hasHeader) return;
    const bad = this.header.findIndex((name) => /\p{Surrogate}/u.test(name));
    if (bad >= 0) throw this.halfPair(1, bad);
    const names = this.header.map(encodeUtf8);
    const batch = new ParsedBatch(machine);
    batch.length = names.reduce((sum, name) => sum + name.length + 1, 0);
    let at = machine.reserve(batch.region, batch.length);
    for (const name of names) {
      machine.bytes.set(name, at);
      at += name.length;
      machine.bytes[at++] = FIELD_END;
    }
    machine.bytes[at - 1] = ROW_END;
    batch.rowCount = 1;
    batch.placeOf = () => ({ row: 1, line: this.headerLine });
    this.rowsGiven = 1;
    yield batch;
  }

  protected override handle(status: number, scanner: Scanner): Error | undefined {
    const { machine } = scanner;
    if (status === kernel.KEYS_FULL) this.keys.makeRoom(scanner.get(kernel.ROWS_SEEN));
    else if (status === kernel.NEW_KEYS)
      this.answer(this.keys.questions(scanner.get(kernel.QUESTIONS)), scanner);
    else if (status === kernel.HALF_SURROGATE && !this.options.onError) {
      const before = (this.rowsGiven || (this.hasHeader ? 1 : 0)) + scanner.rowCount;
      return this.halfPair(before + 1, machine.report(AT_FIELD));
    }
    const refusal = this.explainRefusal(status, machine);
    return refusal ? errorAt(machine, refusal) : super.handle(status, scanner);
  }

  private answer(questions: readonly Question[], scanner: Scanner): void {
    // A first object without keys counts too, as it could not be given a row later.
    if (!this.hasHeader && scanner.machine.report(FOUND) === 0) {
      this.headerLine = scanner.machine.report(AT_LINE);
      this.setHeader([...new Set(questions.map(({ name }) => name))], scanner);
    }
    for (const { name, isSolid, answer } of questions) {
      if (!isSolid) this.isBranch ??= branchesOf(this.header);
      answer(this.indexes.get(name) ?? (!isSolid && this.isBranch?.(name) ? kernel.BRANCH : kernel.REFUSED));
    }
  }

  private setHeader(names: readonly string[], scanner: Scanner): void {
    this.header = names;
    this.indexes = new Map(names.map((name, index) => [name, index]));
    scanner.setColumns(names.length);
  }

  /** Why a value that is JSON cannot be a row. */
  private explainRefusal(status: number, machine: Machine): Explanation | undefined {
    const culprit = machine.report(AT_FIELD);
    const [found, expected] = [machine.report(FOUND), machine.report(EXPECTED)];
    switch (status) {
      case kernel.NOT_A_ROW:
        return notARow(kindOfValue(culprit));
      case kernel.UNKNOWN_KEY: {
        const known = this.options.columns?.length ? "among the columns" : "in the first object";
        const problem = `The JSON key ${showText(this.keys.nameOf(culprit))} is not ${known}`;
        return ["unknown-key", problem, ["List every key in ", { columns: undefined }, "."]];
      }
      case kernel.TWO_VALUES:
        return twoValues(this.keys.nameOf(culprit));
      case kernel.HALF_SURROGATE:
        return ["invalid-value", "A JSON string holds half of a surrogate pair", MEND_ESCAPE];
      case kernel.WRONG_WIDTH: {
        const problem = `Expected ${expected} field${expected === 1 ? "" : "s"} but found ${found}`;
        return ["field-count", problem, ["Mend the row, or change ", { fieldsPerRecord: undefined }, "."]];
      }
      case kernel.TOO_WIDE:
        return [
          "too-many-fields",
          `A row has more than ${expected} fields`,
          ["Raise ", { maxFields: undefined }, "."],
        ];
      default:
        return undefined;
    }
  }

  /** The JSON is valid, and it is the table that cannot hold it. */
  private halfPair(row: number, index: number): WriteError {
    return new WriteError({
      code: "invalid-text",
      problem: HALF_PAIR,
      advice: MEND_ESCAPE,
      row,
      field: index + 1,
    });
  }
}

function notARow(kind: string): Explanation {
  const advice = "To make rows, the values must be all objects or all arrays.";
  if (kind === "an object") return ["not-a-row", "A JSON object follows arrays", advice];
  if (kind === "an array") return ["not-a-row", "A JSON array follows objects", advice];
  return ["not-a-row", "A JSON value is neither an object nor an array", advice];
}
