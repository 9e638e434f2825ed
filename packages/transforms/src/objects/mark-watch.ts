import { doubtMarks, Survey } from "@procflow/csv-wasm/internal";
import type { Notation } from "@procflow/csv-wasm/values";
import { createNotice } from "../notice.js";
import type { AutoContext } from "./auto-review.js";

/** A column that `types` names, and where the rows hold it. */
interface WatchedColumn {
  index: number;
  key: string;
  type: unknown;
}

/**
 * Warns if the first rows of a typed column hold a number such as 1.200, which is read with a decimal point though
 * the input hints at commas. It holds no row back.
 */
export class MarkWatch {
  private survey: Survey | undefined;
  private readonly columns: readonly WatchedColumn[];

  constructor(
    columns: readonly WatchedColumn[],
    width: number,
    notation: Notation,
    private readonly context: AutoContext,
  ) {
    // Elsewhere a plain number has one usual reading, and a look at the rows would slow every small file down.
    const mayHaveCommas = context.separator === ";";
    this.columns = columns.filter(({ type }) => type === "amount" || (type === "number" && mayHaveCommas));
    this.survey = this.columns.length > 0 && !notation.decimal ? new Survey(width, notation) : undefined;
  }

  add(rows: { cells: Uint8Array; rowCount: number }): void {
    this.survey?.add(rows);
    if (this.survey?.isFull) this.end();
  }

  /** Call it at the end of an input, which may have had only a few rows. */
  end(): void {
    const { survey } = this;
    if (!survey) return;
    this.survey = undefined;
    const { line, separator, tell } = this.context;
    const remarks = doubtMarks(survey, this.columns, separator);
    survey.close();
    for (const { kind, code, wording } of remarks) tell?.(createNotice(kind, code, line, wording));
  }
}
