import { decodeSingleBytes } from "#platform";
import { SEQUENCE, TO_TEXT } from "../../assembly/json/contract.js";
import { ParseError } from "../errors.js";
import { decodeUtf8 } from "../utf8.js";
import { digitRestorer } from "./digits.js";
import { flattenValue } from "./flatten.js";
import { guessLayout } from "./layout.js";
import type { JsonInputOptions } from "./options.js";
import { PushParser } from "./push-parser.js";
import type { Scanner } from "./scanner.js";

/** Options of a `JsonValueParser`. */
export interface JsonValueOptions extends JsonInputOptions {
  /** The members of nested objects move to the top, under names such as `user.name`. */
  flatten?: boolean | undefined;
  /** Under these keys of a row, an integer that a double cannot hold is given as the string of its digits. */
  exactKeys?: readonly string[] | undefined;
  /** Without `array`, the rows are the top-level values whatever the start suggests. Doubts are still told. */
  guessesArray?: false | undefined;
}

/** Reads rows as the values that `JSON.parse` gives, some at a time. */
export class JsonValueParser extends PushParser<unknown[]> {
  private current: Scanner | undefined = undefined;
  /** Where in the kernel's batch the latest group starts. */
  private first = 0;

  constructor(private readonly options: JsonValueOptions = {}) {
    super(options, { product: TO_TEXT });
  }

  /** The row and line, counted from 1, of a value in the latest group. */
  placeOf(index: number): { row: number; line: number } {
    return (this.current as Scanner).placeOf(this.first + index);
  }

  protected override guess(head: string, isFinal: boolean): number | undefined {
    return this.options.guessesArray === false ? SEQUENCE : guessLayout(head, isFinal, false);
  }

  protected take(scanner: Scanner): Iterable<unknown[]> {
    if (scanner.rowCount === 0) return [];
    this.current = scanner;
    this.first = 0;
    const { flatten, exactKeys } = this.options;
    const text = asArray(scanner);
    const values: unknown[] = JSON.parse(text);
    const restore = exactKeys?.length ? digitRestorer(text, exactKeys, flatten === true) : undefined;
    if (flatten) return this.flatten(values, scanner, restore);
    if (restore) values.forEach(restore);
    return [values];
  }

  private *flatten(
    values: readonly unknown[],
    scanner: Scanner,
    restore?: (row: unknown, index: number) => void,
  ): Generator<unknown[]> {
    let group: unknown[] = [];
    for (let index = 0; index < values.length && !this.closed; index++) {
      const result = flattenValue(values[index]);
      if ("flat" in result) {
        restore?.(result.flat, index);
        group.push(result.flat);
        continue;
      }
      const [code, problem, advice] = result.fault;
      yield group;
      this.raise(new ParseError({ code, problem, advice, ...scanner.placeOf(index) }), true);
      group = [];
      this.first = index + 1;
    }
    if (!this.closed) yield group;
  }
}

/** One call of `JSON.parse` for a batch costs much less than one for each value. */
function asArray({ machine, output, length }: Scanner): string {
  const { bytes, kernels } = machine;
  const end = output.at + length + 1;
  bytes[output.at] = 0x5b; // [
  bytes[end - 1] = 0x5d; // ]
  if (kernels.isAscii(output.at, end)) return decodeSingleBytes(bytes, output.at, end);
  return decodeUtf8(bytes.subarray(output.at, end));
}
