import * as kernel from "../../assembly/values/contract.js";
import { type Machine, Region } from "../machine.js";
import { encodeUtf8 } from "../utf8.js";
import {
  type DateOrder,
  type Decimal,
  decimalCode,
  encodeNulls,
  orderCode,
  type ValueType,
} from "./notation.js";

/** How the values of one column are read: their type, and how they are written. It is plain data. */
export interface ColumnReading {
  readonly type: ValueType;
  /** The type is that of "auto", which refuses a value where it would lose something. */
  readonly guessed?: boolean | undefined;
  readonly decimal?: Decimal | undefined;
  readonly dates?: DateOrder | undefined;
  /** The currency or `%` of amounts. An amount with any other unit is refused. */
  readonly unit?: string | undefined;
  readonly nulls?: readonly string[] | undefined;
}

/** Readings that only `readColumn` takes: whether there is a value, and which KIND_ bit it has. */
export type KernelReading = Omit<ColumnReading, "type"> & { readonly type: ValueType | "presence" | "kind" };

const TYPES: Record<KernelReading["type"], number> = {
  presence: kernel.AS_PRESENCE,
  kind: kernel.AS_KIND,
  string: kernel.AS_TEXT,
  number: kernel.AS_NUMBER,
  bigint: kernel.AS_BIGINT,
  boolean: kernel.AS_BOOLEAN,
  date: kernel.AS_DATE,
  amount: kernel.AS_AMOUNT,
};
const GUESSED_TYPES = { ...TYPES, number: kernel.AS_GUESSED_NUMBER, boolean: kernel.AS_GUESSED_BOOLEAN };

/** Writes readings one after another as the kernels take them, and returns the address of the first. */
export function putReadings(
  machine: Machine,
  readings: readonly KernelReading[],
  region = new Region(),
): number {
  // Columns mostly share one list of nulls.
  const lists = new Map<readonly string[], { offset: number; bytes: Uint8Array }>();
  let size = readings.length * kernel.READING_BYTES;
  for (const { nulls } of readings) {
    if (!nulls || lists.has(nulls)) continue;
    const bytes = encodeNulls(nulls);
    lists.set(nulls, { offset: size, bytes });
    size += bytes.length;
  }
  const first = machine.reserve(region, size);
  const { bytes, words } = machine;
  for (const list of lists.values()) bytes.set(list.bytes, first + list.offset);
  readings.forEach(({ type, guessed, decimal, dates, unit, nulls }, index) => {
    const at = first + index * kernel.READING_BYTES;
    const list = nulls && lists.get(nulls);
    words[(at + kernel.READING_TYPE) >> 2] = (guessed ? GUESSED_TYPES : TYPES)[type];
    words[(at + kernel.READING_DECIMAL) >> 2] = decimalCode(decimal);
    words[(at + kernel.READING_ORDER) >> 2] = orderCode(dates);
    words[(at + kernel.READING_NULLS) >> 2] = list ? first + list.offset : 0;
    machine.doubles[(at + kernel.READING_UNIT) >> 3] = 0;
    if (unit) bytes.set(encodeUtf8(unit).subarray(0, 8), at + kernel.READING_UNIT);
  });
  return first;
}
