import {
  TAG_BIGINT,
  TAG_BOOLEAN,
  TAG_DATE,
  TAG_MISSING,
  TAG_NESTED,
  TAG_NULL,
  TAG_NUMBER,
} from "../../assembly/contract.js";
import type { RowGroup } from "../read/row-group.js";
import { bigIntMark } from "../write/raw-cell.js";

const LONG_INTEGER = /[:,[]-?\d{16}/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** Reads the numbers and dates of the fields at `indexes` into `group.tagged`: a run of doubles for each field. */
export function readTagged(group: RowGroup, indexes: readonly number[]): void {
  if (indexes.length === 0) return;
  const { machine } = group;
  const { starts, rows, rowCount } = group.index;
  let output = machine.reserve(group.tagged, indexes.length * rowCount * 8);
  for (const index of indexes) {
    machine.kernels.readTagged(group.at, starts.at, rows.at, rowCount, index, output);
    output += rowCount * 8;
  }
}

/** The value that a field's tag names, or undefined for a missing key. `read` is its double from `readTagged`. */
export function taggedValue(group: RowGroup, row: number, column: number, read: number): unknown {
  switch (group.firstByte(row, column)) {
    case TAG_NUMBER:
      return Number.isNaN(read) ? Number(group.field(row, column)) : read;
    case TAG_BIGINT: {
      const digits = group.field(row, column);
      return digits.includes(".") ? digits : BigInt(digits);
    }
    case TAG_BOOLEAN:
      return group.field(row, column) === "true";
    case TAG_DATE:
      return new Date(Number.isNaN(read) ? group.field(row, column) : read);
    case TAG_NESTED:
      return parseNested(group.field(row, column));
    case TAG_NULL:
      return null;
    case TAG_MISSING:
      return undefined;
    default:
      return group.field(row, column);
  }
}

/** As `JSON.parse`, but an integer that a double cannot hold becomes a bigint. */
function parseNested(json: string): unknown {
  if (!LONG_INTEGER.test(json)) return JSON.parse(json);
  const mark = bigIntMark();
  const marked = json.replace(STRING_OR_NUMBER, (token) =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${mark}${token}"` : token,
  );
  return JSON.parse(marked, (_, value) =>
    typeof value === "string" && value.startsWith(mark) ? BigInt(value.slice(mark.length)) : value,
  );
}
