/** The exports of assembly/values/index.ts, where each is described. */
export interface ValueKernels {
  readNumber(at: number, end: number, decimal: number): number;
  nearestNumber(at: number, end: number, decimal: number): number;
  numberTraits(): number;
  writeNumber(at: number, end: number, decimal: number, output: number): number;
  lastNumber(): number;
  writeAmount(at: number, end: number, decimal: number, output: number): number;
  amountUnit(): bigint;
  dateTraits(): number;
  dateNanoseconds(): number;
  readBooleanOrLetter(at: number, end: number): number;
  readDate(at: number, end: number, order: number): number;
  kindOf(at: number, end: number, decimal: number, nulls: number): number;
  readColumn(
    cells: number,
    starts: number,
    rows: number,
    rowCount: number,
    column: number,
    reading: number,
    output: number,
  ): number;
  findRepeats(
    cells: number,
    starts: number,
    rows: number,
    rowCount: number,
    width: number,
    columns: number,
    count: number,
    tables: number,
    output: number,
  ): void;
}
