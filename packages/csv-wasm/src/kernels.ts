import { decodeBase64 } from "#platform";
import { kernelsBase64 } from "../build/kernels.js";
import type { CellKernels } from "./cells/kernels.js";
import type { GroupKernels } from "./groups/kernels.js";
import type { JsonKernels } from "./json/kernels.js";
import type { ValueKernels } from "./values/kernels.js";

/** The exports of assembly/index.ts, where each is described. */
export interface Kernels extends JsonKernels, ValueKernels, CellKernels, GroupKernels {
  /** A `WebAssembly.Memory`. Only projects with the "dom" lib have that type, so our declarations avoid it. */
  memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
  reportAddress(): number;
  freeAddress(): number;
  openReader(settings: number): void;
  keepFields(columns: number, count: number, scratch: number, maxRows: number): void;
  reportPosition(): void;
  skipRows(rows: number, lines: number): void;
  readDelimited(input: number, end: number, cells: number, final: number): number;
  readLazyRows(input: number, end: number, cells: number, final: number): number;
  indexCells(cells: number, end: number, starts: number, rows: number, wide: number, skipsTags: number): void;
  countCells(cells: number, end: number): number;
  dropTags(cells: number, end: number, keepsNulls: number): number;
  readTagged(
    cells: number,
    starts: number,
    rows: number,
    rowCount: number,
    column: number,
    output: number,
  ): void;
  widenFields(cells: number, starts: number, wide: number, count: number, text: number, ends: number): number;
  narrowFields(
    text: number,
    lengths: number,
    count: number,
    cells: number,
    isAscii: number,
    numbers: number,
    keepsHalves: number,
  ): number;
  selectFields(
    cells: number,
    starts: number,
    rows: number,
    rowCount: number,
    columns: number,
    count: number,
    output: number,
  ): number;
  restyle(cells: number, end: number, usesComma: number, dropsTime: number): number;
  guardFormulas(
    cells: number,
    end: number,
    output: number,
    splitsAtCommas: number,
    splitsAtBreaks: number,
    showsQuotes: number,
  ): number;
  openWriter(settings: number): void;
  writeDelimited(cells: number, end: number, output: number, flags: number): number;
  writeLazyRows(cells: number, starts: number, rows: number, rowCount: number, output: number): number;
}

let compiled: WebAssembly.Module | undefined;

/**
 * Uses a module compiled from `@procflow/csv-wasm/kernels.wasm` in place of the inlined one, for hosts
 * that forbid compiling at run time. Call it before the first parse. Throws a TypeError for anything else.
 */
export function useWasmModule(module: object): void {
  const names = module instanceof WebAssembly.Module ? WebAssembly.Module.exports(module) : [];
  if (!names.some(({ name }) => name === "readDelimited")) {
    throw new TypeError(
      "useWasmModule: expected a WebAssembly.Module compiled from @procflow/csv-wasm/kernels.wasm.",
    );
  }
  compiled = module;
}

export function instantiate(): Kernels {
  compiled ??= new WebAssembly.Module(decodeBase64(kernelsBase64));
  try {
    return new WebAssembly.Instance(compiled).exports as unknown as Kernels;
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    throw new Error(
      "There is no room for another WebAssembly instance, as each reserves 10 GB of addresses. " +
        "Under ulimit -v, set NODE_OPTIONS=--disable-wasm-trap-handler, which needs Node 20.15 or later.",
      { cause },
    );
  }
}
