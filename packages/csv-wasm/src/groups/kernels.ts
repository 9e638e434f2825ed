/** The exports of assembly/groups/index.ts, where each is described. */
export interface GroupKernels {
  countColumn(column: number, reading: number, ids: number, figures: number, stride: number): void;
  sumColumn(column: number, reading: number, ids: number, ...store: StoreArguments): number;
  mergeSums(others: number, otherHeap: number, groups: number, ids: number, ...store: StoreArguments): number;
  pickColumn(
    kind: number,
    column: number,
    reading: number,
    ids: number,
    ...rest: [...StoreArguments, scratch: number]
  ): number;
  mergePicks(
    kind: number,
    reading: number,
    others: number,
    otherHeap: number,
    groups: number,
    ids: number,
    ...store: StoreArguments
  ): number;
  keepRows(ids: number, position: number, figures: number, heap: number, used: number): number;
  listNumbers(column: number, reading: number, output: number): void;
  listPresence(column: number, reading: number, output: number): void;
}

/** Where the figures of one column and their heap lie. */
export type StoreArguments = [figures: number, stride: number, heap: number, used: number];
