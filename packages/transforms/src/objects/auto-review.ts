import { reviewAuto, Survey } from "@procflow/csv-wasm/internal";
import type { Notation } from "@procflow/csv-wasm/values";
import { createNotice, type Tell } from "../notice.js";
import type { Head } from "../read/head.js";

/** What "auto" needs to know of its input, beyond the values. */
export interface AutoContext {
  /** The line of the header. */
  readonly line: number;
  /** The separator, where the input is delimited text. */
  readonly separator?: string | undefined;
  readonly tell?: Tell | undefined;
}

export function autoContextOf({ line, parserOptions }: Head, tell: Tell): AutoContext {
  return { line, separator: parserOptions?.separator, tell };
}

/**
 * The types that "auto" gives some columns, from the types that their values fit and the first rows. Numbers that
 * have a second reading stay strings. It tells which options read the columns that stay strings.
 */
export function reviewTypes<Type extends string>(
  columns: readonly { index: number; name: string; type: Type }[],
  sample: { width: number; parts: readonly { cells: Uint8Array; rowCount: number }[] },
  notation: Notation,
  { line, separator, tell }: AutoContext,
): (Type | "string")[] {
  const survey = new Survey(sample.width, notation);
  try {
    for (const part of sample.parts) survey.add(part);
    const { doubted, remarks } = reviewAuto(survey, columns, separator);
    for (const { kind, code, wording } of remarks) tell?.(createNotice(kind, code, line, wording));
    return columns.map(({ index, type }) => (doubted.has(index) ? "string" : type));
  } finally {
    survey.close();
  }
}
