import { IS_AMOUNT, IS_BLANK } from "../../assembly/cells/contract.js";
import { ROW_END } from "../../assembly/contract.js";
import { READING_BYTES, READING_NULLS } from "../../assembly/values/contract.js";
import { type Cells, sliceCells } from "../cells/rows.js";
import { Workspace } from "../cells/workspace.js";
import { Region } from "../machine.js";
import type { Notation } from "../values/columns.js";
import { AUTO_ROWS, NULL_WORDS } from "../values/notation.js";
import { amountOf } from "../values/of-text.js";
import { putReadings } from "../values/reading.js";

/** Where rows are long, a sample ends with the row that reaches this size. */
export const SAMPLE_BYTES = 2 ** 23;
/** A column with more kinds of values than this has many units, which shows that it is text. */
const MOST_KINDS = 48;

/** The values of a column that fit the same readings. */
export interface ValueKind {
  /** The FITS_ and IS_ bits of assembly/cells/contract.ts. Other text has none. */
  fits: number;
  count: number;
  /** The first of them. */
  text: string;
  /** The unit of amounts, or "". */
  unit: string;
}

/** Holds the first rows of a table, and tells which readings the values of each column fit. */
export class Survey {
  private readonly parts: Uint8Array[] = [];
  private rowCount = 0;
  private length = 0;
  private foundCommas: boolean | undefined = undefined;
  private space: Workspace | undefined = undefined;
  private readonly fits = new Region();
  private lists = { nulls: 0, nullWords: 0 };
  private readonly kinds = new Map<number, ValueKind[]>();

  constructor(
    width: number,
    readonly notation: Notation,
    /** The columns that count as evidence for each other. By default that is all of them. */
    readonly related: readonly number[] = Array.from({ length: width }, (_, column) => column),
  ) {}

  /** It has seen all the rows that count. */
  get isFull(): boolean {
    return this.rowCount >= AUTO_ROWS || this.length >= SAMPLE_BYTES;
  }

  /** Whether any value has a comma in it. */
  get hasCommas(): boolean {
    // Each column may ask, so the rows are searched only once.
    this.foundCommas ??= this.parts.some((part) => part.includes(0x2c));
    return this.foundCommas;
  }

  /** Takes the next rows, as far as they count. Add all before asking about a column. */
  add(rows: Cells): void {
    if (this.isFull) return;
    const wanted = AUTO_ROWS - this.rowCount;
    let { cells, rowCount } = rows.rowCount > wanted ? sliceCells(rows, 0, wanted) : rows;
    if (this.length + cells.length > SAMPLE_BYTES) {
      cells = cells.subarray(0, cells.indexOf(ROW_END, SAMPLE_BYTES - this.length - 1) + 1);
      rowCount = 0;
      for (let at = 0; at < cells.length; at = cells.indexOf(ROW_END, at) + 1) rowCount++;
    }
    this.parts.push(cells.slice());
    this.rowCount += rowCount;
    this.length += cells.length;
  }

  /** The kinds of values in a column, in order of first sight. Empty values and nulls are left out. */
  kindsOf(column: number): readonly ValueKind[] {
    let kinds = this.kinds.get(column);
    if (!kinds) {
      kinds = this.findKinds(column);
      this.kinds.set(column, kinds);
    }
    return kinds;
  }

  hasSeveralUnits(column: number): boolean {
    return new Set(this.kindsOf(column).flatMap(({ unit }) => unit || [])).size > 1;
  }

  close(): void {
    this.space?.close();
  }

  private findKinds(column: number): ValueKind[] {
    const space = this.hold();
    const at = space.reserve(this.fits, this.rowCount * 4);
    space.kernels.surveyColumn(column, this.lists.nulls, this.lists.nullWords, at);
    const { words } = space.machine;
    const kinds = new Map<number, ValueKind>();
    const [first, end] = [at >> 2, (at >> 2) + this.rowCount];
    for (let slot = first, next = first; slot < end; slot = next) {
      let fits = words[slot] as number;
      // Neighbours are mostly of one kind.
      while (next < end && words[next] === fits) next++;
      if (fits === IS_BLANK) continue;
      if (fits & IS_AMOUNT && kinds.size >= MOST_KINDS && !kinds.has(fits)) fits = 0;
      const kind = kinds.get(fits);
      if (kind) kind.count += next - slot;
      else kinds.set(fits, toKind(fits, space.textAt(slot - first, column), next - slot));
    }
    return [...kinds.values()];
  }

  private hold(): Workspace {
    if (this.space) return this.space;
    const space = new Workspace();
    this.space = space;
    const cells = new Uint8Array(this.length);
    let at = 0;
    for (const part of this.parts) {
      cells.set(part, at);
      at += part.length;
    }
    space.hold({ cells, rowCount: this.rowCount });
    const lists = [this.notation.nulls, NULL_WORDS].map((nulls) => ({ type: "string" as const, nulls }));
    const first = putReadings(space.machine, lists) + READING_NULLS;
    const { words } = space.machine;
    this.lists = {
      nulls: words[first >> 2] as number,
      nullWords: words[(first + READING_BYTES) >> 2] as number,
    };
    return space;
  }
}

/** The kernel takes any short word for a unit, so "Room 12" is told from "CHF 12" here. */
function toKind(fits: number, text: string, count: number): ValueKind {
  if (!(fits & IS_AMOUNT)) return { fits, count, text, unit: "" };
  const amount = amountOf(text) ?? amountOf(text, ",");
  return { fits: amount ? fits : 0, count, text, unit: amount?.unit ?? "" };
}

/** How many values there are of these kinds. */
export function countOf(kinds: readonly ValueKind[]): number {
  return kinds.reduce((sum, { count }) => sum + count, 0);
}

/** Those of the kinds that have any of the bits. */
export function having(kinds: readonly ValueKind[], bits: number): ValueKind[] {
  return kinds.filter(({ fits }) => fits & bits);
}

/** Those of the kinds that have none of the bits. */
export function lacking(kinds: readonly ValueKind[], bits: number): ValueKind[] {
  return kinds.filter(({ fits }) => !(fits & bits));
}
