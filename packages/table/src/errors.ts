import { ParseError } from "@procflow/csv-wasm";
import type { Wording } from "@procflow/transforms/internal";

/** Why a step or an output could not do its work. Bad input is a `ParseError` instead. */
export type TableErrorCode =
  | "unknown-column"
  | "bad-step"
  | "bad-result"
  | "expression"
  | "wide-row"
  | "file-changed"
  | "out-of-memory"
  | "temporary-file"
  | "cannot-write";

/** A step or an output could not do its work. The message names the way out. */
export class TableError extends Error {
  override readonly name = "TableError";
  readonly code: TableErrorCode;
  /** The message in parts, for a program that has flags or controls in place of options. */
  declare readonly wording: Wording;
  /** The input that it is about, where there is one. */
  readonly file: string | undefined;

  constructor(
    code: TableErrorCode,
    wording: Wording,
    { file, cause }: { file?: string | undefined; cause?: unknown } = {},
  ) {
    super(`${file === undefined ? "" : `${file}: `}${ParseError.word(wording)}`, cause ? { cause } : {});
    this.code = code;
    this.file = file;
    // It is not enumerable, because the message already says the same wherever the error is printed.
    Object.defineProperty(this, "wording", { value: wording });
  }
}
