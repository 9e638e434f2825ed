import { AT_FIELD, CONSUMED, PRODUCED, ROWS } from "../../assembly/contract.js";
import * as kernel from "../../assembly/json/contract.js";
import { WriteError } from "../errors.js";
import { type Machine, Region } from "../machine.js";
import { aBoolean, aListOf, oneOf } from "../options/check.js";
import type { JsonType, WriterOptions } from "../options/writer.js";
import { encodeUtf8 } from "../utf8.js";
import type { Notation } from "../values/columns.js";
import { decimalCode, encodeNulls } from "../values/notation.js";
import { type CellEncoder, type Cells, OUTPUT_WINDOW } from "./encoder.js";

const TYPES: Record<JsonType, number> = {
  string: kernel.AS_STRING,
  number: kernel.AS_NUMBER,
  "guessed number": kernel.AS_GUESSED_NUMBER,
  bigint: kernel.AS_INTEGER,
  boolean: kernel.AS_BOOLEAN,
};

const isText = (item: unknown) => typeof item === "string";

/** The rules for the options of a `Writer` of JSON. */
export const jsonRules = {
  array: aBoolean,
  keys: aListOf("strings", isText),
  types: aListOf("types", oneOf(...Object.keys(TYPES)).accepts),
  nulls: {
    expects: "an array of strings",
    accepts: (value: unknown) => Array.isArray(value) && value.every(isText),
  },
  decimal: oneOf(".", ","),
  dateOnly: aBoolean,
};

/** Writes each row as a JSON object, on a line of its own. */
export class JsonEncoder implements CellEncoder {
  private readonly pieces = new Region();
  private readonly types = new Region();
  private readonly output = new Region();
  private readonly keyCount: number;
  private readonly inArray: boolean;

  constructor(
    private readonly machine: Machine,
    options: WriterOptions,
  ) {
    const { keys = [], types = [], array = false } = options;
    this.keyCount = keys.length;
    this.inArray = array;
    const codes = keys.map((_, index) => TYPES[types[index] ?? "string"]);
    const typesAt = machine.reserve(this.types, codes.length);
    machine.bytes.set(codes, typesAt);
    useNotation(machine, options);

    const [opening, closing] = array ? [",\n", "}"] : ["", "}\n"];
    this.putPieces([opening, ...keys.map((key) => `,${JSON.stringify(key)}:`), closing]);
  }

  *encode({ at, length, rowsBefore }: Cells): Generator<Uint8Array> {
    const { machine, pieces, types, keyCount } = this;
    const output = machine.reserve(this.output, OUTPUT_WINDOW + pieces.size + keyCount * 4 + length * 6);
    const [end, enough] = [at + length, output + OUTPUT_WINDOW];
    let rows = rowsBefore;
    for (let from = at; from < end; from += machine.report(CONSUMED)) {
      const isSound = machine.kernels.writeJson(from, end, pieces.at, types.at, keyCount, output, enough);
      if (this.inArray && rows === 0) machine.bytes[output] = 0x5b; // [
      rows += machine.report(ROWS);
      if (machine.report(ROWS) > 0) yield machine.bytes.subarray(output, output + machine.report(PRODUCED));
      if (isSound) continue;
      throw new WriteError({
        code: "invalid-item",
        problem: "A value does not fit its type",
        advice: 'Mend it, or make its type "string".',
        row: rows + 1,
        field: machine.report(AT_FIELD) + 1,
      });
    }
  }

  private putPieces(texts: readonly string[]): void {
    const { machine } = this;
    const pieces = texts.map(encodeUtf8);
    let offset = (pieces.length + 1) * 4;
    const at = machine.reserve(
      this.pieces,
      pieces.reduce((sum, piece) => sum + piece.length, offset),
    );
    machine.words[at / 4] = offset;
    pieces.forEach((piece, index) => {
      machine.bytes.set(piece, at + offset);
      offset += piece.length;
      machine.words[at / 4 + index + 1] = offset;
    });
  }
}

/** Tells a machine's kernels how the values in cells are written. */
export function useNotation(machine: Machine, { decimal, nulls }: Notation): void {
  const list = nulls && encodeNulls(nulls);
  const at = list ? machine.reserve(new Region(), list.length) : 0;
  if (list) machine.bytes.set(list, at);
  machine.kernels.setNotation(decimalCode(decimal), at);
}
