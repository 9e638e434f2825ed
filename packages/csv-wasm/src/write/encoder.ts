/** The stretch of a machine's memory that holds whole rows as cells. */
export interface Cells {
  at: number;
  length: number;
  /** How many rows were written before these. */
  rowsBefore: number;
}

/** Turns cells into one format. It gives views of the machine's memory, each valid until the next. */
export interface CellEncoder {
  encode(cells: Cells): Iterable<Uint8Array>;
}

/** Where output may outgrow its input without bound, a kernel pauses after about this many bytes. */
export const OUTPUT_WINDOW = 2 ** 18;
