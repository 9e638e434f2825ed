/** The exports of assembly/json/index.ts, where each is described. */
export interface JsonKernels {
  jsonSlotsAddress(): number;
  openJson(): void;
  markInvalidText(start: number, end: number, isFinal: number): number;
  scanJson(start: number, end: number, output: number, isFinal: number): number;
  placeJsonKeys(at: number, size: number, keeps: number): void;
  writeJson(
    cells: number,
    end: number,
    pieces: number,
    types: number,
    count: number,
    output: number,
    enough: number,
  ): number;
  setNotation(decimal: number, nulls: number): void;
  joinKinds(cells: number, end: number, kinds: number, count: number): void;
  isAscii(start: number, end: number): number;
}
