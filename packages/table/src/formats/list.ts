import type { TableFormat } from "./format.js";
import { JSON_FORMAT } from "./json.js";
import { MARKDOWN } from "./markdown.js";
import { PARQUET } from "./parquet.js";
import { CSV, LAZYROW, RECORD, TSV } from "./tabular.js";
import { XLSX } from "./xlsx.js";

/** Every format. Readers, writers, flatdata's commands and the playground all follow from this list. */
export const FORMATS: readonly TableFormat[] = [
  CSV,
  TSV,
  JSON_FORMAT,
  RECORD,
  LAZYROW,
  PARQUET,
  XLSX,
  MARKDOWN,
];

/** The format of a name that has been checked. */
export function formatNamed(name: string): TableFormat {
  return FORMATS.find((format) => format.name === name) as TableFormat;
}

/** The formats that can be read. */
export const INPUT_FORMATS = FORMATS.filter(({ isText, read }) => isText || read);
