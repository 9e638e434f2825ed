import type { LogicalType, SchemaElement } from "hyparquet";

/** The types of the first Parquet standard, in the terms of today's. */
const OLD_TYPES: Partial<Record<string, LogicalType>> = {
  UTF8: { type: "STRING" },
  ENUM: { type: "ENUM" },
  JSON: { type: "JSON" },
  DATE: { type: "DATE" },
  INTERVAL: { type: "INTERVAL" },
  LIST: { type: "LIST" },
  MAP: { type: "MAP" },
  MAP_KEY_VALUE: { type: "MAP" },
  TIME_MILLIS: { type: "TIME", unit: "MILLIS", isAdjustedToUTC: true },
  TIME_MICROS: { type: "TIME", unit: "MICROS", isAdjustedToUTC: true },
  TIMESTAMP_MILLIS: { type: "TIMESTAMP", unit: "MILLIS", isAdjustedToUTC: true },
  TIMESTAMP_MICROS: { type: "TIMESTAMP", unit: "MICROS", isAdjustedToUTC: true },
};

/** How many digits of a second each unit of time has. */
export const UNIT_DIGITS = { MILLIS: 3, MICROS: 6, NANOS: 9 };

/** What the stored values of a column mean, whichever way its writer said so. */
export function logicalTypeOf(element: SchemaElement): LogicalType | undefined {
  const { logical_type: logical, converted_type: old = "", precision = 0, scale = 0 } = element;
  if (logical?.type) return logical;
  if (old === "DECIMAL") return { type: "DECIMAL", precision, scale };
  const [, unsigned, bits] = /^(U?)INT_(\d+)$/.exec(old) ?? [];
  return bits ? { type: "INTEGER", bitWidth: Number(bits), isSigned: !unsigned } : OLD_TYPES[old];
}

/** The `native` of a column that was read from Parquet, from which the writer gives it the same type again. */
export interface ParquetNative {
  readonly parquet?: SchemaElement;
  /** It was a list, a map or a struct, which the writer stores as JSON. */
  readonly wasNested?: boolean;
}
