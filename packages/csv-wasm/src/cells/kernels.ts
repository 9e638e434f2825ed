/** The exports of assembly/cells/index.ts, where each is described. */
export interface CellKernels {
  holdRows(cells: number, starts: number, rows: number, count: number): void;
  firstWiderRow(width: number): number;
  matchText(marks: number, column: number, accepted: number, text: number, length: number): void;
  matchNumbers(
    marks: number,
    column: number,
    accepted: number,
    reading: number,
    text: number,
    length: number,
    scratch: number,
  ): void;
  matchDates(
    marks: number,
    column: number,
    accepted: number,
    reading: number,
    text: number,
    length: number,
    span: number,
  ): void;
  surveyColumn(column: number, nulls: number, nullWords: number, output: number): void;
  pickRows(marks: number, wanted: number, list: number, output: number): number;
  addKeys(
    start: number,
    end: number,
    ids: number,
    keys: number,
    bounds: number,
    slots: number,
    mask: number,
    known: number,
  ): number;
  findKeys(
    start: number,
    end: number,
    ids: number,
    keys: number,
    bounds: number,
    slots: number,
    mask: number,
  ): void;
  moveSlots(old: number, oldCount: number, slots: number, mask: number): void;
  tallyColumn(
    column: number,
    ids: number,
    tallies: number,
    stride: number,
    heap: number,
    used: number,
    reading: number,
  ): number;
  heapToMerge(others: number, end: number, otherHeap: number): number;
  mergeTallies(
    others: number,
    otherHeap: number,
    groups: number,
    ids: number,
    tallies: number,
    stride: number,
    heap: number,
    used: number,
  ): number;
  makeRecords(
    columns: number,
    flags: number,
    readings: number,
    count: number,
    cutoff: number,
    output: number,
  ): number;
  copyRecords(entries: number, count: number, withKeys: boolean, output: number, enough: number): number;
  sortRecords(records: number, count: number, entries: number, scratch: number): void;
  mergeRuns(queue: number, size: number, entries: number, room: number): number;
  siftRun(queue: number, size: number, from: number): void;
  chainTails(columns: number, count: number, ids: number, chains: number, output: number): number;
  pairRows(
    tails: number,
    first: number,
    width: number,
    sources: number,
    output: number,
    enough: number,
  ): number;
  spliceRows(
    firstRow: number,
    rowCount: number,
    width: number,
    columns: number,
    replaced: number,
    values: number,
    output: number,
  ): number;
  copyRows(list: number, count: number, output: number): number;
  spellingTraits(start: number, end: number): number;
  keepSpellings(start: number, end: number, ids: number, keys: number, bounds: number, known: number): void;
  castRows(
    columns: number,
    readings: number,
    count: number,
    keepsDigits: boolean,
    firstRow: number,
    firstIndex: number,
    output: number,
    enough: number,
  ): number;
}
